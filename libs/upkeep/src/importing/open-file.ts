import { constants, open, type FileHandle } from 'node:fs/promises';
import { basename } from 'node:path';
import { codeOf, invalid, LedgerlineError } from '@ledgerline/domain';
import { describeFileError } from '@ledgerline/media';
import { DETECTION_BYTES } from '@ledgerline/sources';

/** The file stays open, so all readings see the same bytes even if its program saves meanwhile. */
export async function withOpenFile<T>(
  path: string,
  uploadedAs: string | undefined,
  use: (file: FileHandle, size: number) => Promise<T>,
): Promise<T> {
  const file = await open(path, constants.O_RDONLY | constants.O_NONBLOCK).catch((error: unknown) => {
    const kind = codeOf(error) === 'ENOENT' ? 'not-found' : 'invalid';
    throw new LedgerlineError(kind, `${path} cannot be read: ${describeFileError(error)}. Check the path.`);
  });
  try {
    const stats = await file.stat();
    if (!stats.isFile()) throw invalid('This is a folder or a pipe. Give a file.');
    return await use(file, stats.size);
  } catch (error) {
    if (!(error instanceof LedgerlineError)) throw error;
    throw new LedgerlineError(
      error.kind,
      `Cannot import ${uploadedAs ?? basename(path)}. ${error.message}`,
      error.hint,
    );
  } finally {
    await file.close();
  }
}

export async function readPart(file: FileHandle, position: number): Promise<Buffer> {
  const { buffer, bytesRead } = await file.read(Buffer.allocUnsafe(DETECTION_BYTES), { position });
  return buffer.subarray(0, bytesRead);
}

export async function* readAll(file: FileHandle): AsyncGenerator<Buffer> {
  for (let position = 0; ;) {
    const part = await readPart(file, position);
    if (part.length === 0) return;
    position += part.length;
    yield part;
  }
}
