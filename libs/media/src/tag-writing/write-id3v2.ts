import { joinList, type EditableField } from '@ledgerline/domain';
import type { AudioFile, Span } from '../reading/audio-file';
import { FRONT_COVER } from '../reading/extra-tags';
import { MACHINE_COMMENT } from '../tags/id3v2';
import {
  FRAME_FLAGS,
  FIELD_FRAME,
  FrameFields,
  keepsWorkAsItunes,
  ID3_ENCODING,
  ID3_HEADER_BYTES,
  MUSICBRAINZ_OWNER,
  openId3Tag,
  readFrameBody,
  recordingIdIn,
  TAG_FLAGS,
  toSyncSafe,
  VERSION_2_IDS,
} from '../tags/id3v2-frames';
import type { FrameSpan, Id3Tag } from '../tags/id3v2-frames';
import { damaged, readWhole, uint32, type FixedSplice } from './splice';
import type { TagEdit, TagItem, WriteField, WritePicture } from './tag-edit';

const NEW_TAG_VERSION = 4;
/** Room for other taggers, which write in place when they can. */
const NEW_TAG_PADDING = 1024;

/** Before ID3v2.4 the day and time of a date have frames of their own. They go with their year. */
const PARTS_OF_THE_DATE = ['TDAT', 'TIME'];

function frameHeader(version: number, id: string, size: number, flags = 0): Buffer {
  if (version === 2) return Buffer.concat([Buffer.from(id, 'latin1'), uint32(size, 'BE').subarray(1)]);
  const storedSize = uint32(version === 4 ? toSyncSafe(size) : size, 'BE');
  return Buffer.concat([Buffer.from(id, 'latin1'), storedSize, uint32(flags, 'BE').subarray(2)]);
}

/** A comment and a user-defined frame have a description before their text. */
function textBody(version: number, id: string, description: string, values: string[]): Buffer {
  // Older versions part values with a slash, which cannot be told from the one in AC/DC.
  const strings = [
    ...(id === 'COMM' || id === 'TXXX' ? [description] : []),
    ...(version === 4 ? values : [joinList(values)]),
  ];
  const isWide = version < 4 && /[^\n -~]/.test(strings.join(''));
  const encoding = version === 4 ? ID3_ENCODING.utf8 : isWide ? ID3_ENCODING.utf16 : ID3_ENCODING.latin1;
  const text = isWide
    ? Buffer.from(strings.map((one) => `\uFEFF${one}`).join('\0'), 'utf16le')
    : Buffer.from(strings.join('\0'));
  return Buffer.concat([Buffer.of(encoding), Buffer.from(id === 'COMM' ? 'eng' : ''), text]);
}

/** Undefined for a frame that ID3v2.2 is not known to have. */
function storedId(version: number, id: string): string | undefined {
  return version === 2 ? [...VERSION_2_IDS].find(([, later]) => later === id)?.[0] : id;
}

/** The frames for a work and a grouping, where they are not Picard's. */
const ITUNES_FRAMES: Partial<Record<EditableField, string>> = { work: 'TIT1', grouping: 'GRP1' };
const WORK_FIELDS = ['work', 'grouping', 'movement', 'movementNumber'] as const;

/** What `TIT1` means depends on the frames beside it, so a work and a grouping are written together, in the tag's own way. */
function editFrames(version: number, items: readonly TagItem[], given: TagEdit): Buffer[] {
  const edit = WORK_FIELDS.some((field) => given.edits(field))
    ? given.restating(['work', 'grouping'])
    : given;
  const hasMovement = edit.leaves('movement') || edit.leaves('movementNumber');
  const isItunes = edit.leaves('work')
    ? keepsWorkAsItunes(items.map(({ name }) => name)) && (hasMovement || edit.leaves('grouping'))
    : hasMovement;
  return edit.apply('id3', items, frameWriter(version, isItunes), pictureWriter(version));
}

function frameWriter(version: number, isItunes: boolean): WriteField {
  return ({ vorbis, id3, id3v23 = id3 }, texts, field) => {
    const own = (isItunes && ITUNES_FRAMES[field]) || (version === 4 ? id3 : id3v23);
    const values = own === 'TORY' ? texts.map((date) => date.slice(0, 4)) : texts;
    const name = own && storedId(version, own.slice(0, 4)) ? own : `TXXX:${vorbis}`;
    const id = name.slice(0, 4);
    const body =
      id === 'UFID'
        ? Buffer.from(`${MUSICBRAINZ_OWNER}\0${joinList(values)}`)
        : textBody(version, id, name.slice(5), values);
    return [Buffer.concat([frameHeader(version, storedId(version, id) ?? id, body.length), body])];
  };
}

function pictureWriter(version: number): WritePicture {
  return ({ mediaType, bytes }) => {
    const kind = version > 2 ? `${mediaType}\0` : mediaType === 'image/png' ? 'PNG' : 'JPG';
    const body = Buffer.concat([
      Buffer.of(ID3_ENCODING.latin1),
      Buffer.from(kind),
      Buffer.of(FRONT_COVER, 0),
      bytes,
    ]);
    return Buffer.concat([frameHeader(version, version > 2 ? 'APIC' : 'PIC', body.length), body]);
  };
}

/** The name that the reader knows a frame by. It is empty for a frame that is no field or picture. */
async function describeFrame(tag: Id3Tag, entry: FrameSpan): Promise<Omit<TagItem, 'bytes'>> {
  if (PARTS_OF_THE_DATE.includes(entry.id)) return { name: 'TYER' };
  if (entry.id === 'APIC') return { name: entry.id };
  if (!FIELD_FRAME.test(entry.id)) return { name: '' };
  const body = (await readFrameBody(tag, entry)) ?? Buffer.alloc(0);
  if (entry.id === 'UFID') return { name: recordingIdIn(body) === undefined ? '' : entry.id };
  const fields = new FrameFields(body);
  if (entry.id !== 'COMM')
    return { name: entry.id === 'TXXX' ? fields.text() : entry.id, text: fields.text() };
  fields.bytes(3);
  const description = fields.text();
  return { name: MACHINE_COMMENT.test(description) ? '' : description ? 'DESCRIBEDCOMMENT' : 'COMM' };
}

function wrap(version: number, body: Buffer, hasFooter: boolean): Buffer {
  const fields = Buffer.concat([
    Buffer.of(version, 0, hasFooter ? TAG_FLAGS.footer : 0),
    uint32(toSyncSafe(body.length), 'BE'),
  ]);
  return Buffer.concat([
    Buffer.from('ID3'),
    fields,
    body,
    ...(hasFooter ? [Buffer.from('3DI'), fields] : []),
  ]);
}

/** Rewrites the tag at the start of `room`, in its own version. Padding and any damaged part stay at its end. */
export async function rewriteId3v2(file: AudioFile, room: Span, edit: TagEdit): Promise<FixedSplice> {
  const tag = await openId3Tag(file, room.start);
  if (!tag || room.start + tag.header.length > room.end) throw damaged('ID3 tag');
  const { version, flags, length } = tag.header;
  const span = { start: room.start, end: room.start + length };
  await readWhole(file, span, 'ID3 tag');
  const hasFooter = version === 4 && (flags & TAG_FLAGS.footer) !== 0;
  const body = await tag.read(0, length - ID3_HEADER_BYTES * (hasFooter ? 2 : 1));
  // New frames are not unsynchronised, so the tag's flag moves to the old ones.
  const addedFlags = version === 4 && flags & TAG_FLAGS.unsynchronised ? FRAME_FLAGS.v4.unsynchronised : 0;

  const items: TagItem[] = [];
  let end = tag.framesAt;
  for (const entry of tag.entries.filter(({ at, size }) => at + size <= body.length)) {
    const { header, at, size } = entry;
    const kept =
      version === 4
        ? frameHeader(4, header.toString('latin1', 0, 4), size, header.readUInt16BE(8) | addedFlags)
        : header;
    end = at + size;
    items.push({
      ...(await describeFrame(tag, entry)),
      bytes: Buffer.concat([kept, body.subarray(at, end)]),
    });
  }
  const frames = editFrames(version, items, edit);
  return { ...span, bytes: wrap(version, Buffer.concat([...frames, body.subarray(end)]), hasFooter) };
}

/** Empty when the edit leaves nothing to put in a new tag. */
export function newId3v2(edit: TagEdit): Buffer {
  const filling = edit.forNewTag();
  if (!filling) return Buffer.alloc(0);
  const frames = editFrames(NEW_TAG_VERSION, [], filling);
  return wrap(NEW_TAG_VERSION, Buffer.concat([...frames, Buffer.alloc(NEW_TAG_PADDING)]), false);
}
