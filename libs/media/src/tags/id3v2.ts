import { isAscii } from 'node:buffer';
import type { AudioFile } from '../reading/audio-file';
import { decodeText, untilNul } from '../reading/bytes';
import { decodeId3Frames } from './id3v2-decoding';
import { gatherId3Extras } from './id3v2-extras';
import { openId3Tag, readFrameBody, type Id3Frame } from './id3v2-frames';
import { isKnownTag, MAX_VALUES, TagBlock } from './tag-block';

const [LATIN_1, UTF_8] = [0, 3];
const MASTER_VOLUME = 1;

/** music-metadata would cut the brackets out of a genre such as `Rock (Live)`, so it is passed as plain text. */
const PLAIN_GENRE_ID = 'TGEN';

/** Comments that programs keep for themselves. */
export const MACHINE_COMMENT = /^(itun|songs-db|musicmatch|mediajukebox|media jukebox|cddb)/i;

function isWanted(id: string): boolean {
  return id === 'TXXX' || id === 'RVA2' || (/^(T|COMM)/.test(id) && isKnownTag(id));
}

function forLibrary({ id, body }: Id3Frame): Id3Frame {
  const text = body.subarray(1);
  const mayBeMislabelled = (body[0] === LATIN_1 || body[0] === UTF_8) && !isAscii(text);
  return {
    id: id === 'TCON' ? PLAIN_GENRE_ID : id,
    body: mayBeMislabelled ? Buffer.from(`\x03${decodeText(text)}`) : body,
  };
}

function isComment(value: unknown): value is { descriptor: string; text: string } {
  return typeof value === 'object' && value !== null && 'descriptor' in value && 'text' in value;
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
  const textFrames = frames.filter(({ id }) => id !== 'RVA2').map(forLibrary);
  for (const { id, value } of await decodeId3Frames(textFrames)) {
    if (typeof value === 'string') block.add(id === PLAIN_GENRE_ID ? 'TCON' : id, value);
    else if (isComment(value) && !MACHINE_COMMENT.test(value.descriptor)) {
      block.add(value.descriptor ? 'DESCRIBEDCOMMENT' : 'COMM', value.text);
    }
  }
  for (const { id, body } of frames) if (id === 'RVA2') addVolumeAdjustment(block, body);
  return block;
}
