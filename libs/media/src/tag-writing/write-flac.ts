import { FLAC_BLOCK, metadataBlocks } from '../containers/flac';
import type { AudioFile } from '../reading/audio-file';
import { pictureBlock } from './picture';
import { damaged, insertion, readWhole, TagWriteRefusal, type Splice } from './splice';
import type { TagEdit } from './tag-edit';
import { rewriteTrailingTags } from './write-trailing-tags';
import { EMPTY_COMMENTS, rewriteVorbisComments } from './write-vorbis-comments';

const HEADER_BYTES = 4;
const PADDING_BLOCK = 1;
const LAST_BLOCK = 0x80;
const LONGEST_BLOCK = 2 ** 24 - 1;

/** `kind` is the header's first byte: the type, and whether the block is the last. */
export function flacBlock(kind: number, content: Buffer): Buffer {
  if (content.length > LONGEST_BLOCK)
    throw new TagWriteRefusal('its comments would be larger than FLAC allows. Shorten them');
  const header = Buffer.alloc(HEADER_BYTES, kind);
  header.writeUIntBE(content.length, 1, 3);
  return Buffer.concat([header, content]);
}

export async function spliceFlac(file: AudioFile, start: number, edit: TagEdit): Promise<Splice[]> {
  const splices: Splice[] = [];
  let first: { at: number; end: number; kind: number } | undefined;
  let audioStart = start;
  let hasComments = false;
  for await (const block of metadataBlocks(file, start)) {
    const at = block.start - HEADER_BYTES;
    const kind = (await file.read(at, 1)).readUInt8();
    first ??= { at, end: block.end, kind };
    audioStart = block.end;
    if (block.type === FLAC_BLOCK.picture && edit.cover !== undefined) {
      // Empty padding takes its place, which keeps the mark of the last block where it is.
      const padding = flacBlock(PADDING_BLOCK | (kind & LAST_BLOCK), Buffer.alloc(0));
      splices.push({ start: at, end: block.end, bytes: padding });
    }
    if (block.type !== FLAC_BLOCK.comments) continue;
    hasComments = true;
    const comments = rewriteVorbisComments(await readWhole(file, block, 'list of comments'), edit);
    splices.push({ start: at, end: block.end, bytes: flacBlock(kind, comments) });
  }
  if (!first || audioStart > file.size) throw damaged('header');

  const filling = !hasComments && edit.forNewTag();
  const added: [number, Buffer][] = [];
  if (filling) added.push([FLAC_BLOCK.comments, rewriteVorbisComments(EMPTY_COMMENTS, filling)]);
  if (edit.cover) added.push([FLAC_BLOCK.picture, pictureBlock(edit.cover)]);
  if (added.length > 0) {
    const lastMark = first.kind & LAST_BLOCK;
    const blocks = added.map(([type, content], index) =>
      flacBlock(type | (index === added.length - 1 ? lastMark : 0), content),
    );
    splices.push(
      { start: first.at, end: first.at + 1, bytes: Buffer.of(FLAC_BLOCK.streamInfo) },
      insertion(first.end, Buffer.concat(blocks)),
    );
  }
  return [...splices, ...(await rewriteTrailingTags(file, audioStart, edit))];
}
