import { invalid, tooLarge } from '../../errors';
import type { XmlElement } from '../../text';
import { UNKNOWN_NAME, UNKNOWN_NAME_FIELDS } from '../../tracks/track';
import { allOf, anyOf, foldAsRhythmbox, negated, textMatches } from '../conditions';
import { isWordField, type FieldOfKind } from '../fields';
import { MAX_RECENT_SECONDS } from '../quantities';
import { MAX_CONDITION_DEPTH } from '../query';
import type {
  Comparison,
  Condition,
  Selection,
  SelectionLimit,
  SortTerm,
  TextCondition,
  TextMatch,
} from '../query';
import { readSelection } from '../selection-schema';
import {
  CODEC_NAMES,
  IN_THOUSANDS,
  MEBIBYTE,
  NUMBER_PROPS,
  OWN_RANKING,
  SEARCH_FIELDS,
  SORT_KEYS,
  TEXT_PROPS,
  TIME_PROPS,
  TRACK_TYPE_NAMES,
  yearOfDay,
} from './vocabulary';

type MapPath = (path: string) => string;

const OPPOSITES = new Map([
  ['not-equal', 'equals'],
  ['not-like', 'like'],
  ['year-not-equal', 'equals'],
  ['current-time-not-within', 'current-time-within'],
]);
const MATCHES = new Map<string, TextMatch>([
  ['equals', 'equals'],
  ['like', 'contains'],
  ['prefix', 'prefix'],
  ['suffix', 'suffix'],
]);
const BOUNDS = new Map<string, Comparison>([
  ['equals', '='],
  ['like', '='],
  ['greater', '>='],
  ['less', '<='],
]);

/**
 * Reads an automatic `<playlist>` of Rhythmbox's `playlists.xml`. `mapPath` gives the new place of an
 * absolute path that a rule names. A rule that has no equal here is refused with a `LedgerlineError`.
 */
export function selectionFromRhythmbox(playlist: XmlElement, mapPath: MapPath = (path) => path): Selection {
  const limit = limitOf(playlist);
  return readSelection({
    condition: queryOf(playlist, mapPath, 0),
    sort: sortOf(playlist),
    ...(limit && { limit }),
  });
}

function sortOf({ attributes }: XmlElement): SortTerm[] {
  if (!attributes['sort-key']) return [];
  const descending = attributes['sort-direction'] === '1';
  return [...(SORT_KEYS.get(attributes['sort-key']) ?? []), 'location' as const].map((field) => ({
    field,
    descending,
    ...(OWN_RANKING.includes(field) && { rules: 'rhythmbox' }),
  }));
}

function limitOf({ attributes }: XmlElement): SelectionLimit | undefined {
  const whole = (name: string): number => Math.floor(Number(attributes[name])) || 0;
  const [count, size, time] = [
    whole('limit-count') || whole('limit'),
    whole('limit-size'),
    whole('limit-time'),
  ];
  if (count > 0) return { unit: 'tracks', value: count };
  // Rhythmbox rounds the total down to whole mebibytes before it compares.
  if (size > 0) return { unit: 'bytes', value: (size + 1) * MEBIBYTE - 1 };
  return time > 0 ? { unit: 'seconds', value: time } : undefined;
}

function queryOf(parent: XmlElement, mapPath: MapPath, depth: number): Condition {
  if (depth > MAX_CONDITION_DEPTH) {
    throw tooLarge(`The rules are nested more than ${MAX_CONDITION_DEPTH} deep.`);
  }
  const alternatives: Condition[][] = [[]];
  for (const child of parent.children.find(({ name }) => name === 'conjunction')?.children ?? []) {
    if (child.name === 'disjunction') alternatives.push([]);
    else if (child.name === 'subquery') alternatives.at(-1)?.push(queryOf(child, mapPath, depth + 1));
    else alternatives.at(-1)?.push(ruleOf(child, mapPath));
  }
  const filled = alternatives.filter((of) => of.length > 0);
  if (filled.length === 0) return allOf();
  // A list is not spread into arguments, as a damaged file can make it any length.
  const groups = filled.map((of): Condition => (of.length === 1 && of[0] ? of[0] : { kind: 'all', of }));
  return groups.length === 1 && groups[0] ? groups[0] : { kind: 'any', of: groups };
}

function ruleOf({ name, attributes, text }: XmlElement, mapPath: MapPath): Condition {
  const prop = attributes['prop'] ?? '';
  const operator = OPPOSITES.get(name) ?? name.replace(/^year-/, '');
  const condition = conditionOf(operator, prop, text, mapPath);
  if (condition) return OPPOSITES.has(name) ? negated(condition) : condition;
  const rule = JSON.stringify(`${prop} ${name} ${text}`.slice(0, 80));
  throw invalid(`The rule ${rule} has no equal in Ledgerline. Make this playlist anew.`);
}

function conditionOf(operator: string, prop: string, value: string, mapPath: MapPath): Condition | undefined {
  const [match, comparison] = [MATCHES.get(operator), BOUNDS.get(operator)];
  const textField = TEXT_PROPS.get(prop.replace(/-folded$/, ''));
  if (textField && match) {
    const folding = prop.endsWith('-folded') && isWordField(textField) ? 'rhythmbox' : 'exact';
    const text = (textField === 'location' ? pathOf(value, mapPath) : value).normalize('NFC');
    return orUnknown({ kind: 'text', field: textField, match, text, folding });
  }
  // Some locales write a decimal comma.
  const number = Math.max(0, Number(value.replace(',', '.')));
  const [numberField, timeField] = [NUMBER_PROPS.get(prop), TIME_PROPS.get(prop)];
  if (numberField && comparison)
    return numberRule(numberField, comparison, prop === 'date' ? yearOfDay(number) : number);
  if (timeField) return timeRule(timeField, operator, Math.min(Math.floor(number), MAX_RECENT_SECONDS));
  return comparison === '=' ? namedRule(prop, value) : undefined;
}

function namedRule(prop: string, value: string): Condition | undefined {
  const is = (field: FieldOfKind<'code'>, code?: string): Condition | undefined =>
    code === undefined ? undefined : { kind: 'code', field, comparison: '=', code };
  switch (prop) {
    case 'type':
      return is('type', TRACK_TYPE_NAMES.get(value.trim()));
    case 'media-type':
    case 'mimetype':
      return is('codec', CODEC_NAMES.get(value.trim()));
    case 'hidden':
      return is('status', Number(value) ? 'missing' : 'present');
    case 'keyword':
      return { kind: 'keyword', keyword: value.normalize('NFC'), folding: 'exact' };
    case 'search-match':
      return { kind: 'all', of: foldAsRhythmbox(value).split(/\s+/).filter(Boolean).map(searchWord) };
    default:
      return undefined;
  }
}

function searchWord(text: string): Condition {
  return anyOf(
    ...SEARCH_FIELDS.map((field) =>
      orUnknown({ kind: 'text', field, match: 'contains', text, folding: 'rhythmbox' }),
    ),
  );
}

/** A blank name here is the word "Unknown" there. */
function orUnknown(condition: TextCondition): Condition {
  const takesBlank = UNKNOWN_NAME_FIELDS.includes(condition.field) && textMatches(condition, UNKNOWN_NAME);
  return takesBlank ? anyOf(condition, { kind: 'blank', field: condition.field }) : condition;
}

/** A blank number here is 0 there, as is the bit rate of a lossless file. */
function numberRule(field: FieldOfKind<'number'>, comparison: Comparison, value: number): Condition {
  const is = (how: Comparison, bound: number): Condition => ({
    kind: 'number',
    field,
    comparison: how,
    value: bound,
  });
  const condition = IN_THOUSANDS.includes(field)
    ? allOf(
        ...(comparison === '<=' ? [] : [is('>=', value * 1000)]),
        ...(comparison === '>=' ? [] : [is('<', (value + 1) * 1000)]),
      )
    : is(comparison, value);
  if (field === 'playCount') return condition;
  const takesZero = comparison === '<=' || value === 0;
  const own = takesZero ? anyOf(condition, { kind: 'blank', field }) : condition;
  if (field !== 'bitrate') return own;
  return (takesZero ? anyOf : allOf)(own, { kind: 'flag', field: 'lossless', value: takesZero });
}

function timeRule(field: FieldOfKind<'time'>, operator: string, seconds: number): Condition | undefined {
  if (operator === 'current-time-within') return { kind: 'recent', field, seconds };
  const comparison = BOUNDS.get(operator);
  if (!comparison || Number.isNaN(seconds)) return undefined;
  const at = new Date(seconds * 1000).toISOString().slice(0, 19);
  const condition: Condition = { kind: 'time', field, comparison, at };
  return comparison === '<=' || seconds === 0 ? anyOf(condition, { kind: 'blank', field }) : condition;
}

function pathOf(location: string, mapPath: MapPath): string {
  const text = location.replace(/(%[0-9a-f]{2})+/gi, (escapes) => {
    try {
      return decodeURIComponent(escapes);
    } catch {
      return escapes;
    }
  });
  const path = text.replace(/^file:\/\//, '');
  return path.startsWith('/') ? mapPath(path) : path;
}
