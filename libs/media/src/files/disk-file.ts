import { close, constants, open, read, type Stats } from 'node:fs';
import { promisify } from 'node:util';
import { codeOf, messageOf, type ByteSource } from '@ledgerline/domain';

// Plain descriptors: a FileHandle costs about twice as much for each small file.
const [openFile, readFile, closeFile] = [promisify(open), promisify(read), promisify(close)];

/** Without waiting, in case the file was swapped for a pipe since it was listed. */
export const OPEN_FLAGS = constants.O_RDONLY | constants.O_NONBLOCK;

/** Gives `use` the first `size` bytes of a file, so that a growing file is read as it was listed. */
export async function withDiskFile<T>(
  path: string | Buffer,
  size: number,
  use: (source: ByteSource) => Promise<T>,
): Promise<T> {
  const descriptor = await openFile(path, OPEN_FLAGS);
  try {
    return await use(
      bytesOf(
        size,
        async (bytes, position) => (await readFile(descriptor, bytes, 0, bytes.length, position)).bytesRead,
      ),
    );
  } finally {
    await closeFile(descriptor);
  }
}

/** A source over a call that fills some of a buffer from a position, and says how much. */
export function bytesOf(
  size: number,
  readInto: (bytes: Buffer, position: number) => number | Promise<number>,
  allocate = (length: number): Buffer => Buffer.allocUnsafe(length),
): ByteSource {
  const readRange = async (position: number, length: number): Promise<Uint8Array> => {
    const bytes = allocate(Math.max(0, Math.min(length, size - position)));
    for (let filled = 0; filled < bytes.length;) {
      const count = await readInto(bytes.subarray(filled), position + filled);
      if (count === 0) throw new Error('the file became shorter while it was read');
      filled += count;
    }
    return bytes;
  };
  return { size, read: readRange };
}

/** The change time shows a retag that kept both the size and the modification time. */
export function stampOf(stats: Stats): string {
  return `${stats.size} ${stats.mtimeMs} ${stats.ctimeMs}`;
}

/** Includes the birth time, since file systems reuse inode numbers. */
export function inodeOf(stats: Stats): string | undefined {
  return stats.birthtimeMs > 0 ? `${stats.ino} ${stats.birthtimeMs}` : undefined;
}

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
