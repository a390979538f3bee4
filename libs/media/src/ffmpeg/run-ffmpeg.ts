import { resolve } from 'node:path';
import { PassThrough, Writable } from 'node:stream';
import { finished, pipeline } from 'node:stream/promises';
import { invalid, LedgerlineError, messageOf, unavailable } from '@ledgerline/domain';
import { findFfmpeg } from './locate';
import { serveInput, type RangedInput } from './serve-input';

export interface FfmpegRun {
  /** The value of LEDGERLINE_FFMPEG. */
  configured: string | null;
  /** What a failure calls the input. */
  name: string;
  /** A local file's path, a file's bytes, or a file elsewhere in which ffmpeg may seek. */
  input: string | AsyncIterable<Uint8Array> | RangedInput;
  inputOptions?: readonly string[];
  outputOptions: readonly string[];
  /** A local file's path, or what takes the bytes. ffmpeg waits while it does. */
  output: string | ((chunk: Buffer) => Promise<void>);
  /** Kills ffmpeg, and the run fails with the signal's reason. */
  signal: AbortSignal;
  onProgress?: (seconds: number) => void;
}

type InputProtocols = 'file' | 'pipe' | 'http,tcp';

const QUIET = ['-nostdin', '-hide_banner', '-nostats', '-v', 'error'];
const MAX_COMPLAINTS = 20;
/** Despite its name, `out_time_ms` is in microseconds. */
const PROGRESS_LINE = /^(?:out_time_ms=(\d+)|\w+=.*)$/;

/** After either of these ffmpeg may well exit with 0, having written only part of the audio. */
function diskFailureIn(line: string, name: string): LedgerlineError | null {
  if (/No space left|Disk quota exceeded/.test(line)) {
    return unavailable(`The cache's disk has no room to encode ${name}. Free some space.`);
  }
  return /: (Input\/output error|Stale file handle)$|^Error (writing trailer|closing file)/.test(line)
    ? unavailable(`A disk failed while ${name} was encoded. Check that it is still mounted.`)
    : null;
}

function failureOf(name: string, error: unknown, complaints: readonly string[]): LedgerlineError {
  if (complaints.length > 0 && messageOf(error).includes('exited with code')) {
    return invalid(`Cannot encode ${name}: ${causeIn(complaints)}. Check that it plays.`);
  }
  return unavailable(`Cannot encode ${name}: ${messageOf(error)}. Try again.`);
}

export async function runFfmpeg(run: FfmpegRun): Promise<void> {
  const { input } = run;
  if (typeof input === 'string') return runOn(fileAddress(input), 'file', run);
  if (Symbol.asyncIterator in input) return runOn(input, 'pipe', run);
  const broken = new AbortController();
  const { address, close } = await serveInput(input, (error) => broken.abort(error));
  // Any value that is no address keeps ffmpeg from a proxy that the environment names.
  const inputOptions = ['-http_proxy', 'none', ...(run.inputOptions ?? [])];
  const signal = AbortSignal.any([run.signal, broken.signal]);
  return runOn(address, 'http,tcp', { ...run, inputOptions, signal }).finally(close);
}

/**
 * The only user of fluent-ffmpeg. Its `progress` event is avoided on purpose: listening to it
 * starts an ffprobe for each file, without the guards on the input.
 */
async function runOn(
  input: string | AsyncIterable<Uint8Array>,
  protocols: InputProtocols,
  run: FfmpegRun,
): Promise<void> {
  const { output, signal, onProgress } = run;
  const [{ default: fluent }, { path }] = await Promise.all([
    import('fluent-ffmpeg'),
    findFfmpeg(run.configured),
  ]);
  signal.throwIfAborted();
  const source = typeof input === 'string' ? input : new PassThrough();
  const target = typeof output === 'string' ? fileAddress(output) : sinkFor(output);
  // Options are given one by one, since an array's would be split at their spaces.
  const command = fluent(source)
    .setFfmpegPath(path)
    .inputOptions(
      ...QUIET,
      ...(onProgress ? ['-progress', 'pipe:2'] : []),
      ...inputGuards(protocols),
      ...(run.inputOptions ?? []),
    )
    .output(target)
    .outputOptions(...run.outputOptions);

  const broken = new AbortController();
  const breakOff = (error: unknown): void => broken.abort(error);
  const complaints: string[] = [];
  command.on('stderr', (line: string) => {
    const progress = PROGRESS_LINE.exec(line);
    if (progress?.[1]) onProgress?.(Number(progress[1]) / 1e6);
    if (!progress && line !== '' && complaints.length < MAX_COMPLAINTS) complaints.push(line);
    const failure = diskFailureIn(line, run.name);
    if (failure) breakOff(failure);
  });

  const stop = AbortSignal.any([signal, broken.signal]);
  const kill = (): void => void command.kill('SIGKILL');
  stop.addEventListener('abort', kill);
  command.on('start', () => stop.aborted && kill());
  if (typeof input !== 'string' && typeof source !== 'string') {
    // The pipe is closed only after the last byte, or ffmpeg would take a broken download for the whole.
    pipeline(input, source, { end: false, signal: stop }).then(() => source.end(), breakOff);
  }
  const drained = typeof target === 'string' ? null : finished(target, { signal: stop }).catch(breakOff);

  try {
    await new Promise((resolve, reject) => command.on('end', resolve).on('error', reject).run());
    await drained;
    stop.throwIfAborted();
  } catch (error) {
    stop.throwIfAborted();
    throw failureOf(run.name, error, complaints);
  } finally {
    stop.removeEventListener('abort', kill);
    broken.abort();
  }
}

/** It never closes, as fluent-ffmpeg takes that for a failure if it comes before the process has exited. */
function sinkFor(take: (chunk: Buffer) => Promise<void>): Writable {
  return new Writable({
    autoDestroy: false,
    write: (chunk: Buffer, _encoding, done) => void take(chunk).then(() => done(), done),
  });
}

/** Formats that hold their own media. Playlists and scripts (hls, concat, dash) name other files or addresses. */
const SELF_CONTAINED_FORMATS = [
  ...['mp3', 'aac', 'loas', 'ac3', 'eac3', 'dts', 'truehd', 'flac', 'ogg', 'wav', 'w64', 'aiff', 'au', 'caf'],
  ...['ape', 'wv', 'mpc', 'mpc8', 'tta', 'tak', 'shn', 'dsf', 'iff', 'amr', 'asf', 'mov', 'matroska'],
  ...['avi', 'flv', 'mpeg', 'mpegts', 'h264', 'hevc', 'm4v'],
];

/** Options for ffmpeg and ffprobe under which an input can make them open nothing but itself. */
export function inputGuards(protocols: InputProtocols): string[] {
  return ['-protocol_whitelist', protocols, '-format_whitelist', SELF_CONTAINED_FORMATS.join(',')];
}

/** Keeps a name such as `concat:a|b` or `-i` from being read as anything but a file. */
export function fileAddress(path: string): string {
  return `file:${resolve(path)}`;
}

/** The cause among the lines that ffmpeg or ffprobe printed, without paths or memory addresses. */
export function causeIn(lines: readonly string[]): string {
  if (
    lines.some((line) =>
      /not on whitelist|Invalid data found|matches no streams|Cannot determine format/.test(line),
    )
  ) {
    return 'it is damaged, or is not audio in a known format';
  }
  const [first = 'it stopped without a reason'] = lines
    .map((line) => line.replace(/^(\[[^\]]*\] *)+|(file|pipe|http):.*: /g, '').trim())
    .filter(Boolean);
  return first.replace(/\.$/, '');
}
