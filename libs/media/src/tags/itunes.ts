import { boxesIn, findBox } from '../containers/mp4-boxes';
import type { AudioFile, Span } from '../reading/audio-file';
import { ascii } from '../reading/bytes';
import { decodeItems } from './music-metadata';
import { isKnownTag, MAX_VALUE_BYTES, MAX_VALUES, TagBlock } from './tag-block';

export const DATA_HEADER_BYTES = 16;

export function writeBox(type: string, parts: Buffer[]): Buffer {
  const box = Buffer.concat([Buffer.from(`size${type}`, 'latin1'), ...parts]);
  box.writeUInt32BE(box.length);
  return box;
}

async function findItemList(file: AudioFile, movie: Span): Promise<Span | null> {
  const meta = (await findBox(file, movie, 'udta', 'meta')) ?? (await findBox(file, movie, 'meta'));
  if (!meta) return null;
  // QuickTime leaves out the version that MP4 puts first.
  const hasVersion = ascii(await file.read(meta.start, 8), 4, 4) !== 'hdlr';
  return findBox(file, { start: meta.start + (hasVersion ? 4 : 0), end: meta.end }, 'ilst');
}

export async function readItunesTags(file: AudioFile, movie: Span): Promise<TagBlock> {
  const block = new TagBlock();
  const list = await findItemList(file, movie);
  if (!list) return block;
  const items: Buffer[] = [];
  for await (const item of boxesIn(file, list)) {
    if (item.type === 'covr') block.hasCover ||= item.end - item.start > DATA_HEADER_BYTES;
    if (item.type === 'covr' && file.extras?.wantsPicture) {
      for await (const data of boxesIn(file, item))
        file.extras.addPicture(0, (await file.readSpan(data)).subarray(8));
    }
    if (item.type !== '----' && !isKnownTag(item.type) && !(file.extras && item.type === '©lyr')) continue;
    if (item.end - item.start > MAX_VALUE_BYTES || items.length === MAX_VALUES) continue;
    const content = await file.readSpan(item);
    const value = content.subarray(DATA_HEADER_BYTES);
    // music-metadata reads only the low byte of a position, and drops a flag that has no type.
    if (item.type === 'trkn' || item.type === 'disk') {
      if (value.length >= 4 && value.readUInt16BE(2) > 0) block.add(item.type, String(value.readUInt16BE(2)));
    } else if (item.type === 'cpil') block.add(item.type, value.some((byte) => byte !== 0) ? '1' : '0');
    else items.push(writeBox(item.type, [content]));
  }
  for (const { id, value } of await decodeItems(items, '.m4a', (parts) => writeBox('ilst', parts))) {
    if (typeof value === 'string') file.extras?.addText(id, value);
    if (typeof value === 'string' || id === 'tmpo') block.add(id, String(value));
    // A numbered genre counts from 1 here, and from 0 in ID3.
    else if (id === 'gnre' && typeof value === 'number') block.add(id, `(${value - 1})`);
  }
  return block;
}
