import { joinList } from '@ledgerline/domain';
import type { AudioFile, Span } from '../reading/audio-file';
import { ascii } from '../reading/bytes';
import { genreNumber, NO_GENRE } from '../tags/music-metadata';
import { APE_FOOTER_BYTES, apeItems, findTrailers, ID3V1_TEXT } from '../tags/trailing-tags';
import { pictureFileName } from './picture';
import { damaged, insertion, readWhole, uint32, type FixedSplice } from './splice';
import type { TagEdit, TagItem, WriteField, WritePicture } from './tag-edit';
import { rewriteId3v2 } from './write-id3v2';

const APE_VERSION = 2000;
const APE_FLAGS = { header: 0xa0000000, footer: 0x80000000 };
const APE_KINDS = { text: 0, binary: 2 };
const ID3V1 = { trackMark: 125, track: 126, genre: 127 };

function apeItem(name: string, kind: number, value: Buffer): Buffer {
  return Buffer.concat([uint32(value.length, 'LE'), uint32(kind, 'LE'), Buffer.from(`${name}\0`), value]);
}

const writeApeItem: WriteField = ({ vorbis, ape = vorbis }, values) => [
  apeItem(ape, APE_KINDS.text, Buffer.from(values.join('\0'))),
];

const writeApeCover: WritePicture = (picture) =>
  apeItem(
    'Cover Art (Front)',
    APE_KINDS.binary,
    Buffer.concat([Buffer.from(`${pictureFileName(picture)}\0`), picture.bytes]),
  );

function apeTag(items: Buffer[]): Buffer {
  const body = Buffer.concat(items);
  if (items.length === 0) return body;
  const edge = (flags: number): Buffer[] => [
    Buffer.from('APETAGEX'),
    ...[APE_VERSION, body.length + APE_FOOTER_BYTES, items.length, flags, 0, 0].map((value) =>
      uint32(value, 'LE'),
    ),
  ];
  return Buffer.concat([...edge(APE_FLAGS.header), body, ...edge(APE_FLAGS.footer)]);
}

async function rewriteApe(file: AudioFile, tag: Span, edit: TagEdit, holdsCover: boolean): Promise<Buffer> {
  const whole = await readWhole(file, tag, 'APE tag');
  const part = ({ start, end }: Span): Buffer => whole.subarray(start - tag.start, end - tag.start);
  const items: TagItem[] = [];
  let end = tag.start + (ascii(whole, 0, 8) === 'APETAGEX' ? APE_FOOTER_BYTES : 0);
  for await (const item of apeItems(file, tag)) {
    items.push({ name: item.name, text: ascii(part(item.value), 0, 32), bytes: part(item) });
    end = item.end;
  }
  if (part({ start: end, end: tag.end - APE_FOOTER_BYTES }).some((byte) => byte !== 0))
    throw damaged('APE tag');
  return apeTag(edit.apply('ape', items, writeApeItem, holdsCover ? writeApeCover : undefined));
}

/** ID3v1 gets as much as it can hold. The tag before it has the whole value. */
async function rewriteId3v1(stored: Buffer, edit: TagEdit): Promise<Buffer> {
  const tag = Buffer.from(stored);
  const oldTrack = tag[ID3V1.trackMark] === 0 ? (tag[ID3V1.track] ?? 0) : 0;
  for (const [field, start, end] of ID3V1_TEXT) {
    const values = edit.valuesOf(field);
    if (values)
      tag
        .fill(0, start, end)
        .write(joinList(values).replace(/[^ -\xff]/gu, '?'), start, end - start, 'latin1');
  }
  const { trackNumber } = edit.changes;
  const track = trackNumber === undefined ? oldTrack : (trackNumber ?? 0);
  if (oldTrack > 0 || (track > 0 && track <= 0xff)) tag.set([0, track <= 0xff ? track : 0], ID3V1.trackMark);
  const genres = edit.valuesOf('genre');
  // The zero of an empty tag would turn into Blues once the tag holds anything.
  if (genres || stored.subarray(3).every((byte) => byte === 0)) {
    tag[ID3V1.genre] = genres?.[0] === undefined ? NO_GENRE : await genreNumber(genres[0]);
  }
  return tag;
}

/** Brings the tags after the audio into line. With `needsApe`, a file that has no APE tag gets one. */
export async function rewriteTrailingTags(
  file: AudioFile,
  audioStart: number,
  edit: TagEdit,
  needsApe = false,
): Promise<FixedSplice[]> {
  const { trailers, end } = await findTrailers(file, audioStart);
  const splices: FixedSplice[] = [];
  for (const { kind, ...span } of trailers) {
    if (kind === 'id3v2') splices.push(await rewriteId3v2(file, span, edit));
    if (kind === 'ape') splices.push({ ...span, bytes: await rewriteApe(file, span, edit, needsApe) });
    if (kind === 'id3v1')
      splices.push({ ...span, bytes: await rewriteId3v1(await readWhole(file, span, 'ID3 tag'), edit) });
  }
  if (needsApe && !trailers.some(({ kind }) => kind === 'ape')) {
    splices.push(
      insertion(end, apeTag(edit.forNewTag()?.apply('ape', [], writeApeItem, writeApeCover) ?? [])),
    );
  }
  return splices;
}
