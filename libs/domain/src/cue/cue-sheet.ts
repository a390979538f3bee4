import { invalid, tooLarge } from '../errors';
import { cleanText } from '../text';
import type { CueTrack, FileTags, ReplayGain } from '../tracks/file-facts';
import { parseFieldValue } from '../tracks/metadata';

export const MAX_CUE_SHEET_BYTES = 1024 * 1024;
export const MAX_CUE_TRACKS = 999;
const LONGEST_LINE = 2000;
const MOST_FAULTS = 5;
const FRAMES_PER_SECOND = 75;

/** The tracks that begin in one audio file, in order. */
export interface CueFile {
  /** As the sheet spells it, with `/` between folders. */
  name: string;
  tracks: CueTrack[];
}

export interface CueSheet {
  files: CueFile[];
  /** What was passed over, each with its line. */
  faults: string[];
}

/** What is said of an album or of one track, by the command's name. */
type Statements = Map<string, string>;

interface Entry {
  line: number;
  number: number;
  album: Statements;
  own: Statements;
  /** The file is null if it holds data. */
  index?: { rank: number; start: number; file: CueFile | null };
}

const KEPT_STATEMENTS = new Set([
  ...[
    'TITLE',
    'PERFORMER',
    'SONGWRITER',
    'COMPOSER',
    'ISRC',
    'GENRE',
    'DATE',
    'COMMENT',
    'DISCNUMBER',
    'TOTALDISCS',
  ],
  ...['ALBUM_GAIN', 'ALBUM_PEAK', 'TRACK_GAIN', 'TRACK_PEAK'].map((name) => `REPLAYGAIN_${name}`),
]);
const FILE_TYPE = /\s(WAVE?|MP3|AIFF|FLAC|APE|WV|OGG|MP4|M4A|AAC|BINARY|MOTOROLA)$/i;
const DATA_FILE_TYPE = /^(BINARY|MOTOROLA)$/i;
const INDEX = /^(\d{1,2})\s+(\d{1,5}):(\d{1,2})(?::(\d{1,2})|(\.\d{1,3}))?$/;
/** Rippers write these where they know no name, and sign their work in a comment. */
const SAYS_NOTHING = /^(unknown (artist|title|album)$|ExactAudioCopy|CUERipper|X Lossless Decoder)/i;

export function isCueSheetName(name: string): boolean {
  return /.\.cue$/i.test(name);
}

export function checkCueSheetSize(bytes: number): void {
  if (bytes > MAX_CUE_SHEET_BYTES) throw tooLarge('It is over 1 MiB, too large for a CUE sheet. Replace it.');
}

/** Reads what it can. A track without a usable index is left out, so its audio stays with the one before. */
export function parseCueSheet(text: string): CueSheet {
  checkCueSheetSize(text.length);
  const files: CueFile[] = [];
  const entries: Entry[] = [];
  let album: Statements = new Map();
  let stated = album;
  // A sheet inside its audio file may name none.
  let file: CueFile | null = { name: '', tracks: [] };
  let entry: Entry | undefined;
  let trackCount = 0;

  for (const [at, line] of text.split(/\r\n|[\r\n]/).entries()) {
    const [command, rest] = splitWord(cleanText(line.slice(0, LONGEST_LINE).replaceAll('\t', ' ')) ?? '');
    if (command === 'FILE') {
      file = fileNamedBy(rest);
      stated = album = new Map(album);
    } else if (command === 'TRACK') {
      const [, number, mode = 'AUDIO'] = /^(\d{1,4})(?:\s+(\S+))?$/.exec(rest) ?? [];
      if (number !== undefined && ++trackCount > MAX_CUE_TRACKS)
        throw tooLarge(`It has more than ${MAX_CUE_TRACKS} tracks, too many for a CUE sheet. Split it.`);
      stated = new Map();
      const isAudio = number !== undefined && mode.toUpperCase() === 'AUDIO';
      entry = isAudio ? { line: at + 1, number: Number(number), album, own: stated } : undefined;
      if (entry) entries.push(entry);
    } else if (command === 'INDEX') {
      const index = parseIndex(rest);
      // A pregap may lie at the end of the file before, so the track belongs to the file of its index.
      if (entry && index && index.rank < (entry.index?.rank ?? Infinity)) entry.index = { ...index, file };
    } else {
      const [name, value] = command === 'REM' ? splitWord(rest) : [command, rest];
      const words = KEPT_STATEMENTS.has(name) ? cleanText(unquoted(value)) : null;
      if (words && !SAYS_NOTHING.test(words)) stated.set(name, words);
    }
  }
  if (trackCount === 0) throw invalid('It has no TRACK line, so it is not a CUE sheet. Replace it.');

  const faults: string[] = [];
  let previous: FileTags | undefined;
  for (const one of entries) {
    const { line, number, index } = one;
    if (index?.file === null) continue;
    if (!index || index.start <= (index.file.tracks.at(-1)?.start ?? -1)) {
      const fault = index ? 'does not begin after the one before' : 'has no INDEX with a time';
      if (faults.length < MOST_FAULTS) faults.push(`track ${number} on line ${line} ${fault}`);
      continue;
    }
    previous = tagsOf(one, previous);
    const replayGain = gainOf(one);
    if (index.file.tracks.length === 0) files.push(index.file);
    index.file.tracks.push({ start: index.start, tags: previous, ...(replayGain && { replayGain }) });
  }
  return { files, faults };
}

function splitWord(text: string): [word: string, rest: string] {
  const end = text.search(/\s/);
  return end < 0 ? [text.toUpperCase(), ''] : [text.slice(0, end).toUpperCase(), text.slice(end).trim()];
}

/** Nothing escapes a quotation mark inside a value, so only the outer ones count. */
function unquoted(text: string): string {
  return /^["“„]/.test(text) ? text.slice(1).replace(/["”“]$/, '') : text;
}

function fileNamedBy(text: string): CueFile | null {
  const [, quoted, typeAfterQuote] = /^["“](.*)["”]\s*(\w*)$/.exec(text) ?? [];
  const type = typeAfterQuote ?? FILE_TYPE.exec(text)?.[1] ?? '';
  const name = quoted ?? unquoted(text.replace(FILE_TYPE, '').trim());
  return DATA_FILE_TYPE.test(type) ? null : { name: name.replaceAll('\\', '/'), tracks: [] };
}

/** A track begins at index 1. Lacking that, its pregap or a later index has to do. */
function parseIndex(text: string): { rank: number; start: number } | null {
  const [, number, minutes, seconds, frames = 0, fraction = 0] = INDEX.exec(text) ?? [];
  if (number === undefined) return null;
  return {
    rank: Number(number) === 1 ? -1 : Number(number),
    start: Number(minutes) * 60 + Number(seconds) + Number(frames) / FRAMES_PER_SECOND + Number(fraction),
  };
}

function tagsOf({ number, album, own }: Entry, previous: FileTags | undefined): FileTags {
  const either = (name: string): string | undefined => own.get(name) ?? album.get(name);
  const composer = (of: Statements): string | undefined => of.get('COMPOSER') ?? of.get('SONGWRITER');
  // Some sheets count from 1 again in each file of an album.
  const before = previous?.album === album.get('TITLE') ? (previous?.trackNumber ?? 0) : 0;
  const given = {
    title: own.get('TITLE'),
    artist: either('PERFORMER'),
    album: album.get('TITLE'),
    albumArtist: album.get('PERFORMER'),
    composer: composer(own) ?? composer(album),
    genre: either('GENRE'),
    comment: either('COMMENT'),
    year: /\d{4}/.exec(either('DATE') ?? '')?.[0],
    trackNumber: Math.max(number, before + 1),
    isrc: own.get('ISRC')?.replace(/^0+$/, ''),
    discTotal: album.get('TOTALDISCS'),
    discNumber: /^\d+/.exec(either('DISCNUMBER') ?? '')?.[0],
  };
  const tags: Record<string, unknown> = {};
  for (const field of Object.keys(given) as (keyof typeof given)[]) {
    const parsed = parseFieldValue(field, given[field] ?? null);
    if (parsed.valid && parsed.value !== null) tags[field] = parsed.value;
  }
  return tags;
}

function gainOf({ album, own }: Entry): ReplayGain | undefined {
  const gains = Object.entries({
    albumGain: album.get('REPLAYGAIN_ALBUM_GAIN'),
    albumPeak: album.get('REPLAYGAIN_ALBUM_PEAK'),
    trackGain: own.get('REPLAYGAIN_TRACK_GAIN'),
    trackPeak: own.get('REPLAYGAIN_TRACK_PEAK'),
  })
    .map(([name, text = '']) => [name, parseFloat(text.replace(',', '.'))] as const)
    .filter(([, value]) => Math.abs(value) < 100);
  return gains.length > 0 ? Object.fromEntries(gains) : undefined;
}
