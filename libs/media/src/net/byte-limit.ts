import { LedgerlineError } from '@ledgerline/domain';

export const MIB = 1024 * 1024;

export function mebibytes(bytes: number): string {
  return `${Number((bytes / MIB).toFixed(2))} MiB`;
}

/** Passes chunks on, and fails with the message as soon as they add up to more than `maxBytes`. */
export async function* limitBytes(
  chunks: AsyncIterable<Uint8Array>,
  maxBytes: number,
  message: string,
): AsyncGenerator<Uint8Array> {
  let total = 0;
  for await (const chunk of chunks) {
    total += chunk.length;
    if (total > maxBytes) throw new LedgerlineError('too-large', message);
    yield chunk;
  }
}
