import {
  EDITABLE_FIELDS,
  isOfKind,
  negated,
  recordOf,
  TRACK_FIELDS,
  wholeMatchOf,
  zoneOfTime,
} from '@ledgerline/domain';
import type { Comparison, Condition, FieldOfKind, QueryField, TextMatch } from '@ledgerline/domain';

/** The fields that the editor offers. A number is typed in `unit`, which is `scale` of the field's own. */
export const RULE_FIELDS = {
  ...recordOf(EDITABLE_FIELDS, (field) => ({ label: TRACK_FIELDS[field].label })),
  rating: { label: 'Rating', unit: 'of 5' },
  starred: { label: 'Starred' },
  playCount: { label: 'Plays' },
  lastPlayedAt: { label: 'Last played' },
  addedAt: { label: 'Added' },
  durationMs: { label: 'Length', unit: 'minutes', scale: 60_000 },
  keyword: { label: 'Keyword' },
  path: { label: 'File path' },
  bpm: { label: 'Tempo', unit: 'bpm' },
  trackNumber: { label: 'Track number' },
  lossless: { label: 'Lossless' },
  codec: { label: 'Format' },
  bitrate: { label: 'Bit rate', unit: 'kbit/s', scale: 1000 },
} as const satisfies Partial<Record<QueryField, { label: string; unit?: string; scale?: number }>>;

export type RuleField = keyof typeof RULE_FIELDS;

export interface Operator {
  label: string;
  /** What must be typed beside it, if anything. */
  input?: { type: 'text' | 'number' | 'date'; unit?: string };
  build(value: string): Condition;
}

export const DAY_SECONDS = 86_400;

export function scaleOf(field: RuleField): number {
  const described = RULE_FIELDS[field];
  return 'scale' in described ? described.scale : 1;
}

function withOpposite(operator: Operator, label: string): Operator[] {
  return [operator, { ...operator, label, build: (value) => negated(operator.build(value)) }];
}

function blank(field: RuleField, label = 'is blank', opposite = 'is not blank'): Operator[] {
  return withOpposite({ label, build: () => ({ kind: 'blank', field }) }, opposite);
}

function textOperators(field: RuleField & FieldOfKind<'text'>): Operator[] {
  const matching = (label: string, match: TextMatch): Operator => ({
    label,
    input: { type: 'text' },
    build: (text) => ({ kind: 'text', field, match, text, folding: 'folded' }),
  });
  return [
    ...withOpposite(matching('contains', 'contains'), 'does not contain'),
    ...withOpposite(matching('is', wholeMatchOf(field)), 'is not'),
    matching('starts with', 'prefix'),
    matching('ends with', 'suffix'),
    ...blank(field),
  ];
}

function numberOperators(field: RuleField & FieldOfKind<'number'>): Operator[] {
  const described = RULE_FIELDS[field];
  const scaled = (value: string): number =>
    scaleOf(field) === 1 ? Number(value) : Math.round(Number(value) * scaleOf(field));
  const comparing = (label: string, comparison: Comparison): Operator => ({
    label,
    input: { type: 'number', unit: 'unit' in described ? described.unit : undefined },
    build: (value) => ({ kind: 'number', field, comparison, value: scaled(value) }),
  });
  return [
    comparing('is at least', '>='),
    comparing('is at most', '<='),
    ...withOpposite(comparing('is', '='), 'is not'),
    comparing('is more than', '>'),
    comparing('is less than', '<'),
    ...blank(field),
  ];
}

function timeOperators(field: RuleField & FieldOfKind<'time'>): Operator[] {
  const recent: Operator = {
    label: 'is in the last',
    input: { type: 'number', unit: 'days' },
    build: (days) => ({ kind: 'recent', field, seconds: Math.round(Number(days) * DAY_SECONDS) }),
  };
  const comparing = (label: string, comparison: Comparison): Operator => ({
    label,
    input: { type: 'date' },
    build: (at) => ({ kind: 'time', field, comparison, at, ...zoneOfTime(field) }),
  });
  return [
    ...withOpposite(recent, 'is not in the last'),
    comparing('is before', '<'),
    comparing('is after', '>'),
    ...(field === 'lastPlayedAt' ? blank(field, 'is never', 'is at any time') : []),
  ];
}

export function operatorsOf(field: RuleField): Operator[] {
  const input = { type: 'text' } as const;
  if (isOfKind(field, 'text')) return textOperators(field);
  if (isOfKind(field, 'number')) return numberOperators(field);
  if (isOfKind(field, 'time')) return timeOperators(field);
  if (isOfKind(field, 'flag')) {
    return [true, false].map((value) => ({
      label: value ? 'yes' : 'no',
      build: () => ({ kind: 'flag', field, value }),
    }));
  }
  const build: Operator['build'] = (text) =>
    field === 'keyword'
      ? { kind: 'keyword', keyword: text, folding: 'folded' }
      : { kind: 'code', field, comparison: '=', code: text.toLowerCase() };
  return withOpposite({ label: 'is', input, build }, 'is not');
}
