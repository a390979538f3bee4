import type { ByteSource } from '@ledgerline/domain';
import { MAX_READ_BYTES, type AudioFile, type Span } from '../reading/audio-file';

const COPY_BYTES = 1024 * 1024;

/** Why a file is left as it is: the cause and the next step, in words that can follow its name. */
export class TagWriteRefusal extends Error {
  override readonly name = 'TagWriteRefusal';
}

export function damaged(part: string): TagWriteRefusal {
  return new TagWriteRefusal(`its ${part} is damaged or cut short. Repair or replace the file, and scan`);
}

/** Bytes that take the place of a span, which may be empty. Every byte outside the splices is copied. */
export interface Splice extends Span {
  bytes: Buffer | ((source: ByteSource) => AsyncIterable<Uint8Array>);
}

export interface FixedSplice extends Splice {
  bytes: Buffer;
}

export function insertion(at: number, bytes: Buffer): FixedSplice {
  return { start: at, end: at, bytes };
}

export function growthOf(splices: readonly FixedSplice[]): number {
  return splices.reduce((sum, { start, end, bytes }) => sum + bytes.length - (end - start), 0);
}

/** A reader makes do with what it gets; a writer that did so would lose the rest. */
export async function readWhole(file: AudioFile, span: Span, part: string): Promise<Buffer> {
  if (span.end - span.start > MAX_READ_BYTES) {
    throw new TagWriteRefusal(
      `its ${part} is over ${MAX_READ_BYTES / 2 ** 20} MiB. Embed smaller pictures, and scan`,
    );
  }
  const bytes = await file.readSpan(span);
  if (bytes.length !== span.end - span.start) throw damaged(part);
  return bytes;
}

export function uint32(value: number, order: 'LE' | 'BE'): Buffer {
  const bytes = Buffer.alloc(4);
  bytes[`writeUInt32${order}`](value);
  return bytes;
}

/** Sorts splices, keeping the order of those at one place, and makes sure that none overlap. */
export function inFileOrder(splices: readonly Splice[], size: number): Splice[] {
  const sorted = splices.toSorted((a, b) => a.start - b.start || a.end - b.end);
  if (sorted.some(({ end }, index) => end > (sorted[index + 1]?.start ?? size))) throw damaged('tag');
  return sorted;
}

export async function* splicedBytes(
  source: ByteSource,
  splices: readonly Splice[],
): AsyncGenerator<Uint8Array> {
  let at = 0;
  for (const { start, end, bytes } of [...splices, insertion(source.size, Buffer.alloc(0))]) {
    for (; at < start; at += COPY_BYTES) yield await source.read(at, Math.min(COPY_BYTES, start - at));
    yield* typeof bytes === 'function' ? bytes(source) : [bytes];
    at = end;
  }
}
