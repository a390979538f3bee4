import type { ByteSource } from '@ledgerline/domain';

export interface CountingSource extends ByteSource {
  reads: number;
  bytesRead: number;
}

/** Serves bytes from memory, and counts what is asked of it. */
export function memorySource(bytes: Uint8Array): CountingSource {
  const source: CountingSource = {
    size: bytes.length,
    reads: 0,
    bytesRead: 0,
    read(position, length) {
      const part = bytes.subarray(position, position + length);
      source.reads += 1;
      source.bytesRead += part.length;
      return Promise.resolve(part);
    },
  };
  return source;
}
