import { execFile } from 'node:child_process';
import { access, constants, stat } from 'node:fs/promises';
import { createRequire } from 'node:module';
import { delimiter, dirname, join, resolve, sep } from 'node:path';
import { promisify } from 'node:util';
import { unavailable, unique, type AudioEncoding } from '@ledgerline/domain';
import { encoderOf } from './arguments';

export interface Ffmpeg {
  path: string;
  /** `bundled` is the optional npm package: a build from 2018, without ffprobe. */
  origin: 'variable' | 'path' | 'bundled';
}

export const HOW_TO_GET_FFMPEG =
  'Install a full ffmpeg ("apt install ffmpeg" or "brew install ffmpeg"), or set LEDGERLINE_FFMPEG to one.';

const PROGRAM_SUFFIX = process.platform === 'win32' ? '.exe' : '';

async function isProgram(path: string): Promise<boolean> {
  try {
    await access(path, constants.X_OK);
    return (await stat(path)).isFile();
  } catch {
    return false;
  }
}

async function firstProgram(paths: readonly string[]): Promise<string | null> {
  for (const path of paths) if (await isProgram(path)) return resolve(path);
  return null;
}

function onSearchPath(name: string, searchPath: string): string[] {
  return searchPath
    .split(delimiter)
    .filter(Boolean)
    .map((folder) => join(folder, name + PROGRAM_SUFFIX));
}

function bundledPaths(): string[] {
  try {
    return [(createRequire(import.meta.url)('@ffmpeg-installer/ffmpeg') as { path: string }).path];
  } catch {
    return [];
  }
}

/** The one that LEDGERLINE_FFMPEG names, else the one on the PATH, else the bundled one. */
export async function findFfmpeg(
  configured: string | null,
  searchPath = process.env['PATH'] ?? '',
): Promise<Ffmpeg> {
  if (configured !== null) {
    const path = await firstProgram(
      configured.includes(sep) ? [configured] : onSearchPath(configured, searchPath),
    );
    if (path) return { path, origin: 'variable' };
    throw unavailable(
      `LEDGERLINE_FFMPEG names ${JSON.stringify(configured)}, which is not a program. Point it at ffmpeg, or unset it.`,
    );
  }
  const installed = await firstProgram(onSearchPath('ffmpeg', searchPath));
  if (installed) return { path: installed, origin: 'path' };
  const bundled = await firstProgram(bundledPaths());
  if (bundled) return { path: bundled, origin: 'bundled' };
  throw unavailable(`Encoding needs ffmpeg, and none was found. ${HOW_TO_GET_FFMPEG}`);
}

/** The one beside the ffmpeg that LEDGERLINE_FFMPEG names, else the one on the PATH. */
export async function findFfprobe(
  configured: string | null,
  searchPath = process.env['PATH'] ?? '',
): Promise<string> {
  const beside = configured?.includes(sep) ? [join(dirname(configured), `ffprobe${PROGRAM_SUFFIX}`)] : [];
  const path = await firstProgram([...beside, ...onSearchPath('ffprobe', searchPath)]);
  if (path) return path;
  throw unavailable(
    `This needs ffprobe, which was not found and is not part of the bundled ffmpeg. ${HOW_TO_GET_FFMPEG}`,
  );
}

const LISTING_TIMEOUT_MS = 30_000;

const listings = new Map<string, Promise<ReadonlySet<string>>>();

async function listEncoders(path: string): Promise<ReadonlySet<string>> {
  const { stdout } = await promisify(execFile)(path, ['-hide_banner', '-encoders'], {
    timeout: LISTING_TIMEOUT_MS,
  }).catch(() => {
    listings.delete(path);
    throw unavailable(`${path} does not run as ffmpeg. ${HOW_TO_GET_FFMPEG}`);
  });
  return new Set([...stdout.matchAll(/^ A\S{5} (\S+)/gm)].flatMap(([, name]) => name ?? []));
}

/** The encodings whose encoder this ffmpeg lacks. It is asked once in the life of the process. */
export async function lackingEncoders(
  configured: string | null,
  encodings: readonly AudioEncoding[],
): Promise<AudioEncoding[]> {
  if (encodings.length === 0) return [];
  const { path } = await findFfmpeg(configured);
  const listing = listings.get(path) ?? listEncoders(path);
  listings.set(path, listing);
  const present = await listing;
  return encodings.filter((encoding) => !present.has(encoderOf(encoding)));
}

/** Throws unless ffmpeg is there and can make every one, naming what is missing and how to get it. */
export async function requireEncoders(
  configured: string | null,
  encodings: readonly AudioEncoding[],
): Promise<void> {
  const lacking = await lackingEncoders(configured, encodings);
  if (lacking.length === 0) return;
  const names = unique(lacking.map((encoding) => `${encoderOf(encoding)} (for ${encoding.codec})`));
  throw unavailable(`This ffmpeg lacks the encoder ${names.join(' and ')}. ${HOW_TO_GET_FFMPEG}`);
}
