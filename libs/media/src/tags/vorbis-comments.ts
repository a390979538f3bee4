import { MAX_READ_BYTES } from '../reading/audio-file';
import { ascii, decodeText } from '../reading/bytes';
import type { ExtraTags } from '../reading/extra-tags';
import { MAX_VALUE_BYTES, TagBlock } from '../reading/tag-block';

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
export async function readVorbisComments(
  cursor: ByteCursor,
  extras?: ExtraTags,
): Promise<{ block: TagBlock; length: number }> {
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
    if (COVER_NAME.test(name)) {
      block.hasCover ||= length > equals + 1;
      if (extras?.wantsPicture && length <= MAX_READ_BYTES) {
        comment = Buffer.concat([comment, await cursor.take(length - comment.length)]);
        const picture = Buffer.from(comment.toString('latin1', equals + 1), 'base64');
        if (/^COVERART$/i.test(name)) extras.addPicture(0, picture);
        else extras.addPictureBlock(picture);
      }
    } else {
      const rest = Math.min(length, MAX_VALUE_BYTES) - comment.length;
      if (rest > 0) comment = Buffer.concat([comment, await cursor.take(rest)]);
      const text = decodeText(comment.subarray(equals + 1));
      block.add(name, text);
      extras?.addText(name, text);
    }
    cursor.skip(length - comment.length);
  }
  return { block, length: total };
}
