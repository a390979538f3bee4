import type { AudioFile, Span } from '../reading/audio-file';
import { ascii, uint64BE } from '../reading/bytes';

/** The span is the box's content, cut to fit its parent. */
export interface Box extends Span {
  type: string;
}

/** Lazy, so that a search reads nothing past what it finds. */
export async function* boxesIn(file: AudioFile, parent: Span): AsyncGenerator<Box> {
  for (let at = parent.start; at + 8 <= parent.end;) {
    const header = await file.read(at, 16);
    if (header.length < 8) return;
    const declared = header.readUInt32BE(0);
    const isLarge = declared === 1 && header.length === 16;
    const size = isLarge ? uint64BE(header, 8) : declared || parent.end - at;
    const headerLength = isLarge ? 16 : 8;
    if (size < headerLength) return;
    yield { type: ascii(header, 4, 4), start: at + headerLength, end: Math.min(at + size, parent.end) };
    at += size;
  }
}

/** The first box down a path of types. */
export async function findBox(
  file: AudioFile,
  parent: Span,
  type: string,
  ...deeper: string[]
): Promise<Box | null> {
  const [next, ...rest] = deeper;
  for await (const box of boxesIn(file, parent)) {
    if (box.type !== type) continue;
    const found = next === undefined ? box : await findBox(file, box, next, ...rest);
    if (found) return found;
  }
  return null;
}

const LONGEST_HEADER_BOX = 16 * 1024;

/** The start of a box's content; empty when there is no such box. */
export async function readBox(
  file: AudioFile,
  parent: Span,
  type: string,
  ...deeper: string[]
): Promise<Buffer> {
  const box = await findBox(file, parent, type, ...deeper);
  return box ? file.readSpan(box, LONGEST_HEADER_BOX) : Buffer.alloc(0);
}
