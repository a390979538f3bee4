import type { LyricLine } from '@ledgerline/domain';
import { MAX_READ_BYTES } from '../reading/audio-file';
import type { ExtraTags } from '../reading/extra-tags';
import { FrameFields, readFrameBody, recordingIdIn, type Id3Tag } from './id3v2-frames';

const TIMES_IN_MS = 2;
/** Other, lyrics and transcription; the rest are chords, events and the like. */
const SUNG_CONTENT = [0, 1, 2];

/** Karaoke files time each syllable, and mark where a line begins with a line break. */
function joinSyllables(parts: LyricLine[]): LyricLine[] {
  if (!parts.slice(1).some(({ text }) => /^[\r\n]/.test(text))) return parts;
  const lines: LyricLine[] = [];
  for (const part of parts) {
    const last = lines.at(-1);
    if (last && !/^[\r\n]/.test(part.text)) last.text += part.text;
    else lines.push(part);
  }
  return lines;
}

function addTimedLyrics(fields: FrameFields, extras: ExtraTags): void {
  const language = fields.bytes(3).toString('latin1');
  const [unit, content = -1] = fields.bytes(2);
  if (!SUNG_CONTENT.includes(content)) return;
  fields.text();
  const parts: LyricLine[] = [];
  while (!fields.isAtEnd) {
    const [text, time] = [fields.text(), fields.bytes(4)];
    if (time.length === 4) parts.push({ startMs: unit === TIMES_IN_MS ? time.readUInt32BE() : null, text });
  }
  extras.addLyrics(joinSyllables(parts), language);
}

function addPlainLyrics(fields: FrameFields, extras: ExtraTags): void {
  const language = fields.bytes(3).toString('latin1');
  fields.text();
  extras.addLyrics(fields.text(), language);
}

function addUserText(fields: FrameFields, extras: ExtraTags): void {
  const name = fields.text();
  while (!fields.isAtEnd) extras.addText(name, fields.text());
}

function addPicture(fields: FrameFields, extras: ExtraTags, version: number): void {
  if (version === 2) fields.bytes(3);
  else fields.narrowText();
  const [type = 0] = fields.bytes(1);
  fields.text();
  extras.addPicture(type, fields.bytes());
}

/** A POPM frame holds its owner's address, a rating of one byte, and perhaps a count of plays. */
function addPopularity(body: Buffer, extras: ExtraTags): void {
  const ratingAt = body.indexOf(0) + 1;
  if (ratingAt === 0) return;
  extras.addText('POPM', String(body[ratingAt] ?? 0));
  addCounter(body.subarray(ratingAt + 1), extras);
}

function addCounter(bytes: Buffer, extras: ExtraTags): void {
  if (bytes.length === 4) extras.addText('PLAYCOUNT', String(bytes.readUInt32BE()));
}

/** These do not begin with an encoding. */
const BINARY_FRAMES = new Map<string, typeof addCounter>([
  ['UFID', (body, extras) => extras.addText('MUSICBRAINZ_TRACKID', recordingIdIn(body) ?? '')],
  ['POPM', addPopularity],
  ['PCNT', addCounter],
]);

const TEXT_FRAMES = new Map([
  ['SYLT', addTimedLyrics],
  ['USLT', addPlainLyrics],
  ['TXXX', addUserText],
]);

export async function gatherId3Extras(tag: Id3Tag, extras: ExtraTags): Promise<void> {
  for (const entry of tag.entries) {
    const add = entry.id === 'APIC' && extras.wantsPicture ? addPicture : TEXT_FRAMES.get(entry.id);
    if (!add && !BINARY_FRAMES.has(entry.id)) continue;
    const body = await readFrameBody(tag, entry, entry.id === 'APIC' ? MAX_READ_BYTES : undefined);
    if (!body) continue;
    if (add) add(new FrameFields(body), extras, tag.header.version);
    else BINARY_FRAMES.get(entry.id)?.(body, extras);
  }
}
