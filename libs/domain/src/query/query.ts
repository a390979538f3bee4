import type { FieldOfKind, QueryField } from './fields';

// These shapes are stored in events, so they may grow but never change their meaning.

/**
 * What text is compared without. `folded`: case, accents and typographic variants. `exact`: nothing.
 * `rhythmbox`: case, accents and all punctuation, as in that player's smart playlists.
 */
export const FOLDINGS = ['folded', 'exact', 'rhythmbox'] as const;
export type Folding = (typeof FOLDINGS)[number];

/** `equals` is the whole field. `names` also takes one name of several joined by `; `. */
export const TEXT_MATCHES = ['contains', 'equals', 'names', 'prefix', 'suffix'] as const;
export type TextMatch = (typeof TEXT_MATCHES)[number];

export const COMPARISONS = ['=', '<', '<=', '>', '>='] as const;
export type Comparison = (typeof COMPARISONS)[number];

export interface TextCondition {
  kind: 'text';
  field: FieldOfKind<'text'>;
  match: TextMatch;
  text: string;
  folding: Folding;
}

/** A blank field is empty text and an unset flag. It passes no comparison of a code, number or time. */
export type Condition =
  | { kind: 'all'; of: Condition[] }
  | { kind: 'any'; of: Condition[] }
  | { kind: 'not'; of: Condition }
  | TextCondition
  /** A plain word or phrase, in any name or sort name of the track, whatever the punctuation of either. */
  | { kind: 'word'; text: string }
  | { kind: 'keyword'; keyword: string; folding: Exclude<Folding, 'rhythmbox'> }
  | { kind: 'code'; field: FieldOfKind<'code'>; comparison: Comparison; code: string }
  | { kind: 'number'; field: FieldOfKind<'number'>; comparison: Comparison; value: number }
  /** `at` is the start of an ISO time in `zone` or else UTC, and stands for that whole period: `2026-01` is all January. */
  | { kind: 'time'; field: FieldOfKind<'time'>; comparison: Comparison; at: string; zone?: string }
  | { kind: 'recent'; field: FieldOfKind<'time'>; seconds: number }
  | { kind: 'flag'; field: FieldOfKind<'flag'>; value: boolean }
  | { kind: 'blank'; field: QueryField }
  | { kind: 'folder'; sourceId: string; path: string };

export interface SortTerm {
  field: QueryField;
  descending: boolean;
  /** Ranks as that player does: by whole stars, beats, seconds and kilobits, and a location as a URI. */
  rules?: 'rhythmbox';
}

export const LIMIT_UNITS = ['tracks', 'bytes', 'seconds'] as const;

/** The sorted list ends before the first track that would pass the total. Lengths count in whole seconds. */
export interface SelectionLimit {
  unit: (typeof LIMIT_UNITS)[number];
  value: number;
}

/** Which tracks, in which order, and how many: a search, a smart playlist or what a device gets. */
export interface Selection {
  condition: Condition;
  /** Ties, and everything when this is empty, are in the library's order: artist, album, disc, track. */
  sort: SortTerm[];
  limit?: SelectionLimit;
}

/** How typed terms match where they do not say so themselves. */
export interface TextMatching {
  /** The whole value, or one whole name of a list, rather than any part. */
  whole: boolean;
  /** Case and accents count. */
  caseSensitive: boolean;
  /** Whose days a date means. By default this process's or browser's. */
  timeZone?: string;
}

/** Limits of the text form. */
export const MAX_QUERY_LENGTH = 2000;
export const MAX_QUERY_TERMS = 50;
export const MAX_QUERY_NESTING = 10;

/** Limits of a condition's tree, which any text within its own limits fits. */
export const MAX_CONDITION_DEPTH = 40;
export const MAX_CONDITION_NODES = 800;

/** Why an unchecked tree is too big, if it is. The work is bounded whatever the input. */
export function sizeFault(root: unknown): string | null {
  let level = [root];
  for (let [depth, count] = [1, 1]; level.length > 0; depth++) {
    if (depth > MAX_CONDITION_DEPTH) return `conditions are nested more than ${MAX_CONDITION_DEPTH} deep`;
    const groups = level.map(partsOf);
    count += groups.reduce((sum, parts) => sum + parts.length, 0);
    if (count > MAX_CONDITION_NODES) return `there are more than ${MAX_CONDITION_NODES} conditions`;
    level = groups.flat();
  }
  return null;
}

function partsOf(node: unknown): unknown[] {
  if (typeof node !== 'object' || node === null || !('of' in node)) return [];
  return Array.isArray(node.of) ? node.of : [node.of];
}
