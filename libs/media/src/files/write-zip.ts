import { once } from 'node:events';
import { PassThrough, Readable } from 'node:stream';
import { finished } from 'node:stream/promises';

export interface ZipEntry {
  path: string;
  modifiedAt: Date | null;
  chunks: AsyncIterable<Uint8Array> | Iterable<Uint8Array>;
}

/**
 * Packs one entry at a time, as fast as the zip is read, and without compression, which audio does not gain
 * from. Resolves with the first bytes, so that a failure before them can still be answered.
 */
export async function writeZip(
  entries: AsyncIterable<ZipEntry>,
  signal: AbortSignal,
): Promise<AsyncIterable<Uint8Array>> {
  const { default: yazl } = await import('yazl');
  const zip = new yazl.ZipFile();
  // Its reader learns of a failure by reading, and may have left by then.
  const output = zip.outputStream.pipe(new PassThrough({ signal })).on('error', () => undefined);
  const fail = (error: Error): void => void output.destroy(error);
  const pack = async (): Promise<void> => {
    for await (const { path, modifiedAt, chunks } of entries) {
      const input = Readable.from(chunks, { objectMode: false, signal });
      zip.addReadStream(input, path, { compress: false, mtime: modifiedAt ?? new Date() });
      await finished(input);
    }
    zip.end();
  };
  zip.on('error', fail);
  pack().catch(fail);
  await once(output, 'readable');
  return output;
}
