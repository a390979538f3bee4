import { constants, open } from 'node:fs/promises';
import { LedgerlineError } from '@ledgerline/domain';
import { OPEN_FLAGS } from '../files/disk-file';

/** Refuses a pipe, a folder and anything over `limit` bytes without reading it. */
export async function readSmallFile(path: string, limit: number): Promise<Buffer> {
  const file = await open(path, OPEN_FLAGS);
  try {
    const stats = await file.stat();
    if (stats.isFile() && stats.size <= limit) return await file.readFile();
    throw new LedgerlineError(
      'invalid',
      `It is not a file of at most ${limit.toLocaleString('en')} bytes. Remove it.`,
    );
  } finally {
    await file.close();
  }
}

/** Writes a new file, or adds to one that is no link, and waits until the device has it. */
export async function writeFlushed(path: string, text: string, mode: 'create' | 'append'): Promise<void> {
  const file = await open(
    path,
    mode === 'create' ? 'wx' : constants.O_WRONLY | constants.O_APPEND | constants.O_NOFOLLOW,
  );
  try {
    await file.writeFile(text);
    await file.sync();
  } finally {
    await file.close();
  }
}
