import { invalid } from '../../errors';
import type { XmlElement } from '../../text';
import { UNKNOWN_NAME, UNKNOWN_NAME_FIELDS } from '../../tracks/track';
import { allOf, mentionsField, negated, wordOf } from '../conditions';
import { isOfKind, isWordField, WORD_FIELDS, type QueryField } from '../fields';
import { formatSelection } from '../format-selection';
import type { Condition, Selection, SelectionLimit, SortTerm, TextCondition } from '../query';
import { periodOf } from '../time-zones';
import {
  CODEC_NAMES,
  escapeAsLocation,
  firstDayOf,
  IN_THOUSANDS,
  MEBIBYTE,
  nameOfValue,
  NUMBER_PROPS,
  SEARCH_FIELDS,
  SORT_KEYS,
  TEXT_PROPS,
  TIME_PROPS,
  TRACK_TYPE_NAMES,
} from './vocabulary';

/** Rules that must all hold, or undefined where Rhythmbox cannot say it. */
type Rules = XmlElement[] | undefined;
type OfKind<Kind> = Extract<Condition, { kind: Kind }>;

/**
 * An automatic `<playlist>` for Rhythmbox's `playlists.xml`, to which the caller adds the `name`.
 * A term that Rhythmbox cannot express is refused with a `LedgerlineError`.
 */
export function selectionToRhythmbox({ condition, sort, limit }: Selection): XmlElement {
  // Its editor opens only a query of this shape: the type, then one subquery.
  const [first, ...rest] = condition.kind === 'all' ? condition.of : [condition];
  const rules =
    first?.kind === 'code' && first.field === 'type'
      ? [...rulesOf(first, true), subquery(allOf(...rest))]
      : [
          ...(mentionsField(condition, ['type']) ? [] : [rule('equals', 'type', 'song')]),
          subquery(condition),
        ];
  const attributes = { type: 'automatic', ...limitAttributes(limit), ...sortAttributes(sort) };
  return { ...element('playlist', [element('conjunction', rules)]), attributes };
}

function limitAttributes(limit: SelectionLimit | undefined): Record<string, string> {
  if (!limit) return {};
  if (limit.unit !== 'bytes')
    return { [limit.unit === 'tracks' ? 'limit-count' : 'limit-time']: String(limit.value) };
  return { 'limit-size': String(Math.max(1, Math.floor((limit.value + 1) / MEBIBYTE) - 1)) };
}

/** Rhythmbox sorts by one key, and has its own tie-breaks. */
function sortAttributes([first]: readonly SortTerm[]): Record<string, string> {
  if (!first) return { 'sort-key': 'Artist', 'sort-direction': '0' };
  const nearest: Partial<Record<QueryField, QueryField>> = {
    year: 'date',
    path: 'location',
    trackNumber: 'album',
    albumArtist: 'artist',
  };
  const field = nearest[first.field] ?? first.field;
  const key = [...SORT_KEYS].find(([, fields]) => (fields[0] ?? 'location') === field)?.[0];
  if (!key) throw invalid(`Rhythmbox cannot sort by ${field}. Export the tracks as M3U instead.`);
  return { 'sort-key': key, 'sort-direction': first.descending ? '1' : '0' };
}

function subquery(condition: Condition): XmlElement {
  const rules = rulesOf(condition, true);
  const [only, second] = rules;
  return only?.name === 'subquery' && !second ? only : element('subquery', [element('conjunction', rules)]);
}

/** Rhythmbox has no "not" for a group, so a negation is carried down to the single rules. */
function rulesOf(condition: Condition, holds: boolean): XmlElement[] {
  if (condition.kind === 'not') return rulesOf(condition.of, !holds);
  if (condition.kind === 'word') {
    const { text } = condition;
    const of = WORD_FIELDS.map((field): Condition => ({
      kind: 'text',
      field,
      match: 'contains',
      text,
      folding: 'folded',
    }));
    return rulesOf({ kind: 'any', of }, holds);
  }
  if (condition.kind !== 'all' && condition.kind !== 'any') {
    const rules = leafRules(condition, holds);
    if (rules) return rules;
    const term = formatSelection({ condition: holds ? condition : negated(condition), sort: [] });
    throw invalid(`Rhythmbox has no rule like ${term}. Export the tracks as M3U instead.`);
  }
  const word = wordOf(condition, 'rhythmbox', SEARCH_FIELDS);
  if (holds && word !== undefined && !/\s/.test(word)) return [rule('like', 'search-match', word)];
  const parts = condition.of.map((part) => rulesOf(part, holds));
  return (condition.kind === 'all') === holds ? parts.flat() : oneOf(parts);
}

function oneOf(alternatives: readonly XmlElement[][]): XmlElement[] {
  if (alternatives.length === 0) return [rule('equals', 'location', '')];
  if (alternatives.some((rules) => rules.length === 0)) return [];
  const children = alternatives.flatMap((rules) => [element('disjunction', []), ...rules]).slice(1);
  return [element('subquery', [element('conjunction', children)])];
}

function leafRules(condition: Condition, holds: boolean): Rules {
  const equals = (prop: string | undefined, value: string | undefined, is = holds): Rules =>
    prop === undefined || value === undefined ? undefined : [rule(is ? 'equals' : 'not-equal', prop, value)];
  switch (condition.kind) {
    case 'text':
      return textRules(condition, holds);
    case 'number':
      return numberRules(condition, holds);
    case 'time':
      return timeRules(condition, holds);
    case 'keyword':
      return [rule(holds ? 'like' : 'not-like', 'keyword', condition.keyword)];
    case 'recent': {
      const prop = nameOfValue(TIME_PROPS, condition.field);
      return prop
        ? [rule(`current-time-${holds ? '' : 'not-'}within`, prop, String(condition.seconds))]
        : undefined;
    }
    case 'code':
      if (condition.comparison !== '=') return undefined;
      if (condition.field === 'status') return equals('hidden', condition.code === 'present' ? '0' : '1');
      if (condition.field === 'codec') return equals('media-type', nameOfValue(CODEC_NAMES, condition.code));
      return condition.field === 'type'
        ? equals('type', nameOfValue<string>(TRACK_TYPE_NAMES, condition.code))
        : undefined;
    case 'flag':
      return condition.field === 'lossless' ? equals('bitrate', '0', holds === condition.value) : undefined;
    case 'blank': {
      const { field } = condition;
      if (!isOfKind(field, 'text'))
        return equals(nameOfValue(new Map<string, QueryField>([...NUMBER_PROPS, ...TIME_PROPS]), field), '0');
      return equals(nameOfValue(TEXT_PROPS, field), UNKNOWN_NAME_FIELDS.includes(field) ? UNKNOWN_NAME : '');
    }
    default:
      return undefined;
  }
}

function textRules({ field, match, text, folding }: TextCondition, holds: boolean): Rules {
  const isPlace = field === 'location' || field === 'path';
  if (field === 'path' && match !== 'contains' && match !== 'suffix') return undefined;
  const prop = isPlace
    ? 'location'
    : `${nameOfValue(TEXT_PROPS, field)}${folding !== 'exact' && isWordField(field) ? '-folded' : ''}`;
  const scheme = text.startsWith('/') && (match === 'prefix' || match === 'equals') ? 'file://' : '';
  const value = isPlace ? scheme + escapeAsLocation(text) : text;
  if (match === 'prefix' || match === 'suffix') return holds ? [rule(match, prop, value)] : undefined;
  if (match === 'contains') return [rule(holds ? 'like' : 'not-like', prop, value)];
  return [rule(holds ? 'equals' : 'not-equal', prop, value)];
}

function numberRules({ field, comparison, value }: OfKind<'number'>, holds: boolean): Rules {
  const prop = nameOfValue(NUMBER_PROPS, field);
  if (!prop) return undefined;
  const isDecimal = field === 'rating' || field === 'bpm';
  const exact = IN_THOUSANDS.includes(field) ? value / 1000 : value;
  const bound = isDecimal ? exact : Math.floor(exact);
  const at = (operator: string): XmlElement =>
    rule(operator, prop, String(field === 'year' ? firstDayOf(bound) : bound));
  if (comparison === '=') return [at(holds ? 'equals' : 'not-equal')];

  const isUpperBound = comparison.startsWith('<') === holds;
  const takesBound = bound === exact ? comparison.endsWith('=') === holds : isUpperBound;
  const rules = [at(isUpperBound ? 'less' : 'greater'), ...(takesBound ? [] : [at('not-equal')])];
  if (field === 'playCount') return rules;
  // A blank passes no comparison here, and so every negated one. There it is 0.
  if (holds) return isUpperBound || bound === 0 ? [...rules, rule('not-equal', prop, '0')] : rules;
  return oneOf([rules, [rule('equals', prop, '0')]]);
}

function timeRules({ field, comparison, at, zone }: OfKind<'time'>, holds: boolean): Rules {
  const prop = nameOfValue(TIME_PROPS, field);
  if (!prop) return undefined;
  const [first, after] = periodOf(at, zone);
  const [start, end] = [Math.floor(first / 1000), Math.ceil(after / 1000) - 1];
  const spans = { '=': [start, end], '<': [1, start - 1], '<=': [1, end], '>': [end + 1], '>=': [start] };
  const [from = 1, to] = spans[comparison];
  const bound = (operator: string, value: number): XmlElement[] => [
    rule(operator, prop, String(Math.max(0, value))),
  ];
  if (holds) return [...bound('greater', Math.max(1, from)), ...(to === undefined ? [] : bound('less', to))];
  return oneOf([bound('less', from - 1), ...(to === undefined ? [] : [bound('greater', to + 1)])]);
}

function rule(name: string, prop: string, text: string): XmlElement {
  return { name, attributes: { prop }, children: [], text };
}

function element(name: string, children: XmlElement[]): XmlElement {
  return { name, attributes: {}, children, text: '' };
}
