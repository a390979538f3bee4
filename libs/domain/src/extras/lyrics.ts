import { cleanText, fold } from '../text';
import type { TimeSpan } from '../tracks/track';

export interface LyricLine {
  /** Null in lyrics that are not synchronised. */
  startMs: number | null;
  text: string;
}

export interface Lyrics {
  /** The audio file's tags, or an `.lrc` file beside it. */
  origin: 'tags' | 'file';
  /** Three letters, where the tag names one. */
  language: string | null;
  synced: boolean;
  lines: LyricLine[];
}

const MAX_LYRIC_LINES = 5000;
const MAX_LINE_LENGTH = 1000;
const LINE_TIME = /\s*\[(\d{1,3}):(\d{1,2})(?:[.:,](\d{1,3}))?\]/gy;
const WORD_TIME = /<\d{1,3}:\d{1,2}(?:[.:]\d{1,3})?>/g;
/** Not every `[name: value]` is a header: plain lyrics have `[Chorus: Both]`. */
const HEADER = /^\[(ar|al|ti|au|by|re|ve|la|id|lang|tool|length|offset|encoding|#):(.*)\]$/i;

/** Reads plain or LRC text, or tidies lines that came with their times. Null if there are no words. */
export function readLyrics(words: string | readonly LyricLine[]): Pick<Lyrics, 'synced' | 'lines'> | null {
  const all = (typeof words === 'string' ? parseLines(words) : words)
    .slice(0, MAX_LYRIC_LINES)
    .map(({ startMs, text }) => ({ startMs, text: cleanText(text.slice(0, MAX_LINE_LENGTH)) ?? '' }));
  const timed = all.filter(({ startMs }) => startMs !== null);
  if (timed.some(hasWords)) {
    return { synced: true, lines: timed.sort((a, b) => (a.startMs ?? 0) - (b.startMs ?? 0)) };
  }
  const lines = all.slice(all.findIndex(hasWords), all.findLastIndex(hasWords) + 1);
  return lines.length > 0
    ? { synced: false, lines: lines.map(({ text }) => ({ startMs: null, text })) }
    : null;
}

function hasWords({ text }: LyricLine): boolean {
  return text !== '';
}

function parseLines(words: string): LyricLine[] {
  const lines: LyricLine[] = [];
  let offsetMs = 0;
  for (const line of words.split(/\r\n?|\n/, MAX_LYRIC_LINES)) {
    const [, name, value = ''] = HEADER.exec(line.trim()) ?? [];
    if (name?.toLowerCase() === 'offset' && /^[+-]?\d{1,9}$/.test(value.trim())) offsetMs = Number(value);
    if (name !== undefined) continue;
    const times = [...line.matchAll(LINE_TIME)].slice(0, Math.max(0, MAX_LYRIC_LINES - lines.length));
    const text = line.replace(LINE_TIME, '').replace(WORD_TIME, '').slice(0, MAX_LINE_LENGTH);
    if (times.length === 0) lines.push({ startMs: null, text });
    for (const [, minutes, seconds, fraction = ''] of times) {
      const startMs = (Number(minutes) * 60 + Number(seconds)) * 1000 + Number(fraction.padEnd(3, '0'));
      lines.push({ startMs, text: text.replace(/ {2,}/g, ' ') });
    }
  }
  // A positive offset shows the words sooner.
  return lines.map(({ startMs, text }) => ({
    startMs: startMs === null ? null : Math.max(0, startMs - offsetMs),
    text,
  }));
}

/** `Song.lrc` and `Song.mp3.lrc` both belong to `Song.mp3`, in any case. */
export function isLyricsFileOf(audioName: string, name: string): boolean {
  const [audio, other] = [audioName.normalize().toLowerCase(), name.normalize().toLowerCase()];
  return other === `${audio.replace(/\.[^.]*$/, '')}.lrc` || other === `${audio}.lrc`;
}

/** Whether an `.lrc` file is named for one track of a CUE sheet: by its title, with or without its number. */
export function isLyricsFileOfPart(title: string, trackNumber: number | null, name: string): boolean {
  const [, stem] = /^(.*)\.lrc$/.exec(fold(name)) ?? [];
  const [, number, rest] = /^(\d{1,3})[-. ]+(.*)$/.exec(stem ?? '') ?? [];
  return stem === fold(title) || (Number(number) === trackNumber && rest === fold(title));
}

/** The lines of a whole file's lyrics that are sung in one part of it. Without times, none can be told. */
export function lyricsWithin(lyrics: Lyrics, { start, end }: TimeSpan): Lyrics[] {
  const [fromMs, toMs] = [Math.round(start * 1000), Math.round((end ?? Infinity) * 1000)];
  const lines = lyrics.lines.flatMap(({ startMs, text }) =>
    startMs !== null && startMs >= fromMs && startMs < toMs ? { startMs: startMs - fromMs, text } : [],
  );
  return lines.length > 0 ? [{ ...lyrics, lines }] : [];
}
