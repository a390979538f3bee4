import type { AudioFile } from '../reading/audio-file';
import { ascii } from '../reading/bytes';
import { ID3_HEADER_BYTES, parseId3Header } from '../tags/id3v2-frames';
import { asf } from './asf';
import type { Container } from './container';
import { flac } from './flac';
import { monkeysAudio } from './monkeys-audio';
import { mp4 } from './mp4';
import { mpeg } from './mpeg';
import { findFrames, startsWithFrames } from './mpeg-frames';
import { musepack } from './musepack';
import { ogg } from './ogg';
import { aiff, dsdiff, dsf, matroska } from './other-containers';
import { wav } from './wav';
import { wavpack } from './wavpack';

/** Matched against the first bytes as Latin-1. Each asks for more than text would hold by chance. */
/* eslint-disable no-control-regex */
const SIGNATURES: [RegExp, Container][] = [
  [/^fLaC[\0\x80]\0\0/, flac],
  [/^OggS\0/, ogg],
  [/^[\0-\x08].{3}(ftyp|moov|mdat|free|wide|skip)/s, mp4],
  [/^(RIFF|RF64|BW64).{4}WAVE/s, wav],
  [/^FORM.{4}AIF[FC]/s, aiff],
  [/^\x30\x26\xb2\x75\x8e\x66\xcf\x11/, asf],
  [/^MAC[ F].[\x0c-\x1f]/s, monkeysAudio],
  [/^wvpk.{5}\x04/s, wavpack],
  [/^(MPCKSH|MP\+[\x07\x17])/, musepack],
  [/^DSD \x1c\0/, dsf],
  [/^FRM8\0/, dsdiff],
  [/^\x1a\x45\xdf\xa3/, matroska],
];
const LANDMARK = /fLaC[\0\x80]\0\0\x22|OggS\0\x02|ID3[\x02-\x04]\0.[\0-\x7f]{4}/s;
/* eslint-enable no-control-regex */

const FIRST_LOOK_BYTES = 4096;
/** How far junk may run before the audio. The short search spares most such files the long one. */
const JUNK_SEARCHES = [32 * 1024, 1024 * 1024];
const MAX_LEADING_TAGS = 16;

export interface Location {
  start: number;
  container?: Container;
}

/** The position of the first frames, tag or header after junk. */
async function searchPastJunk(file: AudioFile, start: number): Promise<number | null> {
  for (const length of JUNK_SEARCHES) {
    const bytes = await file.read(start, length);
    const afterPadding = bytes.findIndex((byte) => byte !== 0);
    if (afterPadding > 0 && containerAt(bytes.subarray(afterPadding))) return start + afterPadding;
    const frames = findFrames(bytes);
    const landmark = ascii(bytes, 0, frames < 0 ? length : frames).search(LANDMARK);
    if (landmark > 0 || frames >= 0) return start + (landmark > 0 ? landmark : frames);
    if (bytes.length < length) break;
  }
  return null;
}

function containerAt(bytes: Buffer): Container | undefined {
  if (startsWithFrames(bytes, 0)) return mpeg;
  const magic = ascii(bytes, 0, 12);
  return SIGNATURES.find(([signature]) => signature.test(magic))?.[1];
}

/** Finds the audio by its content, as a name can be wrong. Each ID3v2 tag on the way goes to `onTag` in turn. */
export async function locateAudio(
  file: AudioFile,
  onTag?: (position: number) => Promise<unknown>,
): Promise<Location> {
  let lastTag: number | undefined;
  let start = 0;
  for (let step = 0; step < MAX_LEADING_TAGS; step++) {
    const head = await file.read(start, FIRST_LOOK_BYTES);
    const tag = parseId3Header(head);
    if (tag) {
      await onTag?.(start);
      lastTag = start;
      start += tag.length;
      continue;
    }
    const container = containerAt(head);
    if (container) return { start, container };
    // A damaged tag may claim more room than it has, and the audio then starts inside it.
    const next =
      (await searchPastJunk(file, start)) ??
      (lastTag === undefined ? null : await searchPastJunk(file, lastTag + ID3_HEADER_BYTES));
    if (next === null) break;
    if (next === start) return { start, container: mpeg };
    start = next;
  }
  return { start };
}
