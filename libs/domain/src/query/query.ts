import type { FieldOfKind, QueryField } from './fields';

export interface TextMatching {
  /** The whole value, or one whole name of a list, rather than any part. */
  whole: boolean;
  /** Case and accents count. */
  caseSensitive: boolean;
}

export type Comparison = '=' | '<' | '<=' | '>' | '>=';

export type Condition =
  | { kind: 'all'; of: Condition[] }
  | { kind: 'any'; of: Condition[] }
  | { kind: 'not'; of: Condition }
  | ({ kind: 'text'; field: FieldOfKind<'text'>; text: string } & TextMatching)
  | { kind: 'code'; field: FieldOfKind<'code'>; comparison: Comparison; code: string }
  | { kind: 'number'; field: FieldOfKind<'number'>; comparison: Comparison; value: number }
  | { kind: 'flag'; field: FieldOfKind<'flag'>; value: boolean }
  | { kind: 'blank'; field: QueryField }
  | { kind: 'folder'; sourceId: string; path: string };

export interface SortTerm {
  field: QueryField;
  descending: boolean;
}
