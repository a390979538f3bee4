import { stat } from 'node:fs/promises';
import { basename, join, resolve } from 'node:path';
import {
  differingTags,
  invalid,
  isPart,
  isRemoteTrack,
  partPath,
  planPartStream,
  type StreamPlan,
  notFound,
  restatedTags,
  unavailable,
  wantedTagsOf,
} from '@ledgerline/domain';
import type { AudioEncoding, EncodingChoice, FileFacts, TrackState, WantedTags } from '@ledgerline/domain';
import type { Library } from '@ledgerline/library';
import {
  attachmentArguments,
  describeFileError,
  encodingArguments,
  mediaTypeOf,
  requireEncoders,
  runFfmpeg,
  streamArguments,
  tagArguments,
  writeCopy,
} from '@ledgerline/media';
import type { Picture } from '@ledgerline/media';
import { filesOf, type AudioFile } from '@ledgerline/sources';
import { loadSources } from '@ledgerline/store';
import { fileOf, loadTrack, readLocalFacts } from '../audio/find-audio';
import { coverNear, currentCover, embeddedCoverAt } from './carried-cover';
import { checkDestination, explainWriteFailure, type OverwritePolicy } from './destination';
import { localPathOf, pathForFfmpeg, withWorkFolder } from './work-folder';

/** A track of the library, with its edits, or any local file. */
export type EncodeInput = { trackId: string } | { path: string };

export interface EncodeOptions {
  /** `refuse` unless given. */
  overwrite?: OverwritePolicy;
  /** Cancels, and the call fails with the signal's reason. */
  signal?: AbortSignal;
  /** For ffmpeg's part. By default, five minutes and twice the track's duration. */
  timeoutMs?: number;
  /** From 0 to 1. */
  onProgress?: (fraction: number) => void;
}

export interface EncodedFile {
  path: string;
  size: number;
  mediaType: string;
  outcome: 'transcoded' | 'copied' | 'skipped';
  /** Why the file could not be given the tags and cover, if so. */
  untagged: string | null;
}

interface Source {
  name: string;
  path: string | Buffer;
  facts: FileFacts;
  tags: WantedTags;
  cover: Picture | null;
}

/** Refuses a folder, a device or a pipe, on which ffmpeg could wait for ever. */
export async function requireFile(path: string): Promise<string> {
  const cause = await stat(path).then(
    (stats) => (stats.isFile() ? null : 'it is not a file'),
    describeFileError,
  );
  if (cause === null) return resolve(path);
  throw notFound(`Cannot read ${JSON.stringify(path)}: ${cause}. Name an audio file.`);
}

async function readSource(
  library: Library,
  track: TrackState | null,
  name: string,
  path: string | Buffer,
  isCopy: boolean,
): Promise<Source> {
  const facts = await readLocalFacts(path, name);
  const { hasCover } = facts.audio;
  const embedded = hasCover && !isCopy ? await embeddedCoverAt(path) : null;
  const needsImage = track && !embedded && !(hasCover && isCopy);
  const files = needsImage ? filesOf(library, await loadSources(library.store), track) : null;
  // A part is cut without its file's cover.
  const findCover = track && isPart(track) ? currentCover : coverNear;
  const cover = files ? ((await findCover(library, files)) ?? null) : embedded;
  return { name, path, facts, tags: track ? wantedTagsOf(track, facts.tags) : facts.tags, cover };
}

async function transcode(
  library: Library,
  { name, path, facts, tags, cover }: Source,
  encoding: AudioEncoding,
  folder: string,
  { signal, timeoutMs, onProgress }: EncodeOptions,
): Promise<string> {
  const { durationMs } = facts.tags;
  const output = join(folder, 'encoded');
  const run = {
    configured: library.config.ffmpeg,
    name: JSON.stringify(name),
    input: await pathForFfmpeg(path, folder),
    outputOptions: [
      ...tagArguments(restatedTags(tags, facts.tags)),
      ...(encoding.container === 'matroska' ? await attachmentArguments(cover, folder) : []),
      ...encodingArguments(facts.audio, encoding),
    ],
    output,
    onProgress:
      onProgress && durationMs
        ? (seconds: number) => onProgress(Math.min(1, (seconds * 1000) / durationMs))
        : undefined,
  };
  await withTimeLimit({ name, durationMs, timeoutMs, signal }, (limited) =>
    runFfmpeg({ ...run, signal: limited }),
  );
  return output;
}

/** Makes a FLAC file of one part of a file. Of a remote one, little more than that part is fetched. */
async function cutPart(
  library: Library,
  file: AudioFile,
  plan: StreamPlan,
  folder: string,
  { signal, timeoutMs }: EncodeOptions,
): Promise<string> {
  const output = join(folder, 'part.flac');
  const run = {
    configured: library.config.ffmpeg,
    name: JSON.stringify(file.name),
    input: file.path === null ? file : await pathForFfmpeg(file.path, folder),
    ...streamArguments(plan.part?.audio ?? {}, plan, true),
    output,
  };
  await withTimeLimit({ name: file.name, timeoutMs, signal }, (limited) =>
    runFfmpeg({ ...run, signal: limited }),
  );
  return output;
}

/**
 * Writes one file, with its tags and cover, in a folder that must exist. `choice` is from `chooseEncoding`.
 * After a failure, a cancellation or a time-out, nothing has changed at `out`.
 */
export async function encodeTrack(
  library: Library,
  input: EncodeInput,
  choice: EncodingChoice,
  out: string,
  options: EncodeOptions = {},
): Promise<EncodedFile> {
  const { overwrite = 'refuse', signal = new AbortController().signal } = options;
  const isCopy = choice === 'copy';
  if (!isCopy) await requireEncoders(library.config.ffmpeg, [choice]);
  const { track, file } = await findInput(library, input, signal);
  const content = track?.content;
  const name = content?.span ? partPath(file.name, content.tags) : file.name;
  const written = { path: resolve(out), mediaType: isCopy ? mediaTypeOf(name) : choice.mediaType };
  const keptSize = await checkDestination(written.path, overwrite, file.path);
  if (keptSize !== null) return { ...written, size: keptSize, outcome: 'skipped', untagged: null };

  return withWorkFolder(library, async (folder) => {
    const path = !('read' in file)
      ? file.path
      : content?.span
        ? await cutPart(library, file, planPartStream(content, content.span, {}), folder, options)
        : await localPathOf(file, folder, signal);
    const source = await readSource(library, track, name, path, isCopy);
    const audio = isCopy ? path : await transcode(library, source, choice, folder, options);
    const isTaggedByFfmpeg = !isCopy && (choice.container === 'matroska' || choice.container === 'webm');
    const { size, untagged } = await writeCopy(audio, written.path, {
      changes: (held) => (isTaggedByFfmpeg ? {} : (isCopy ? differingTags : restatedTags)(source.tags, held)),
      cover: isTaggedByFfmpeg ? undefined : (source.cover ?? undefined),
      signal,
      // A file may have appeared there meanwhile.
      beforeRename: () => overwrite === 'replace' || checkDestination(written.path, 'refuse', null),
    }).catch(explainWriteFailure(written.path, signal));
    options.onProgress?.(1);
    return { ...written, size, outcome: isCopy ? 'copied' : 'transcoded', untagged };
  });
}

async function findInput(
  library: Library,
  input: EncodeInput,
  signal: AbortSignal,
): Promise<{ track: TrackState | null; file: AudioFile | { name: string; path: string } }> {
  if ('path' in input) {
    return { track: null, file: { name: basename(input.path), path: await requireFile(input.path) } };
  }
  const track = await loadTrack(library, input.trackId);
  if (isRemoteTrack(track)) {
    throw invalid(
      'A station, an episode or a catalogue track has an address and no file. Download it, and encode that.',
    );
  }
  return { track, file: await fileOf(library, track, signal) };
}

const BASE_MS = 5 * 60_000;
const ASSUMED_DURATION_MS = 60 * 60_000;
/** A timer with a longer delay would fire at once. */
const LONGEST_TIMER_MS = 2 ** 31 - 1;

export interface TimeLimit {
  name: string;
  durationMs?: number;
  timeoutMs?: number;
  signal?: AbortSignal;
}

/** Gives `work` a signal that aborts with the caller's, or when the time is up. */
export async function withTimeLimit(
  { name, durationMs = ASSUMED_DURATION_MS, timeoutMs = BASE_MS + 2 * durationMs, signal }: TimeLimit,
  work: (signal: AbortSignal) => Promise<void>,
): Promise<void> {
  signal?.throwIfAborted();
  const limited = new AbortController();
  const cancel = (): void => limited.abort(signal?.reason);
  const expire = (): void =>
    limited.abort(
      unavailable(
        `Encoding ${JSON.stringify(name)} timed out after ${timeoutMs / 1000} seconds. Check that it plays, and try again.`,
      ),
    );
  const timer = setTimeout(expire, Math.min(timeoutMs, LONGEST_TIMER_MS));
  signal?.addEventListener('abort', cancel);
  try {
    await work(limited.signal);
  } finally {
    clearTimeout(timer);
    signal?.removeEventListener('abort', cancel);
  }
}
