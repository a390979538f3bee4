import { close, constants, open, read } from 'node:fs';
import type { Stats } from 'node:fs';
import { promisify } from 'node:util';
import type { ByteSource } from '@ledgerline/domain';

// Plain descriptors: a FileHandle costs about twice as much for each small file.
const [openFile, readFile, closeFile] = [promisify(open), promisify(read), promisify(close)];

/** Lends `use` the first `size` bytes of a file, so one that is still growing is read as it was listed. */
export async function withDiskFile<T>(
  path: string | Buffer,
  size: number,
  use: (source: ByteSource) => Promise<T>,
): Promise<T> {
  const descriptor = await openFile(path, constants.O_RDONLY | constants.O_NONBLOCK);
  const readRange = async (position: number, length: number): Promise<Uint8Array> => {
    const bytes = Buffer.allocUnsafe(Math.max(0, Math.min(length, size - position)));
    for (let filled = 0; filled < bytes.length;) {
      const { bytesRead } = await readFile(
        descriptor,
        bytes,
        filled,
        bytes.length - filled,
        position + filled,
      );
      if (bytesRead === 0) throw new Error('the file became shorter while it was read');
      filled += bytesRead;
    }
    return bytes;
  };
  try {
    return await use({ size, read: readRange });
  } finally {
    await closeFile(descriptor);
  }
}

/** The change time shows a retag that kept both the size and the modification time. */
export function stampOf(stats: Stats): string {
  return `${stats.size} ${stats.mtimeMs} ${stats.ctimeMs}`;
}

/** An inode number alone is soon given to another file. */
export function inodeOf(stats: Stats): string | undefined {
  return stats.birthtimeMs > 0 ? `${stats.ino} ${stats.birthtimeMs}` : undefined;
}
