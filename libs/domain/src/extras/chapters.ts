import { cleanText } from '../text';

export const MAX_CHAPTERS = 1000;
const LONGEST_TITLE = 500;

export interface Chapter {
  title: string;
  startMs: number;
  /** Null for the last one of a file whose length is unknown. */
  endMs: number | null;
}

/** A chapter as a file gives it. */
export interface ChapterMark {
  startMs: number;
  title?: string;
}

/** In order, each lasting until the next. Marks outside the audio, and a second at one time, are left out. */
export function chaptersOf(marks: readonly ChapterMark[], durationMs: number | null): Chapter[] {
  const inOrder = marks
    .map(({ startMs, title }) => ({ startMs: Math.round(startMs), title }))
    .filter(({ startMs }) => startMs >= 0 && startMs < (durationMs ?? 2 ** 31))
    .sort((a, b) => a.startMs - b.startMs)
    .filter(({ startMs }, at, all) => startMs !== all[at - 1]?.startMs)
    .slice(0, MAX_CHAPTERS);
  return inOrder.map(({ startMs, title = '' }, at) => ({
    title: cleanText(title.slice(0, LONGEST_TITLE).replace(/\s+/g, ' ')) ?? `Chapter ${at + 1}`,
    startMs,
    endMs: inOrder[at + 1]?.startMs ?? durationMs,
  }));
}
