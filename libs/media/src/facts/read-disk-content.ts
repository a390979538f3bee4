import { existsSync } from 'node:fs';
import { Worker } from 'node:worker_threads';
import type { FileContent } from '@ledgerline/domain';
import { withDiskFile } from '../files/disk-file';
import { UnreadableAudioError } from '../reading/audio-file';
import { readContent } from './read-file-facts';

/** Only the build has this file. Code that runs from source, as most tests do, reads in its own thread. */
const THREAD_FILE = new URL('./read-thread.js', import.meta.url);
const HAS_THREAD = existsSync(THREAD_FILE);
const IDLE_MS = 5000;

/** Enough to keep the thread busy while the scanner commits a batch. */
export const DISK_READS_AT_ONCE = HAS_THREAD ? 2500 : 8;
const REQUESTS_PER_MESSAGE = 100;

let thread: ReadingThread | undefined;

/** Reads a local file in a second thread, so that parsing holds up neither the database nor the API. */
export function readDiskContent(path: string | Buffer, name: string, size: number): Promise<FileContent> {
  if (!HAS_THREAD) return withDiskFile(path, size, (file) => readContent(file, name));
  return liveThread().read(path, name, size);
}

/** Starts the thread ahead of the first read, which then need not wait for it. False if there is no thread. */
export function prepareDiskReads(): boolean {
  if (HAS_THREAD) liveThread();
  return HAS_THREAD;
}

function liveThread(): ReadingThread {
  return thread?.isAlive ? thread : (thread = new ReadingThread());
}

class ReadingThread {
  isAlive = true;
  private readonly worker = new Worker(THREAD_FILE, { resourceLimits: { maxYoungGenerationSizeMb: 16 } });
  private readonly waiting = new Map<number, (answer: ReadAnswer) => void>();
  private readonly unsent: ReadRequest[] = [];
  private readonly idle = setTimeout(() => this.endIfIdle(), IDLE_MS).unref();
  private lastId = 0;

  constructor() {
    this.worker.on('message', (answers: string) => this.receive(JSON.parse(answers) as ReadAnswer[]));
    this.worker.on('error', ({ message }: Error) => {
      this.isAlive = false;
      this.receive([...this.waiting.keys()].map((id) => ({ id, message, code: null })));
    });
    this.worker.unref();
  }

  async read(path: string | Buffer, name: string, size: number): Promise<FileContent> {
    const id = ++this.lastId;
    if (this.waiting.size === 0) this.worker.ref();
    const unsent = this.unsent.push({ id, path, name, size });
    if (unsent === 1) setImmediate(() => this.send());
    // A commit may come before the next turn of the event loop, and the thread must have work meanwhile.
    if (unsent === REQUESTS_PER_MESSAGE) this.send();
    const answer = await new Promise<ReadAnswer>((resolve) => this.waiting.set(id, resolve));
    if ('content' in answer) return answer.content;
    if ('unreadable' in answer) throw new UnreadableAudioError(answer.unreadable);
    throw Object.assign(new Error(answer.message), { code: answer.code });
  }

  private send(): void {
    if (this.unsent.length > 0) this.worker.postMessage(this.unsent.splice(0));
  }

  private receive(answers: readonly ReadAnswer[]): void {
    for (const answer of answers) {
      this.waiting.get(answer.id)?.(answer);
      this.waiting.delete(answer.id);
    }
    if (this.waiting.size > 0) return;
    this.worker.unref();
    this.idle.refresh();
  }

  private endIfIdle(): void {
    if (this.waiting.size > 0) return;
    this.isAlive = false;
    void this.worker.terminate();
  }
}

export interface ReadRequest {
  id: number;
  /** Bytes, for a name that is not UTF-8. */
  path: string | Uint8Array;
  name: string;
  size: number;
}

/** An error loses its class between threads, so what the scanner needs of it travels as data. */
export type ReadAnswer = { id: number } & (
  { content: FileContent } | { unreadable: string } | { message: string; code: string | null }
);
