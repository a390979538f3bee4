import { symlink, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { codeOf, LedgerlineError } from '@ledgerline/domain';
import type { AudioFile } from '../audio/track-audio';

/** ffmpeg takes the extension as a hint where the first bytes leave doubt. */
function namedLike(name: string, stem: string): string {
  return stem + (/\.\w{1,5}$/.exec(name)?.[0] ?? '');
}

/** Where the file is on a disk. One from Drive is fetched into `folder`. */
export async function localPathOf(
  file: AudioFile,
  folder: string,
  signal: AbortSignal,
): Promise<string | Buffer> {
  if (file.path !== null) return file.path;
  const path = join(folder, namedLike(file.name, 'download'));
  const chunks = await file.read({ start: 0, end: file.size - 1 }, signal);
  await writeFile(path, chunks, { signal }).catch((error: unknown) => {
    if (codeOf(error) !== 'ENOSPC') throw error;
    const name = JSON.stringify(file.name);
    throw new LedgerlineError('unavailable', `The cache's disk has no room for ${name}. Free some space.`);
  });
  return path;
}

/** A name that is not UTF-8 cannot be passed to a program, so a link in `folder` stands for it. */
export async function pathForFfmpeg(path: string | Buffer, folder: string): Promise<string> {
  if (typeof path === 'string') return path;
  const link = join(folder, namedLike(path.toString('latin1'), 'link'));
  await symlink(path, link);
  return link;
}
