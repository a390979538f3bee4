import { ascii, decodeText } from '../reading/bytes';
import { MAX_VALUE_BYTES, TagBlock } from './tag-block';

/** Bytes in order: a FLAC block, or an Ogg packet that runs over pages. */
export interface ByteCursor {
  /** Gives fewer bytes at the end. */
  take(length: number): Promise<Buffer>;
  /** Costs nothing until the next `take`. */
  skip(length: number): void;
}

const NAME_BYTES = 256;
const COVER_NAME = /^(METADATA_BLOCK_PICTURE|COVERART)$/i;

/** Reads comments up to any damage. A cover is stepped over, so one that comes last is never fetched. */
export async function readVorbisComments(cursor: ByteCursor): Promise<{ block: TagBlock; length: number }> {
  const block = new TagBlock();
  const takeNumber = async (): Promise<number | null> => {
    const bytes = await cursor.take(4);
    return bytes.length === 4 ? bytes.readUInt32LE(0) : null;
  };
  let total = (await takeNumber()) ?? 0;
  cursor.skip(total);
  for (let left = (await takeNumber()) ?? 0; left > 0; left--) {
    const length = await takeNumber();
    if (length === null) break;
    total += 4 + length;
    let comment = await cursor.take(Math.min(length, NAME_BYTES));
    const equals = comment.indexOf('=');
    const name = ascii(comment, 0, Math.max(equals, 0));
    if (COVER_NAME.test(name)) block.hasCover ||= length > equals + 1;
    else {
      const rest = Math.min(length, MAX_VALUE_BYTES) - comment.length;
      if (rest > 0) comment = Buffer.concat([comment, await cursor.take(rest)]);
      block.add(name, decodeText(comment.subarray(equals + 1)));
    }
    cursor.skip(length - comment.length);
  }
  return { block, length: total };
}
