import type { AudioFile, Span } from '../reading/audio-file';
import { ascii, decodeText } from '../reading/bytes';
import { isKnownTag, MAX_VALUE_BYTES, MAX_VALUES, TagBlock } from '../reading/tag-block';
import { boxesIn, findBox, type Box } from './mp4-boxes';

export const DATA_HEADER_BYTES = 16;
/** A value begins with its type and its locale, and a name with a version. */
const [VALUE_AT, NAME_AT] = [8, 4];
const TEXT_TYPES = [1, 18];
const INTEGER_TYPE = 21;
const NUMBER_ITEMS = ['stik', 'tmpo', 'rtng', '©mvi', '©mvc'];

async function findItemList(file: AudioFile, movie: Span): Promise<Span | null> {
  const meta = (await findBox(file, movie, 'udta', 'meta')) ?? (await findBox(file, movie, 'meta'));
  if (!meta) return null;
  // QuickTime leaves out the version that MP4 puts first.
  const hasVersion = ascii(await file.read(meta.start, 8), 4, 4) !== 'hdlr';
  return findBox(file, { start: meta.start + (hasVersion ? 4 : 0), end: meta.end }, 'ilst');
}

/** The items that hold numbers are known by their names, as taggers give them all kinds of types. */
function textOf(name: string, data: Buffer): string | undefined {
  const value = data.subarray(VALUE_AT);
  if (value.length === 0) return undefined;
  if (name === 'trkn' || name === 'disk') {
    const [number, total] = [2, 4].map((at) => (value.length >= at + 2 && value.readUInt16BE(at)) || '');
    return total ? `${number}/${total}` : String(number);
  }
  if (name === 'cpil') return value.some((byte) => byte !== 0) ? '1' : '0';
  if (TEXT_TYPES.includes(data.readUInt32BE(0))) return decodeText(value);
  const number = value.reduce((sum, byte) => sum * 256 + byte, 0);
  // A numbered genre counts from 1 here, and from 0 in ID3.
  if (name === 'gnre') return number > 0 ? `(${number - 1})` : undefined;
  return NUMBER_ITEMS.includes(name) || data.readUInt32BE(0) === INTEGER_TYPE ? String(number) : undefined;
}

/** An item may have several values. A free-form one spells out its name before them. */
async function addItem(file: AudioFile, item: Box, block: TagBlock): Promise<void> {
  let name = item.type;
  for await (const part of boxesIn(file, item)) {
    const content = await file.readSpan(part);
    if (part.type === 'mean' || part.type === 'name') name += `:${decodeText(content.subarray(NAME_AT))}`;
    const text = part.type === 'data' ? textOf(name, content) : undefined;
    if (text === undefined) continue;
    block.add(name, text);
    file.extras?.addText(name, text);
  }
}

export async function readItunesTags(file: AudioFile, movie: Span): Promise<TagBlock> {
  const block = new TagBlock();
  const list = await findItemList(file, movie);
  if (!list) return block;
  let count = 0;
  for await (const item of boxesIn(file, list)) {
    if (item.type === 'covr') block.hasCover ||= item.end - item.start > DATA_HEADER_BYTES;
    if (item.type === 'covr' && file.extras?.wantsPicture) {
      for await (const data of boxesIn(file, item))
        file.extras.addPicture(0, (await file.readSpan(data)).subarray(VALUE_AT));
    }
    const isWanted =
      item.type === '----' || isKnownTag(item.type) || (file.extras && ['©lyr', 'rate'].includes(item.type));
    if (isWanted && item.end - item.start <= MAX_VALUE_BYTES && count++ < MAX_VALUES)
      await addItem(file, item, block);
  }
  return block;
}
