import { invalid } from '../errors';
import { cleanText } from '../text';

export const SHARE_KINDS = ['track', 'album', 'playlist'] as const;
export type ShareKind = (typeof SHARE_KINDS)[number];

/** `off`: an admin has turned links off. `unavailable`: its maker is disabled, or can play none of it. */
export const SHARE_STATUSES = ['active', 'expired', 'off', 'unavailable'] as const;
export type ShareStatus = (typeof SHARE_STATUSES)[number];

export const USUAL_SHARE_DAYS = 30;
export const MAX_SHARED_TRACKS = 1000;
const MAX_DESCRIPTION_LENGTH = 500;
const DAY_MS = 86_400_000;
const LAST_YEAR = 9999;

/** What a link leads to: one album, one playlist, or any number of tracks. */
export interface ShareSubject {
  kind: ShareKind;
  ids: string[];
}

export function parseShareSubject({ kind, ids }: ShareSubject): ShareSubject {
  if (ids.length === 0) throw invalid(`Name the ${kind} to share.`);
  if (kind !== 'track' && ids.length > 1) throw invalid(`A link leads to one ${kind}. Make a link for each.`);
  if (ids.length > MAX_SHARED_TRACKS) {
    throw invalid(`A link holds at most ${MAX_SHARED_TRACKS} tracks. Choose fewer.`);
  }
  return { kind, ids: ids.map((id) => cleanText(id) ?? '') };
}

export function daysAfter(time: Date, days: number): Date {
  return new Date(time.getTime() + days * DAY_MS);
}

export function parseShareExpiry(wanted: Date | undefined, now: Date): string {
  const time = wanted ?? daysAfter(now, USUAL_SHARE_DAYS);
  if (time > now && time.getUTCFullYear() <= LAST_YEAR) return time.toISOString();
  throw invalid(`A link must expire in the future, and by the year ${LAST_YEAR}. Choose another time.`);
}

export function parseShareDescription(given: string | null | undefined): string | null {
  const text = cleanText(given ?? '');
  if (text === null || text.length <= MAX_DESCRIPTION_LENGTH) return text;
  throw invalid(`A link's message has at most ${MAX_DESCRIPTION_LENGTH} characters. Shorten it.`);
}

export function shareStatus(
  { expiresAt, trackCount }: { expiresAt: string; trackCount: number },
  isSharingOn: boolean,
  now: Date,
): ShareStatus {
  if (expiresAt <= now.toISOString()) return 'expired';
  if (!isSharingOn) return 'off';
  return trackCount > 0 ? 'active' : 'unavailable';
}
