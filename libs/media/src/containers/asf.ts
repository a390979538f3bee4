import type { AudioFile, Span } from '../reading/audio-file';
import { ascii, uint64LE } from '../reading/bytes';
import { FRONT_COVER, type ExtraTags } from '../reading/extra-tags';
import { MAX_VALUES, TagBlock } from '../reading/tag-block';
import { decodeItems } from '../tags/music-metadata';
import type { Container } from './container';
import { parseWaveFormat } from './wav';

/** The first four bytes of each GUID, which are enough to tell them apart. */
const GUID = {
  fileProperties: 0x8cabdca1,
  streamProperties: 0xb7dc0791,
  audioStream: 0xf8699e40,
  description: 0x75b22633,
  extendedDescription: 0xd2d0a440,
  headerExtension: 0x5fbf03b5,
};
const TAG_OBJECTS = [GUID.description, GUID.extendedDescription, GUID.headerExtension];
const HEADER_BYTES = 30;
const OBJECT_HEADER_BYTES = 24;
const DATA_HEADER_BYTES = 50;

async function listObjects(file: AudioFile, header: Span): Promise<(Span & { guid: number })[]> {
  const objects = [];
  for (let at = header.start + HEADER_BYTES; at < header.end && objects.length < MAX_VALUES;) {
    const head = await file.read(at, OBJECT_HEADER_BYTES);
    if (head.length < OBJECT_HEADER_BYTES || uint64LE(head, 16) < OBJECT_HEADER_BYTES) break;
    const end = Math.min(at + uint64LE(head, 16), header.end);
    objects.push({ guid: head.readUInt32LE(0), start: at, end });
    at = end;
  }
  return objects;
}

function isPicture(value: unknown): value is { type: string; data: Uint8Array } {
  return typeof value === 'object' && value !== null && 'type' in value && 'data' in value;
}

/** music-metadata leaves a picture's description at the start of its data. */
function imageIn(data: Buffer): Buffer {
  return data.subarray(Math.max(0, ascii(data, 0, 1024).search(/\xff\xd8\xff|\x89PNG/)));
}

/** ffmpeg repeats fields under names of its own, which other taggers leave stale, so those come last. */
async function readTags(header: Buffer, objects: Buffer[], extras?: ExtraTags): Promise<TagBlock[]> {
  const wrap = (parts: Buffer[]): Buffer => {
    const bytes = Buffer.concat([header, ...parts]);
    bytes.writeBigUInt64LE(BigInt(bytes.length), 16);
    bytes.writeUInt32LE(parts.length, 24);
    return bytes;
  };
  const [standard, others] = [new TagBlock(), new TagBlock()];
  let indexOfTrack = NaN;
  for (const object of objects) {
    const isDescription = object.length >= 4 && object.readUInt32LE(0) === GUID.description;
    for (const { id, value } of await decodeItems([object], '.wma', wrap)) {
      if (typeof value === 'string' || typeof value === 'number') extras?.addText(id, String(value));
      else if (isPicture(value))
        extras?.addPicture(/front/i.test(value.type) ? FRONT_COVER : 0, imageIn(Buffer.from(value.data)));
      if (id === 'WM/Picture') standard.hasCover = true;
      else if (id === 'WM/Track') indexOfTrack = Number(value);
      else if (['string', 'number', 'boolean', 'bigint'].includes(typeof value)) {
        (isDescription || id.startsWith('WM/') ? standard : others).add(id, String(value));
      }
    }
  }
  // The older attribute counts from 0.
  if (indexOfTrack >= 0) others.add('TRACK', String(indexOfTrack + 1));
  return [standard, others];
}

export const asf: Container = {
  async read(file, start) {
    const header = await file.read(start, HEADER_BYTES);
    let audio, seconds;
    const tagObjects: Buffer[] = [];
    for (const object of await listObjects(file, { start, end: start + uint64LE(header, 16) })) {
      if (TAG_OBJECTS.includes(object.guid)) tagObjects.push(await file.readSpan(object));
      const fields = await file.readSpan(object, 128);
      if (object.guid === GUID.fileProperties)
        seconds = uint64LE(fields, 64) / 1e7 - uint64LE(fields, 80) / 1000;
      if (object.guid === GUID.streamProperties && fields.readUInt32LE(24) === GUID.audioStream) {
        audio ??= parseWaveFormat(fields.subarray(78));
      }
    }
    if (!audio) return null;
    return {
      audio: { ...audio, container: 'asf' },
      seconds,
      tags: await readTags(header, tagObjects, file.extras),
    };
  },

  async payload(file, start) {
    const data = start + uint64LE(await file.read(start, HEADER_BYTES), 16);
    const length = uint64LE(await file.read(data, OBJECT_HEADER_BYTES), 16);
    return [{ start: data + DATA_HEADER_BYTES, end: length > DATA_HEADER_BYTES ? data + length : file.size }];
  },
};
