import { execFile } from 'node:child_process';
import { promisify } from 'node:util';
import { unavailable, unique } from '@ledgerline/domain';
import type { AudioEncoding } from '@ledgerline/domain';
import { encoderOf } from './arguments';
import { findFfmpeg, HOW_TO_GET_FFMPEG } from './locate';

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
