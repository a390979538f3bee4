import { stat } from 'node:fs/promises';
import { posix } from 'node:path';
import { Readable } from 'node:stream';
import { finished } from 'node:stream/promises';
import { asksForOriginal, derivedId, partPath, planPartStream, planStream } from '@ledgerline/domain';
import type { SourceAudio, StreamPlan, StreamRequest, TrackState } from '@ledgerline/domain';
import { DiskCache, forListeners, getTrack, type Library } from '@ledgerline/library';
import { requireEncoders, runFfmpeg, streamArguments, type FfmpegRun } from '@ledgerline/media';
import { driverOf, readDiskRange, type AudioFile } from '@ledgerline/sources';
import { loadSources } from '@ledgerline/store';
import { audioOf, factsOf, loadTrack } from '../audio/find-audio';
import type { RemoteAudio } from '../audio/remote-audio';
import { localPathOf, pathForFfmpeg, withWorkFolder } from '../transcoding/work-folder';
import { LiveTranscodes, type Encoder } from './live-transcodes';

const PADDING_CHUNK_BYTES = 64 * 1024;

/** A transcode that is not done yet, and so takes no ranges. */
export interface LiveAudio {
  name: string;
  mediaType: string;
  /** Exactly how many bytes will come, if a length was asked for and can be kept to. */
  promisedSize: number | null;
  /** Starts the encoder, and resolves with its first bytes. Aborting `signal` ends it. */
  listen(signal: AbortSignal): Promise<AsyncIterable<Uint8Array>>;
}

export type AudioStream = AudioFile | LiveAudio | RemoteAudio;

/**
 * A track's audio for a user who has access to it: the original, a transcode from the cache, or one yet to
 * be made. Nothing is started or held open. An entry at an address gives that, whatever is asked.
 */
export const openStream = forListeners(
  async (
    library,
    caller,
    trackId: string,
    request: StreamRequest,
    signal: AbortSignal,
  ): Promise<AudioStream> => {
    const track = await loadTrack(library, (await getTrack(library.store, trackId, caller.id)).id);
    if (track.content?.span) {
      const plan = planPartStream(track.content, track.content.span, request);
      return openPart(library, track, plan, asksForOriginal(request), signal);
    }
    if (asksForOriginal(request)) return audioOf(library, track, signal);

    const source = (await loadSources(library.store)).find(({ id }) => id === track.place.sourceId);
    const scanned = source && driverOf(source).scannedVersion?.(track);
    if (scanned && track.content) {
      // The transcode may have outlasted the original in the cache, and then the source need not be asked.
      const plan = planStream(track.content.audio, track.content.tags.durationMs ?? null, request);
      const cached = plan && (await cachedTranscode(library, track.place.path, scanned.version, plan));
      if (cached) return cached;
    }
    const file = await audioOf(library, track, signal);
    if ('address' in file) return file;
    const { audio, tags } = await factsOf(track, file);
    const plan = planStream(audio, tags.durationMs ?? null, request);
    if (!plan) return file;
    return (
      (await cachedTranscode(library, file.name, file.version, plan)) ??
      liveTranscode(library, file, audio, plan)
    );
  },
);

/** A part that stands for its own file is cut to its end first, so that it has a length and takes ranges. */
async function openPart(
  library: Library,
  track: TrackState,
  plan: StreamPlan,
  isAsFile: boolean,
  signal: AbortSignal,
): Promise<AudioStream> {
  const file = await audioOf(library, track, signal);
  if ('address' in file) return file;
  const cached = await cachedTranscode(library, file.name, file.version, plan);
  if (cached) return cached;
  const live = await liveTranscode(library, file, track.content?.audio ?? {}, plan);
  if (!isAsFile) return live;
  await finished(Readable.from(await live.listen(signal)).resume());
  return (await cachedTranscode(library, file.name, file.version, plan)) ?? live;
}

function keyOf(version: string, { encoding, offsetSeconds, part }: StreamPlan): string {
  return derivedId(
    version,
    JSON.stringify(encoding),
    String(offsetSeconds),
    ...(part ? [JSON.stringify(part)] : []),
  );
}

function labelOf(path: string, { encoding, part }: StreamPlan): Pick<AudioFile, 'name' | 'mediaType'> {
  const { name } = posix.parse(part ? partPath(path, part.tags) : path);
  return { name: `${name}.${encoding.extension}`, mediaType: encoding.mediaType };
}

async function cachedTranscode(
  library: Library,
  name: string,
  version: string,
  plan: StreamPlan,
): Promise<AudioFile | null> {
  const [cache, key] = [DiskCache.of(library, 'streams'), keyOf(version, plan)];
  const path = cache.pathOf(key);
  const stats = await stat(path).catch(() => null);
  if (!stats) return null;
  await cache.touch(key);
  return {
    ...labelOf(name, plan),
    size: stats.size,
    version: derivedId(key, String(stats.size)),
    modifiedAt: null,
    path,
    read: (range, signal) => readDiskRange(path, range, signal),
  };
}

async function liveTranscode(
  library: Library,
  file: AudioFile,
  audio: SourceAudio,
  plan: StreamPlan,
): Promise<LiveAudio> {
  await requireEncoders(library.config.ffmpeg, [plan.encoding]);
  const { promisedSize } = plan;
  return {
    ...labelOf(file.name, plan),
    promisedSize,
    async listen(signal) {
      const chunks = await LiveTranscodes.of(library).listen(
        keyOf(file.version, plan),
        (encoder) => encodeStream(library, file, audio, plan, encoder),
        signal,
      );
      return promisedSize === null ? chunks : exactly(promisedSize, chunks);
    },
  };
}

/** Pads with zeros, which players skip. It cuts only where the file's header understated its duration. */
async function* exactly(size: number, chunks: AsyncIterable<Uint8Array>): AsyncGenerator<Uint8Array> {
  let left = size;
  for await (const chunk of chunks) {
    yield chunk.subarray(0, left);
    left -= chunk.length;
    if (left <= 0) return;
  }
  for (; left > 0; left -= PADDING_CHUNK_BYTES) yield Buffer.alloc(Math.min(left, PADDING_CHUNK_BYTES));
}

/** ffmpeg reads these from start to end, so it can begin while they are fetched. MP4, for one, it cannot. */
const SEQUENTIAL_CONTAINERS = ['mpeg', 'adts', 'flac', 'ogg', 'wav'];

export async function encodeStream(
  library: Library,
  file: AudioFile,
  audio: SourceAudio,
  plan: StreamPlan,
  encoder: Encoder,
): Promise<void> {
  const { signal } = encoder;
  const encode = async (input: FfmpegRun['input']): Promise<void> => {
    const options = streamArguments(audio, plan, typeof input === 'string' || input === file);
    await encoder.takeSlot();
    await runFfmpeg({
      configured: library.config.ffmpeg,
      name: JSON.stringify(file.name),
      input,
      ...options,
      output: (chunk) => encoder.write(chunk),
      signal,
    });
  };
  if (typeof file.path === 'string') return encode(file.path);
  if (file.path === null && plan.part) return encode(file);
  if (file.path === null && SEQUENTIAL_CONTAINERS.includes(audio.container ?? '')) {
    return encode(await file.read({ start: 0, end: file.size - 1 }, signal));
  }
  return withWorkFolder(library, async (folder) =>
    encode(await pathForFfmpeg(await localPathOf(file, folder, signal), folder)),
  );
}
