import { on } from 'node:events';
import { existsSync } from 'node:fs';
import { Worker } from 'node:worker_threads';
import { Scope, type ListedFile, type Listing, type LocalSource } from '@ledgerline/domain';
import { emptyListing, Walk, type WalkRequest } from './walk';
import type { WalkMessage } from './walk-thread';

/** Only the build has this file. Code that runs from source, as most tests do, walks in its own thread. */
const THREAD_FILE = new URL('./walk-thread.js', import.meta.url);

const REST_MS = 10_000;

/** An idle thread is kept for a while, since changes come in bursts and a thread is slow to start. */
let resting: { thread: Worker; timer: NodeJS.Timeout } | undefined;

export interface WalkOptions {
  scope: Scope;
  /** The roots of the other local sources, which list their own files. */
  otherRoots: readonly string[];
  signal?: AbortSignal;
  /** Hears of audio files as they are found. The listing may still leave one out. */
  onFiles?: (files: readonly ListedFile[]) => void;
}

/** Lists the audio and playlist files of a local source. It throws only when the root itself cannot be read. */
export async function walkFolder(source: LocalSource, options: WalkOptions): Promise<Listing> {
  const { scope, otherRoots, signal } = options;
  signal?.throwIfAborted();
  const listing = emptyListing();
  const add = ({ files, playlistFiles, gaps, skipped }: Listing): void => {
    options.onFiles?.(files);
    listing.files.push(...files);
    listing.playlistFiles.push(...playlistFiles);
    for (const gap of gaps) listing.gaps.push(gap);
    for (const one of skipped) listing.skipped.push(one);
  };
  const request = { source, paths: scope.paths, otherRoots };
  const { followedLink } = existsSync(THREAD_FILE)
    ? await walkInThread(request, add, signal)
    : walkHere(request, add);
  if (followedLink && !scope.isWhole) {
    // Which of several links to one place counts must not depend on the part that is asked for.
    return within(scope, await walkFolder(source, { otherRoots, signal, scope: new Scope(['']) }));
  }
  for (const files of [listing.files, listing.playlistFiles])
    files.sort((a, b) => (a.place.path < b.place.path ? -1 : 1));
  return listing;
}

/** Starts the thread ahead of the first walk, which then need not wait for it. */
export function prepareWalk(): void {
  if (existsSync(THREAD_FILE)) letRest(startThread());
}

function within(scope: Scope, { files, playlistFiles, gaps, skipped }: Listing): Listing {
  return {
    files: files.filter((file) => scope.covers(file.place.path)),
    playlistFiles: playlistFiles.filter((file) => scope.covers(file.place.path)),
    gaps: gaps.filter((gap) => scope.touches(gap.path)),
    skipped: skipped.filter(({ path }) => scope.touches(path)),
  };
}

function walkHere(request: WalkRequest, add: (part: Listing) => void): Walk {
  const walk = new Walk(request, add);
  walk.run();
  return walk;
}

async function walkInThread(
  request: WalkRequest,
  add: (part: Listing) => void,
  signal: AbortSignal | undefined,
): Promise<{ followedLink: boolean }> {
  const thread = wakeThread() ?? startThread();
  try {
    thread.postMessage(request);
    for await (const [message] of on(thread, 'message', { signal }) as AsyncIterable<[WalkMessage]>) {
      if ('message' in message) throw Object.assign(new Error(message.message), { code: message.code });
      if ('part' in message) {
        add(JSON.parse(message.part) as Listing);
        continue;
      }
      letRest(thread);
      return message;
    }
    throw new Error('the walk ended early');
  } finally {
    thread.unref();
    if (thread !== resting?.thread) void thread.terminate();
  }
}

function startThread(): Worker {
  return new Worker(THREAD_FILE, { resourceLimits: { maxYoungGenerationSizeMb: 8 } });
}

function letRest(thread: Worker): void {
  endRestingThread();
  resting = { thread, timer: setTimeout(endRestingThread, REST_MS).unref() };
  thread.unref();
}

function wakeThread(): Worker | undefined {
  const thread = resting?.thread;
  clearTimeout(resting?.timer);
  resting = undefined;
  thread?.ref();
  return thread;
}

function endRestingThread(): void {
  void wakeThread()?.terminate();
}
