import { joinList } from '@ledgerline/domain';
import { isId3Chunk, listChunks, type Chunk } from '../containers/chunks';
import type { AudioFile } from '../reading/audio-file';
import { ascii } from '../reading/bytes';
import { damaged, growthOf, insertion, readWhole, TagWriteRefusal, uint32, type FixedSplice } from './splice';
import type { TagEdit, TagItem, WriteField } from './tag-edit';
import { newId3v2, rewriteId3v2 } from './write-id3v2';
import { rewriteTrailingTags } from './write-trailing-tags';

type Order = 'LE' | 'BE';

const CHUNK_HEADER_BYTES = 8;
const FORM_HEADER_BYTES = 12;
const AIFF_TEXT_IDS = ['NAME', 'AUTH', 'ANNO'];

function writeChunk(id: string, content: Buffer, order: Order): Buffer {
  return Buffer.concat([
    Buffer.from(id, 'latin1'),
    uint32(content.length, order),
    content,
    Buffer.alloc(content.length % 2),
  ]);
}

/** Where a chunk ends with its byte of padding, which some writers leave out. */
async function paddedEnd(file: AudioFile, { start, end }: Chunk): Promise<number> {
  const [next] = await file.read(end, 1);
  return (end - start) % 2 === 1 && (next === 0 || next === 0x20) ? end + 1 : end;
}

async function replaceChunk(
  file: AudioFile,
  chunk: Chunk,
  content: Buffer | null,
  order: Order,
): Promise<FixedSplice> {
  const bytes = content ? writeChunk(chunk.id, content, order) : Buffer.alloc(0);
  return { start: chunk.start - CHUNK_HEADER_BYTES, end: await paddedEnd(file, chunk), bytes };
}

const writeInfoItem: WriteField = ({ riff }, values) =>
  riff ? [writeChunk(riff, Buffer.from(`${joinList(values)}\0`), 'LE')] : [];

async function rewriteInfoList(file: AudioFile, list: Chunk, edit: TagEdit): Promise<Buffer> {
  const items: TagItem[] = [];
  let end = list.start + 4;
  for (const chunk of await listChunks(file, { start: end, end: list.end }, 'LE')) {
    const content = await readWhole(file, chunk, 'INFO list');
    items.push({ name: chunk.id, text: ascii(content, 0, 32), bytes: writeChunk(chunk.id, content, 'LE') });
    end = chunk.end;
  }
  const rest = await file.readSpan({ start: end, end: list.end });
  if (end > list.end || rest.some((byte) => byte !== 0 && byte !== 0x20)) throw damaged('INFO list');
  return Buffer.concat([Buffer.from('INFO'), ...edit.apply('riff', items, writeInfoItem)]);
}

/** A chunk's new content: null to remove the chunk, and undefined to leave it. */
async function newContent(file: AudioFile, chunk: Chunk, edit: TagEdit): Promise<Buffer | null | undefined> {
  if (isId3Chunk(chunk)) {
    const tag = await rewriteId3v2(file, chunk, edit);
    return Buffer.concat([tag.bytes, await readWhole(file, { start: tag.end, end: chunk.end }, 'ID3 tag')]);
  }
  if (chunk.id === 'LIST' && ascii(await file.readSpan(chunk, 4), 0, 4) === 'INFO')
    return rewriteInfoList(file, chunk, edit);
  const field = AIFF_TEXT_IDS.includes(chunk.id) ? edit.fieldReplacing(chunk.id) : undefined;
  const values = field && edit.valuesOf(field);
  return values && (values.length > 0 ? Buffer.from(joinList(values)) : null);
}

/** WAV and AIFF: every field goes into an ID3 chunk, and the format's own text follows where the file has it. */
async function spliceChunks(
  file: AudioFile,
  start: number,
  edit: TagEdit,
  order: Order,
): Promise<FixedSplice[]> {
  const header = await readWhole(file, { start, end: start + FORM_HEADER_BYTES }, 'header');
  if (!/^(RIFF|FORM)/.test(ascii(header, 0, 4))) {
    throw new TagWriteRefusal('tags cannot be written to RF64 files. Edit it with another tagger');
  }
  const declaredEnd = start + CHUNK_HEADER_BYTES + header[`readUInt32${order}`](4);
  const listed = await listChunks(file, { start: start + FORM_HEADER_BYTES, end: file.size }, order);
  // Past the declared end, what looks like a chunk may be a tag of another kind.
  const chunks = listed.filter((chunk) => chunk.start <= declaredEnd || chunk.end <= file.size);
  const audio = chunks.find(({ id }) => id === 'data' || id === 'SSND');
  const last = chunks.at(-1);
  if (
    !audio ||
    !last ||
    last.end > file.size ||
    (audio === last && audio.end === audio.start && audio.end < file.size)
  )
    throw damaged('audio');

  const splices: FixedSplice[] = [];
  for (const chunk of chunks) {
    const content = await newContent(file, chunk, edit);
    if (content !== undefined) splices.push(await replaceChunk(file, chunk, content, order));
  }
  const end = await paddedEnd(file, last);
  const tag = chunks.some(isId3Chunk) ? Buffer.alloc(0) : newId3v2(edit);
  if (tag.length > 0) {
    const padding = Buffer.alloc(splices.at(-1)?.end === end ? 0 : (end - last.start) % 2);
    splices.push(
      insertion(end, Buffer.concat([padding, writeChunk(order === 'LE' ? 'id3 ' : 'ID3 ', tag, order)])),
    );
  }
  const size = uint32(end - start - CHUNK_HEADER_BYTES + growthOf(splices), order);
  return [
    { start: start + 4, end: start + 8, bytes: size },
    ...splices,
    ...(await rewriteTrailingTags(file, end, edit)),
  ];
}

export function spliceWav(file: AudioFile, start: number, edit: TagEdit): Promise<FixedSplice[]> {
  return spliceChunks(file, start, edit, 'LE');
}

export function spliceAiff(file: AudioFile, start: number, edit: TagEdit): Promise<FixedSplice[]> {
  return spliceChunks(file, start, edit, 'BE');
}
