import {
  TRACK_TYPES,
  escapeAsLocation,
  fold,
  foldBy,
  holdsWord,
  isOfKind,
  searchableText,
  WORD_FIELDS,
  isWithinAny,
  sortKey,
  textMatches,
} from '@ledgerline/domain';
import type { Comparison, Condition, QueryField, Selection, SortTerm } from '@ledgerline/domain';
import { SOURCE } from './seeded-tracks.fixture';
import type { Track } from './track-view';

const SORT_NAMES = ['titleSort', 'artistSort', 'albumSort', 'albumArtistSort', 'composerSort'] as const;

type Value = string | number | boolean | null;

/** What a selection means, said plainly and with no database. The tracks come in the library's order. */
export function evaluate({ condition, sort, limit }: Selection, tracks: readonly Track[]): Track[] {
  const sorted = tracks
    .filter((track) => holds(condition, track))
    .sort(
      (a, b) =>
        sort.map((term) => order(rank(a, term), rank(b, term)) * (term.descending ? -1 : 1)).find(Boolean) ??
        0,
    );
  let total = 0;
  return sorted.filter(({ size, durationMs }) => {
    const costs = { tracks: 1, bytes: size ?? 0, seconds: Math.floor((durationMs ?? 0) / 1000) };
    return !limit || (total += costs[limit.unit]) <= limit.value;
  });
}

function valueIn(track: Track, field: QueryField): Value {
  if (field === 'path') return track.location.slice(SOURCE.root.length + 1);
  if (field === 'category') return TRACK_TYPES[track.type].category;
  if (field === 'keyword') return track.keywords.map((keyword) => `${keyword}\u001f`).join('') || null;
  if (field === 'date' && track.year !== null)
    return track.date ?? `${String(track.year).padStart(4, '0')}-01-01`;
  return track[field];
}

function holds(condition: Condition, track: Track): boolean {
  const value = 'field' in condition ? valueIn(track, condition.field) : null;
  switch (condition.kind) {
    case 'all':
      return condition.of.every((part) => holds(part, track));
    case 'any':
      return condition.of.some((part) => holds(part, track));
    case 'not':
      return !holds(condition.of, track);
    case 'text':
      return textMatches(condition, String(value ?? ''));
    case 'word':
      return holdsWord(
        searchableText(
          [...WORD_FIELDS, ...SORT_NAMES, ...(['work', 'conductor'] as const)].map((field) => track[field]),
        ),
        condition.text,
      );
    case 'keyword':
      return track.keywords.some(
        (own) => foldBy(condition.folding, own) === foldBy(condition.folding, condition.keyword),
      );
    case 'code':
      return compare(value, condition.comparison, condition.code);
    case 'number':
      return compare(value, condition.comparison, condition.value);
    case 'time':
      return (
        value !== null &&
        compare(String(value).slice(0, condition.at.length), condition.comparison, condition.at)
      );
    case 'recent':
      return value !== null && Date.parse(String(value)) >= Date.now() - condition.seconds * 1000;
    case 'flag':
      return Boolean(value) === condition.value;
    case 'blank':
      return condition.field === 'playCount' || condition.field === 'starred' ? !value : value === null;
    case 'folder':
      return (
        track.sourceId === condition.sourceId &&
        isWithinAny(String(valueIn(track, 'path')), new Set([condition.path]))
      );
  }
}

function compare(value: Value, comparison: Comparison, bound: string | number): boolean {
  return value !== null && comparison.includes('<=>'.charAt(order(value, bound) + 1));
}

function order(a: Value, b: Value): number {
  if (typeof a === 'string' && typeof b === 'string') return Buffer.compare(Buffer.from(a), Buffer.from(b));
  return Math.sign(Number(a) - Number(b));
}

function rank(track: Track, { field, rules }: SortTerm): Value {
  const value = valueIn(track, field);
  if (rules === 'rhythmbox') {
    if (field === 'location') return escapeAsLocation(track.location);
    if (field === 'rating' || field === 'bpm') return Math.ceil(Number(value));
    if (field === 'bitrate' && track.lossless) return Number.MAX_VALUE;
    if (field === 'bitrate' || field === 'durationMs') return Math.floor(Number(value) / 1000);
  }
  if (field === 'discNumber') return value || 1;
  if (field === 'location' || field === 'path' || field === 'keyword') return fold(String(value ?? ''));
  if (['artist', 'album', 'genre', 'composer'].includes(field)) return sortKey(String(value ?? 'Unknown'));
  if (isOfKind(field, 'text')) return sortKey(String(value ?? ''));
  return value ?? (isOfKind(field, 'code') || isOfKind(field, 'time') ? '' : 0);
}
