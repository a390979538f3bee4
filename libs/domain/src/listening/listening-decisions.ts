import type { Reversal, StreamPast } from '../envelope';
import { invalid } from '../errors';
import { derivedId } from '../ids';
import { blankListening, evolveListening, laterTime, type Listening, type ListeningEvent } from './listening';

export const MAX_RATING = 5;
/** About 24 days, and the most that an integer column holds. */
export const MAX_RESUME_POSITION_MS = 2 ** 31 - 1;
const MAX_IMPORTED_PLAYS = 1_000_000_000;
/** How far ahead of ours a player's clock may be. */
const CLOCK_TOLERANCE_MS = 24 * 60 * 60 * 1000;

/** What another program knew of a track. */
export interface ImportedListening {
  trackId: string;
  rating?: number | null;
  playCount?: number | null;
  /** ISO 8601. */
  lastPlayedAt?: string | null;
  starredAt?: string | null;
}

/** A rating of 0 is no rating. */
export function decideRating(state: Listening, wanted: number | null): ListeningEvent[] {
  if (wanted !== null && !(wanted >= 0 && wanted <= MAX_RATING)) {
    throw invalid(`A rating is a number up to ${MAX_RATING}, or 0 to clear it.`);
  }
  const rating = roundRating(wanted);
  return rating === state.rating ? [] : [{ type: 'RatingChanged', data: { rating } }];
}

export function decideStar(state: Listening, starred: boolean, now: Date): ListeningEvent[] {
  if (starred === (state.starredAt !== null)) return [];
  return [{ type: 'StarChanged', data: { starredAt: starred ? now.toISOString() : null } }];
}

/** The start of a track is no position. */
export function parseResumePosition(wanted: number | null): number | null {
  if (wanted !== null && !(wanted >= 0 && wanted <= MAX_RESUME_POSITION_MS)) {
    throw invalid(`A position is from 0 to ${MAX_RESUME_POSITION_MS} milliseconds. Give 0 to clear it.`);
  }
  return Math.round(wanted ?? 0) || null;
}

/** Imported totals only grow, so neither a second import nor an older file changes anything. */
export function decideListeningImport(state: Listening, imported: ImportedListening): ListeningEvent[] {
  const events: ListeningEvent[] = [];
  const rating = roundRating(within(imported.rating, MAX_RATING));
  if (rating !== null && rating !== state.rating && !state.ratedHere) {
    events.push({ type: 'RatingChanged', data: { rating, imported: true } });
  }
  const starredAt = state.starredAt === null ? storableTime(imported.starredAt ?? '') : null;
  if (starredAt !== null) events.push({ type: 'StarChanged', data: { starredAt, imported: true } });
  const count = Math.max(state.importedPlays, Math.floor(within(imported.playCount, MAX_IMPORTED_PLAYS)));
  const lastPlayedAt = storableTime(imported.lastPlayedAt ?? '');
  if (count > state.importedPlays || laterTime(state.lastPlayedAt, lastPlayedAt) !== state.lastPlayedAt) {
    events.push({ type: 'PlaysImported', data: { count, lastPlayedAt } });
  }
  return events;
}

/** Whether the user took the star off here, so that imports leave it off. */
export function wasUnstarredHere(history: readonly ListeningEvent[]): boolean {
  const last = history.findLast((event) => event.type === 'StarChanged');
  return last?.data.starredAt === null && !last.data.imported;
}

export function parsePlayTime(text: string | undefined, now: Date): string {
  if (text === undefined) return now.toISOString();
  const time = isCalendarDay(text.slice(0, 10)) ? storableTime(text) : null;
  if (time !== null && Date.parse(time) <= now.getTime() + CLOCK_TOLERANCE_MS) return time;
  throw invalid(`${JSON.stringify(text)} is not a time in the past. Write it like 2024-05-01T20:15:00Z.`);
}

/** From milliseconds since 1970. Undefined where the clock that gave them cannot be right. */
export function playTimeOfClock(ms: number, now: Date): string | undefined {
  return ms >= 1 && ms <= now.getTime() + CLOCK_TOLERANCE_MS ? new Date(ms).toISOString() : undefined;
}

/** A play is known by who played what and when, so sending it again counts nothing. */
export function playId(userId: string, trackId: string, playedAt: string): string {
  return derivedId('play', userId, trackId, playedAt);
}

/** `Date` alone takes 31 February for a day in March, and a bare number for a year. */
function isCalendarDay(text: string): boolean {
  return storableTime(text)?.slice(0, 10) === text;
}

function roundRating(rating: number | null): number | null {
  return Math.round((rating ?? 0) * 100) / 100 || null;
}

function within(value: number | null | undefined, most: number): number {
  return Math.min(Math.max(value || 0, 0), most);
}

/** Times are compared as text, which holds only for years of four digits. */
function storableTime(text: string): string | null {
  const time = new Date(text);
  return time.getTime() > 0 && time.getUTCFullYear() <= 9999 ? time.toISOString() : null;
}

export type ListeningField = 'rating' | 'star' | 'plays';

/** Gives back the rating, the star and the imported plays that a batch replaced. */
export function undoListening(
  { current, history }: StreamPast<Listening, ListeningEvent>,
  batch: string,
  force: boolean,
): Reversal<ListeningEvent, ListeningField> {
  const stateAfter = (count: number): Listening =>
    history.slice(0, count).reduce(evolveListening, blankListening(current.userId, current.trackId));
  const before = stateAfter(history.findIndex((event) => event.batch === batch));
  const after = stateAfter(history.findLastIndex((event) => event.batch === batch) + 1);

  const isImportedStar = (event: (typeof history)[number]): boolean =>
    event.batch === batch && event.type === 'StarChanged' && event.data.imported === true;
  const events: ListeningEvent[] = [];
  const kept: ListeningField[] = [];
  const reverse = (
    field: ListeningField,
    read: (state: Listening) => unknown,
    event: ListeningEvent,
  ): void => {
    if (read(before) === read(after) || read(before) === read(current)) return;
    if (force || read(current) === read(after)) events.push(event);
    else kept.push(field);
  };
  reverse('rating', (state) => state.rating, {
    type: 'RatingChanged',
    data: { rating: before.rating, ...(!before.ratedHere && { imported: true }) },
  });
  reverse('star', (state) => state.starredAt !== null, {
    type: 'StarChanged',
    data: { starredAt: before.starredAt, ...(history.some(isImportedStar) && { imported: true }) },
  });
  if (history.some((event) => event.batch === batch && event.type === 'PlaysImported')) {
    const playedHere = history.flatMap((event) => (event.type === 'PlayRecorded' ? event.data.playedAt : []));
    const lastPlayedAt =
      current.lastPlayedAt === after.lastPlayedAt
        ? playedHere.reduce(laterTime, before.lastPlayedAt)
        : current.lastPlayedAt;
    const count = before.importedPlays;
    const event: ListeningEvent = { type: 'PlaysImported', data: { count, lastPlayedAt, undoes: batch } };
    if (count !== after.importedPlays) reverse('plays', (state) => state.importedPlays, event);
    else if (lastPlayedAt !== current.lastPlayedAt)
      events.push({ ...event, data: { ...event.data, count: current.importedPlays } });
  }
  return { events, kept };
}
