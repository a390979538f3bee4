import { stat } from 'node:fs/promises';
import { dirname } from 'node:path';
import { codeOf, conflict, LedgerlineError } from '@ledgerline/domain';
import { describeFileError } from '@ledgerline/media';

export type OverwritePolicy = 'refuse' | 'skip' | 'replace';

const NO_ROOM = 'its disk is full. Free some space';
const FILE_IN_THE_WAY = 'part of its path is a file. Choose another place';
const WRITE_FAILURES: Readonly<Record<string, string>> = {
  ENOSPC: NO_ROOM,
  EDQUOT: NO_ROOM,
  EFBIG: 'it is larger than its disk allows. Choose a smaller format',
  ENOENT: 'its folder is not there. Check that its disk is mounted',
  ENOTDIR: FILE_IN_THE_WAY,
  EEXIST: FILE_IN_THE_WAY,
  ENAMETOOLONG: 'its name is too long. Choose a shorter one',
  EROFS: 'its disk is read-only. Choose another place',
};

/** A failure to write a copy. `code` is the file system's, such as ENOSPC. */
export class CopyWriteError extends LedgerlineError {
  readonly code: string | null;

  constructor(path: string, error: unknown) {
    const cause = WRITE_FAILURES[codeOf(error) ?? ''] ?? `${describeFileError(error)}. Check its folder`;
    super('unavailable', `Cannot write ${JSON.stringify(path)}: ${cause}.`);
    this.code = codeOf(error);
  }
}

/** The size of the file that is there and is to stay; null if the way is clear. */
export async function checkDestination(
  path: string,
  policy: OverwritePolicy,
  sourcePath: string | Buffer | null,
): Promise<number | null> {
  const refuse = (reason: string, hint?: string): never => {
    throw conflict(`${JSON.stringify(path)} ${reason}.`, hint);
  };
  const there = await stat(path, { bigint: true })
    .catch(async (error: unknown) => {
      if (codeOf(error) !== 'ENOENT') throw error;
      await stat(dirname(path));
      return null;
    })
    .catch((error: unknown) => {
      throw new CopyWriteError(path, error);
    });
  if (!there) return null;
  if (!there.isFile()) refuse('is not a file. Name the file to write');
  const source = sourcePath === null ? null : await stat(sourcePath, { bigint: true }).catch(() => null);
  if (source?.dev === there.dev && source.ino === there.ino)
    refuse('is the source itself. Choose another name');
  const hint = 'Or add --overwrite.';
  if (policy === 'refuse') refuse('exists already. Choose another name', hint);
  return policy === 'skip' ? Number(there.size) : null;
}

export function explainWriteFailure(path: string, signal: AbortSignal): (error: unknown) => never {
  return (error) => {
    signal.throwIfAborted();
    throw codeOf(error) === null || error instanceof LedgerlineError
      ? error
      : new CopyWriteError(path, error);
  };
}
