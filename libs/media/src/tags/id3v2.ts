import type { AudioFile } from '../reading/audio-file';
import { untilNul } from '../reading/bytes';
import { isKnownTag, MAX_VALUES, TagBlock } from '../reading/tag-block';
import { gatherId3Extras } from './id3v2-extras';
import {
  FIELD_FRAME,
  FrameFields,
  keepsWorkAsItunes,
  openId3Tag,
  readFrameBody,
  recordingIdIn,
  type Id3Frame,
} from './id3v2-frames';

const MASTER_VOLUME = 1;
const LANGUAGE_BYTES = 3;

/** Comments that programs keep for themselves. */
export const MACHINE_COMMENT = /^(itun|songs-db|musicmatch|mediajukebox|media jukebox|cddb)/i;

function isWanted(id: string): boolean {
  return id === 'TXXX' || id === 'RVA2' || (FIELD_FRAME.test(id) && isKnownTag(id));
}

/** In every version a NUL separates values, and a slash is part of a name. */
function addText(block: TagBlock, { id, body }: Id3Frame): void {
  if (id === 'UFID') return block.add(id, recordingIdIn(body) ?? '');
  const fields = new FrameFields(body);
  let name = id;
  if (id === 'TXXX') name = fields.text();
  if (id === 'COMM') {
    fields.bytes(LANGUAGE_BYTES);
    const description = fields.text();
    if (MACHINE_COMMENT.test(description)) return;
    if (description) name = 'DESCRIBEDCOMMENT';
  }
  for (let count = 0; count < MAX_VALUES && !fields.isAtEnd; count++) block.add(name, fields.text());
}

/** Some taggers keep ReplayGain in the relative volume frame. */
function addVolumeAdjustment(block: TagBlock, body: Buffer): void {
  const name = untilNul(body);
  const channel = body.subarray(name.length + 1);
  if (channel.length < 4 || channel[0] !== MASTER_VOLUME) return;
  const scope = name.toString().toLowerCase() === 'album' ? 'ALBUM' : 'TRACK';
  block.add(`REPLAYGAIN_${scope}_GAIN`, String(channel.readInt16BE(1) / 512));
  if (channel[3] === 16 && channel.length >= 6) {
    block.add(`REPLAYGAIN_${scope}_PEAK`, String(channel.readUInt16BE(4) / 32_768));
  }
}

export async function readId3v2(file: AudioFile, position: number): Promise<TagBlock> {
  const block = new TagBlock();
  const tag = await openId3Tag(file, position);
  if (!tag) return block;
  if (file.extras) await gatherId3Extras(tag, file.extras);
  block.hasCover = tag.entries.some(({ id, size }) => id === 'APIC' && size > 0);
  const frames: Id3Frame[] = [];
  for (const entry of tag.entries) {
    const body = isWanted(entry.id) && frames.length < MAX_VALUES && (await readFrameBody(tag, entry));
    if (body) frames.push({ id: entry.id, body });
  }
  for (const frame of frames) if (frame.id !== 'RVA2' && frame.id !== 'TIT1') addText(block, frame);
  for (const { id, body } of frames) {
    if (id !== 'TIT1') continue;
    const isWork = keepsWorkAsItunes([
      ...frames.map((frame) => frame.id),
      ...(block.fields.has('work') ? ['WORK'] : []),
    ]);
    addText(block, { id: isWork ? 'WORK' : id, body });
  }
  for (const { id, body } of frames) if (id === 'RVA2') addVolumeAdjustment(block, body);
  return block;
}
