import { closeSync, openSync, readSync } from 'node:fs';
import { parentPort } from 'node:worker_threads';
import { codeOf, messageOf } from '@ledgerline/domain';
import { bytesOf, OPEN_FLAGS } from '../files/disk-file';
import { UnreadableAudioError } from '../reading/audio-file';
import type { ReadAnswer, ReadRequest } from './read-disk-content';
import { readContent } from './read-file-facts';

/** Answers go back in groups and as JSON, which keeps the main thread's share of the work small. */
const ANSWER_EVERY_MS = 20;

/** Files are read one at a time, so each can use the same memory, which spares the garbage collector. */
const SCRATCH = Buffer.allocUnsafeSlow(1024 * 1024);

function scratchAllocator(): (length: number) => Buffer {
  let used = 0;
  return (length) =>
    used + length > SCRATCH.length ? Buffer.allocUnsafe(length) : SCRATCH.subarray(used, (used += length));
}

/** Synchronous reads are much cheaper than asynchronous ones, and block only this thread. */
async function answer({ id, path, name, size }: ReadRequest): Promise<ReadAnswer> {
  let descriptor: number | undefined;
  try {
    const opened = (descriptor = openSync(typeof path === 'string' ? path : Buffer.from(path), OPEN_FLAGS));
    const file = bytesOf(
      size,
      (bytes, position) => readSync(opened, bytes, 0, bytes.length, position),
      scratchAllocator(),
    );
    return { id, content: await readContent(file, name) };
  } catch (error) {
    if (error instanceof UnreadableAudioError) return { id, unreadable: error.reason };
    return { id, message: messageOf(error), code: codeOf(error) };
  } finally {
    if (descriptor !== undefined) closeSync(descriptor);
  }
}

async function answerAll(requests: readonly ReadRequest[]): Promise<void> {
  const answers: ReadAnswer[] = [];
  let sentAt = performance.now();
  for (const request of requests) {
    answers.push(await answer(request));
    if (request !== requests.at(-1) && performance.now() - sentAt < ANSWER_EVERY_MS) continue;
    parentPort?.postMessage(JSON.stringify(answers.splice(0)));
    sentAt = performance.now();
  }
}

let turn = Promise.resolve();
parentPort?.on('message', (requests: ReadRequest[]) => void (turn = turn.then(() => answerAll(requests))));
