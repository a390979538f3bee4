import { ascii } from '../reading/bytes';
import { pictureBlock } from './picture';
import { damaged, uint32 } from './splice';
import type { TagEdit, TagItem, WriteField, WritePicture } from './tag-edit';

/** No vendor and no comments. */
export const EMPTY_COMMENTS: Buffer = Buffer.alloc(8);

function writeComment(name: string, value: string): Buffer {
  const comment = Buffer.from(`${name}=${value}`);
  return Buffer.concat([uint32(comment.length, 'LE'), comment]);
}

const writeComments: WriteField = ({ vorbis }, values) => values.map((value) => writeComment(vorbis, value));

export const writePictureComment: WritePicture = (picture) =>
  writeComment('METADATA_BLOCK_PICTURE', pictureBlock(picture).toString('base64'));

/** The vendor, and whatever follows the comments, stay as they are. */
export function rewriteVorbisComments(stored: Buffer, edit: TagEdit, writePicture?: WritePicture): Buffer {
  let at = 0;
  const take = (length: number): Buffer => {
    if (at + length > stored.length) throw damaged('list of comments');
    return stored.subarray(at, (at += length));
  };
  take(take(4).readUInt32LE());
  const vendor = stored.subarray(0, at);
  const items: TagItem[] = [];
  for (let left = take(4).readUInt32LE(); left > 0; left--) {
    const start = at;
    const comment = take(take(4).readUInt32LE());
    const equals = Math.max(0, comment.indexOf('='));
    items.push({
      name: ascii(comment, 0, equals),
      text: ascii(comment, equals + 1, 32),
      bytes: stored.subarray(start, at),
    });
  }
  const comments = edit.apply('vorbis', items, writeComments, writePicture);
  return Buffer.concat([vendor, uint32(comments.length, 'LE'), ...comments, stored.subarray(at)]);
}
