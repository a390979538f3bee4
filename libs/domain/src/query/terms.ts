import { unique } from '../collections';
import { invalid } from '../errors';
import { parseBoolean } from '../tracks/metadata';
import { TRACK_TYPES } from '../tracks/track-types';
import { negated, wholeMatchOf } from './conditions';
import { isOfKind, isWordField, queryFieldNamed, WORD_FIELDS } from './fields';
import type { FieldOfKind, QueryField } from './fields';
import { MAX_RECENT_SECONDS, parseBytes, parseCount, parseSeconds, TIME_START } from './quantities';
import { COMPARISONS, FOLDINGS } from './query';
import type { Comparison, Condition, TextMatch, TextMatching } from './query';
import { timeZoneNamed, UTC, zoneOfTime } from './time-zones';
import type { Term } from './tokens';

const MATCH_OF_OPERATOR: Readonly<Record<string, TextMatch>> = {
  '==': 'equals',
  '^=': 'prefix',
  '$=': 'suffix',
};
const KNOWN_CODES: Partial<Record<QueryField, string[]>> = {
  type: Object.keys(TRACK_TYPES),
  category: unique(Object.values(TRACK_TYPES).map(({ category }) => category)),
};

/** What one word or `field:value` asks for. */
export function termCondition(term: Term, matching: TextMatching): Condition {
  const { name, operator, value } = term;
  if (operator === '!=') return negated(termCondition({ ...term, operator: '=' }, matching));
  if (name === 'folder') {
    const [sourceId = '', ...path] = value.split('/');
    if (sourceId === '')
      throw invalid("folder takes a source's id and a path under it. Try location^= instead.");
    return { kind: 'folder', sourceId, path: path.filter(Boolean).join('/') };
  }
  const field = queryFieldNamed(name);
  if (name === '' && !matching.whole && !matching.caseSensitive) return { kind: 'word', text: value };
  if (!field) return { kind: 'any', of: WORD_FIELDS.map((one) => textTerm(one, term, matching)) };

  const comparison = COMPARISONS.find((known) => known === (operator.replace(/^[:=]/, '') || '='));
  if (value === '' && comparison === '=' && term.variant === '') return { kind: 'blank', field };
  if (isOfKind(field, 'text') && (comparison ?? '=') === '=') return textTerm(field, term, matching);
  if (comparison && isOfKind(field, 'number')) return numberTerm(field, comparison, term);
  if (comparison && isOfKind(field, 'time')) return timeTerm(field, comparison, value, matching);
  if (comparison && isOfKind(field, 'code')) return codeTerm(field, comparison, value);
  if (comparison !== '=')
    throw invalid(`${field} cannot be compared with "${operator}". Use ${field}:value.`);
  if (isOfKind(field, 'flag')) {
    const flag = parseBoolean(value);
    if (flag === undefined) throw invalid(`${field} takes true or false, not "${value}".`);
    return { kind: 'flag', field, value: flag };
  }
  const exact = term.variant === '' ? matching.caseSensitive : term.variant === 'exact';
  return { kind: 'keyword', keyword: value, folding: exact ? 'exact' : 'folded' };
}

function textTerm(field: FieldOfKind<'text'>, term: Term, { whole, caseSensitive }: TextMatching): Condition {
  const folding = FOLDINGS.find((known) => known === term.variant) ?? (caseSensitive ? 'exact' : 'folded');
  if (folding === 'rhythmbox' && !isWordField(field)) throw invalid(`${field} has no rhythmbox folding.`);
  const match =
    MATCH_OF_OPERATOR[term.operator] ?? (whole || term.operator === '=' ? wholeMatchOf(field) : 'contains');
  return { kind: 'text', field, match, text: term.value, folding };
}

function codeTerm(field: FieldOfKind<'code'>, comparison: Comparison, value: string): Condition {
  const known = KNOWN_CODES[field];
  const code = known || field === 'codec' || field === 'status' ? value.toLowerCase() : value;
  if (known && !known.includes(code))
    throw invalid(`${field} is one of ${known.join(', ')}, not "${value}".`);
  return { kind: 'code', field, comparison, code };
}

function numberTerm(field: FieldOfKind<'number'>, comparison: Comparison, { name, value }: Term): Condition {
  return orRange(comparison, value, (how, text) => {
    if (name === 'duration' || name === 'time') return lengthTerm(how, text);
    const number = parseCount(text) ?? (field === 'size' ? parseBytes(text) : undefined);
    if (number === undefined)
      throw invalid(`${field} takes a number or a range such as 1..9, not "${value}".`);
    return { kind: 'number', field, comparison: how, value: number };
  });
}

/** A length is typed in whole seconds, so `3:30` covers every millisecond of that second. */
function lengthTerm(comparison: Comparison, text: string): Condition {
  const seconds = parseSeconds(/^\d+$/.test(text) ? `${text}s` : text);
  if (seconds === undefined)
    throw invalid(`duration takes a length such as 3:30, 90s or 5min, not "${text}".`);
  const bound = (how: Comparison, second: number): Condition => ({
    kind: 'number',
    field: 'durationMs',
    comparison: how,
    value: second * 1000,
  });
  if (comparison === '=') return { kind: 'all', of: [bound('>=', seconds), bound('<', seconds + 1)] };
  const takesNext = comparison === '<=' || comparison === '>';
  return bound(comparison.startsWith('<') ? '<' : '>=', takesNext ? seconds + 1 : seconds);
}

function timeTerm(
  field: FieldOfKind<'time'>,
  comparison: Comparison,
  value: string,
  { timeZone }: TextMatching,
): Condition {
  const seconds = comparison === '=' ? parseSeconds(value) : undefined;
  if (seconds !== undefined) return { kind: 'recent', field, seconds: Math.min(seconds, MAX_RECENT_SECONDS) };
  const [, times = value, named = timeZone] = /^(.*)@(.*)$/.exec(value) ?? [];
  return orRange(comparison, times, (how, text) => {
    const at = text.replace(/(:\d\d)Z$/, '$1');
    const zone = text.endsWith('Z') ? UTC : named === undefined ? undefined : timeZoneNamed(named);
    if (TIME_START.test(at)) return { kind: 'time', field, comparison: how, at, ...zoneOfTime(field, zone) };
    throw invalid(
      `${field} takes a date such as 2026-01, not "${value}". For the last week, use ${field}:7d.`,
    );
  });
}

function orRange(
  comparison: Comparison,
  value: string,
  compare: (how: Comparison, text: string) => Condition,
): Condition {
  const [, from, to] = /^(.*?)\.\.(.*)$/.exec(value) ?? [];
  if (comparison !== '=' || (!from && !to)) return compare(comparison, value);
  return { kind: 'all', of: [...(from ? [compare('>=', from)] : []), ...(to ? [compare('<=', to)] : [])] };
}
