import { invalid } from '../errors';
import { cleanText, fold } from '../text';
import type { TrackState } from './track';
import type { TrackEvent } from './track-events';

export const MAX_KEYWORD_LENGTH = 100;

export interface KeywordChange {
  add?: readonly string[];
  remove?: readonly string[];
}

/** Refuses what a person typed if it cannot be a keyword. */
export function checkKeywords(keywords: readonly string[]): void {
  const bad = keywords.find((keyword) => tidy(keyword) === null);
  if (bad === undefined) return;
  throw invalid(
    `A keyword has 1 to ${MAX_KEYWORD_LENGTH} characters, and one given is ${cleanText(bad) ? 'longer' : 'blank'}. Correct it.`,
  );
}

/** Keywords that differ only in case or accents are one keyword. What cannot be a keyword is passed over. */
export function decideKeywords(
  track: Pick<TrackState, 'keywords'>,
  { add = [], remove = [] }: KeywordChange,
): TrackEvent[] {
  const current = track.keywords ?? [];
  const unwanted = new Set(remove.map(fold));
  const removed = current.filter((keyword) => unwanted.has(fold(keyword)));
  const present = new Set(current.map(fold).filter((folded) => !unwanted.has(folded)));
  const added: string[] = [];
  for (const keyword of add.map(tidy)) {
    if (keyword === null || present.has(fold(keyword))) continue;
    present.add(fold(keyword));
    added.push(keyword);
  }
  const changed = added.length !== removed.length || added.some((keyword) => !removed.includes(keyword));
  return changed ? [{ type: 'KeywordsChanged', data: { added, removed } }] : [];
}

function tidy(keyword: string): string | null {
  const text = cleanText(keyword.replace(/[\s\p{Cc}]+/gu, ' '));
  return text !== null && fold(text) !== '' && text.length <= MAX_KEYWORD_LENGTH ? text : null;
}
