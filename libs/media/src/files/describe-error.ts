import { codeOf, messageOf } from '@ledgerline/domain';

const CAUSES: Readonly<Record<string, string>> = {
  ENOENT: 'it does not exist',
  ENOTDIR: 'it is not a folder',
  EACCES: 'permission is denied',
  EPERM: 'permission is denied',
  ELOOP: 'it is a link that leads back to itself',
  EIO: 'the disk gave a read error',
};

/** Why a file or folder could not be read, in words that can follow its name. */
export function describeFileError(error: unknown): string {
  return CAUSES[codeOf(error) ?? ''] ?? messageOf(error);
}
