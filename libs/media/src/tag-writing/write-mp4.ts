import { TRACK_FIELDS, type EditableField } from '@ledgerline/domain';
import { boxesIn, findBox, type Box } from '../containers/mp4-boxes';
import { DATA_HEADER_BYTES } from '../containers/mp4-tags';
import type { AudioFile, Span } from '../reading/audio-file';
import { ascii } from '../reading/bytes';
import { damaged, growthOf, insertion, readWhole, TagWriteRefusal, uint32, type FixedSplice } from './splice';
import { numberFormOf, type TagEdit, type TagItem, type WriteField, type WritePicture } from './tag-edit';

const DATA_TYPE = { binary: 0, text: 1, integer: 21, 'image/jpeg': 13, 'image/png': 14 };
const BOX_HEADER_BYTES = 8;
const ITUNES_HANDLER = writeBox('hdlr', [Buffer.alloc(8), Buffer.from('mdirappl'), Buffer.alloc(9)]);

function writeBox(type: string, parts: Buffer[]): Buffer {
  const box = Buffer.concat([Buffer.from(`size${type}`, 'latin1'), ...parts]);
  box.writeUInt32BE(box.length);
  return box;
}

function typedBox(type: number, bytes: Buffer): Buffer {
  return writeBox('data', [uint32(type, 'BE'), Buffer.alloc(4), bytes]);
}

function textBox(value: string): Buffer {
  return typedBox(DATA_TYPE.text, Buffer.from(value));
}

function dataBox(field: EditableField, value: string): Buffer {
  const [{ type }, form] = [TRACK_FIELDS[field], numberFormOf(field)];
  if (type === 'text' || form === 'year') return textBox(value);
  if (form !== 'position')
    return typedBox(DATA_TYPE.integer, uint32(Number(value), 'BE').subarray(type === 'flag' ? 3 : 2));
  const [number = 0, total = 0] = value.split('/').map(Number);
  if (number < 1 || number > 0xffff)
    throw new TagWriteRefusal(`MP4 holds a ${field} from 1 to 65535 only. Change that edit`);
  const position = Buffer.alloc(field === 'trackNumber' ? 8 : 6);
  position.writeUInt16BE(number, 2);
  position.writeUInt16BE(Math.min(total, 0xffff), 4);
  return typedBox(DATA_TYPE.binary, position);
}

/** A free-form item spells out its name, and holds only text. */
const writeItem: WriteField = ({ vorbis, mp4 = `----:com.apple.iTunes:${vorbis}` }, values, field) => {
  const [type = mp4, ...labels] = mp4.split(':');
  const name = labels.map((label, at) =>
    writeBox(at === 0 ? 'mean' : 'name', [Buffer.alloc(4), Buffer.from(label)]),
  );
  const data = values.map((value) => (labels.length > 0 ? textBox(value) : dataBox(field, value)));
  return [writeBox(type, [...name, ...data])];
};

const writeCover: WritePicture = ({ mediaType, bytes }) =>
  writeBox('covr', [typedBox(DATA_TYPE[mediaType], bytes)]);

async function childrenOf(file: AudioFile, parent: Span): Promise<Box[]> {
  const boxes: Box[] = [];
  for await (const box of boxesIn(file, parent)) boxes.push(box);
  return boxes;
}

async function rewriteItems(file: AudioFile, list: Span, edit: TagEdit): Promise<FixedSplice> {
  const items: TagItem[] = [];
  let end = list.start;
  for (const box of await childrenOf(file, list)) {
    const bytes = await readWhole(file, { start: end, end: box.end }, 'list of tags');
    const label = box.type === '----' ? await findBox(file, box, 'name') : null;
    const value = bytes.subarray(box.start - end + DATA_HEADER_BYTES);
    const total = /^(trkn|disk)$/.test(box.type) && value.length >= 6 ? value.readUInt16BE(4) : 0;
    const name = label ? (await file.readSpan(label, 256)).toString('utf8', 4) : box.type;
    items.push({ name, text: total > 0 ? `/${total}` : undefined, bytes });
    end = box.end;
  }
  return { start: list.start, end, bytes: Buffer.concat(edit.apply('mp4', items, writeItem, writeCover)) };
}

/** The change to the item list, which is made if need be, and the boxes that hold it. */
async function spliceItemList(
  file: AudioFile,
  movie: Box,
  edit: TagEdit,
): Promise<{ splice: FixedSplice; parents: Box[] }> {
  const userData = await childrenOf(file, movie).then((boxes) => boxes.filter(({ type }) => type === 'udta'));
  const meta = (await findBox(file, movie, 'udta', 'meta')) ?? (await findBox(file, movie, 'meta'));
  const newList = (): Buffer => writeBox('ilst', edit.apply('mp4', [], writeItem, writeCover));
  if (!meta) {
    const box = writeBox('meta', [Buffer.alloc(4), ITUNES_HANDLER, newList()]);
    const [holder] = userData;
    if (holder) return { splice: insertion(holder.start, box), parents: [movie, holder] };
    return { splice: insertion(movie.end, writeBox('udta', [box])), parents: [movie] };
  }
  const parents = [
    movie,
    ...userData.filter(({ start, end }) => start < meta.start && meta.end <= end),
    meta,
  ];
  const hasVersion = ascii(await file.read(meta.start, 8), 4, 4) !== 'hdlr';
  const content = { start: meta.start + (hasVersion ? 4 : 0), end: meta.end };
  if (await findBox(file, content, 'keys')) {
    throw new TagWriteRefusal('it has QuickTime keys in place of iTunes tags. Edit it with another tagger');
  }
  const list = await findBox(file, content, 'ilst');
  if (!list) return { splice: insertion(meta.end, newList()), parents };
  return { splice: await rewriteItems(file, list, edit), parents: [...parents, list] };
}

async function resize(file: AudioFile, box: Box, growth: number): Promise<FixedSplice> {
  const isLarge = ascii(await file.read(box.start - 4, 4), 0, 4) !== box.type;
  const at = box.start - (isLarge ? 4 : BOX_HEADER_BYTES);
  const size = box.end - box.start + BOX_HEADER_BYTES * (isLarge ? 2 : 1);
  // A size of 0 means "to the end of the file".
  if (![0, size].includes((await file.read(at, 4)).readUInt32BE())) throw damaged('index');
  return { start: at, end: at + 4, bytes: uint32(size + growth, 'BE') };
}

/** The index gives the audio's place from the start of the file, so what lies after the tags moves with them. */
async function shiftChunkOffsets(file: AudioFile, movie: Box, growth: number): Promise<FixedSplice[]> {
  const splices: FixedSplice[] = [];
  for (const track of (await childrenOf(file, movie)).filter(({ type }) => type === 'trak')) {
    const samples = await findBox(file, track, 'mdia', 'minf', 'stbl');
    for (const table of samples ? await childrenOf(file, samples) : []) {
      if (table.type !== 'stco' && table.type !== 'co64') continue;
      const bytes = Buffer.from(await readWhole(file, table, 'index'));
      // Six bytes of a 64-bit offset reach 256 TiB.
      const [step, width] = table.type === 'stco' ? [4, 4] : [8, 6];
      for (let index = 1, count = bytes.readUInt32BE(4); index <= count; index++) {
        const at = 8 + index * step - width;
        const offset = bytes.readUIntBE(at, width);
        if (offset >= movie.end) bytes.writeUIntBE(offset + growth, at, width);
      }
      splices.push({ start: table.start, end: table.end, bytes });
    }
  }
  return splices;
}

export async function spliceMp4(file: AudioFile, start: number, edit: TagEdit): Promise<FixedSplice[]> {
  const movie = await findBox(file, { start, end: file.size }, 'moov');
  if (!movie || start > 0) throw damaged('index');
  if (await findBox(file, movie, 'mvex')) {
    throw new TagWriteRefusal(
      'it is a fragmented MP4, whose audio cannot be moved safely. Convert it to a plain one, and scan',
    );
  }
  const { splice, parents } = await spliceItemList(file, movie, edit);
  const growth = growthOf([splice]);
  const sizes = await Promise.all(parents.map((box) => resize(file, box, growth)));
  return [splice, ...sizes, ...(await shiftChunkOffsets(file, movie, growth))];
}
