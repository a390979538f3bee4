import { hasName, MAX_QUERY_LENGTH, tooLarge, type Comparison, type Condition } from '@ledgerline/domain';
import type { TrackFilter } from '@ledgerline/library';

const MOST_WORDS = 32;

/** The songs that meet every condition given. */
export function matching(...conditions: (Condition | undefined)[]): TrackFilter {
  const of = conditions.filter((condition) => condition !== undefined);
  return { selection: { condition: { kind: 'all', of }, sort: [] } };
}

export function named(field: 'title' | 'artist' | 'genre', text: string | undefined): Condition | undefined {
  return text === undefined ? undefined : hasName(field, text);
}

export function inSource(code: string | undefined): Condition | undefined {
  return code === undefined ? undefined : { kind: 'code', field: 'sourceId', comparison: '=', code };
}

export function year(comparison: Comparison, value: number | undefined): Condition | undefined {
  return value === undefined ? undefined : { kind: 'number', field: 'year', comparison, value };
}

export function holding(text: string): Condition {
  return { kind: 'word', text };
}

/** Apps send what was typed, perhaps in quotes or with a star at the end. None of it is query syntax here. */
export function wordsOf(query: string): string[] {
  const words = query
    .split(/[\s"]+/)
    .map((word) => word.replace(/^\*|\*$/g, ''))
    .filter((word) => word !== '');
  if (query.length <= MAX_QUERY_LENGTH && words.length <= MOST_WORDS) return words;
  throw tooLarge(`A search has at most ${MOST_WORDS} words and ${MAX_QUERY_LENGTH} characters. Shorten it.`);
}
