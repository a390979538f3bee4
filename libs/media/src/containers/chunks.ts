import type { AudioFile, Span } from '../reading/audio-file';
import { ascii, decodeText, untilNul } from '../reading/bytes';
import { isKnownTag, MAX_VALUE_BYTES, TagBlock } from '../reading/tag-block';
import { readId3v2 } from '../tags/id3v2';

/** The span is the chunk's content, as long as the chunk says it is. */
export interface Chunk extends Span {
  id: string;
}

const CHUNK_ID = /^[ -~]{4}$/;

/** Lists RIFF (little-endian) or AIFF (big-endian) chunks, up to any damage. */
export async function listChunks(file: AudioFile, parent: Span, order: 'LE' | 'BE'): Promise<Chunk[]> {
  const chunks: Chunk[] = [];
  for (let at = parent.start; at + 8 <= parent.end;) {
    // A chunk of odd length should be followed by a zero, but writers leave it out or add one too many.
    const padded = await file.read(at, 12);
    const padding = Math.max(
      0,
      padded.findIndex((byte) => byte !== 0),
    );
    const header = padded.subarray(padding);
    const id = ascii(header, 0, 4);
    if (header.length < 8 || !CHUNK_ID.test(id)) break;
    const start = at + padding + 8;
    at = start + header[`readUInt32${order}`](4);
    chunks.push({ id, start, end: at });
    if ((at - start) % 2 === 1 && (await file.read(at, 1))[0] === 0x20) at += 1;
  }
  return chunks;
}

export function isId3Chunk({ id }: Chunk): boolean {
  return /^id3[ 2]$/i.test(id);
}

export async function readId3Chunks(file: AudioFile, chunks: Chunk[]): Promise<TagBlock[]> {
  const chunk = chunks.findLast(isId3Chunk);
  return chunk ? [await readId3v2(file, chunk.start)] : [];
}

export async function readTextChunks(file: AudioFile, chunks: Chunk[]): Promise<TagBlock> {
  const block = new TagBlock();
  for (const chunk of chunks.filter(({ id }) => isKnownTag(id))) {
    block.add(chunk.id, decodeText(untilNul(await file.readSpan(chunk, MAX_VALUE_BYTES))));
  }
  return block;
}
