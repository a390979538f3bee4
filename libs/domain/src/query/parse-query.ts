import { LedgerlineError } from '../errors';
import { cleanText } from '../text/text';
import { parseBoolean } from '../tracks/metadata';
import { isOfKind, QUERY_FIELDS, queryFieldNamed, WORD_FIELDS } from './fields';
import type { FieldOfKind, QueryField } from './fields';
import type { Comparison, Condition, SortTerm, TextMatching } from './query';

export const MAX_QUERY_LENGTH = 2000;
export const MAX_QUERY_TERMS = 50;

const TERM = /(-(?=\S))?(?:([a-z_]+)(:?[<>]=?|[:=]))?("(?:[^"\\]|\\.)*"|\S*)/giy;
const NUMBER = /^(\d{1,15}(?:\.\d{1,6})?)([km])?$/i;
const LOOSE: TextMatching = { whole: false, caseSensitive: false };

/** Reads what people type, such as `moon artist:"the band" year:1990..1999 -genre:live`. All terms must hold. */
export function parseQuery(query: string, matching: TextMatching = LOOSE): Condition {
  if (query.length > MAX_QUERY_LENGTH) {
    throw new LedgerlineError('too-large', `The query is longer than ${MAX_QUERY_LENGTH} characters.`);
  }
  const text = (cleanText(query) ?? '').replace(/\s/g, ' ');
  const terms: Condition[] = [];
  for (let at = 0; at < text.length;) {
    TERM.lastIndex = at;
    const [term = '', negated, name = '', operator = '', value = ''] = TERM.exec(text) ?? [];
    if (term !== '') {
      const field = queryFieldNamed(name);
      // A name that is no field is part of a word, as in the title "Re:Start".
      const condition =
        field && value !== ''
          ? fieldTerm(field, operator, unquote(value, at), matching)
          : wordTerm(name + operator + unquote(value, at), matching);
      terms.push(negated ? { kind: 'not', of: condition } : condition);
    }
    at += Math.max(term.length, 1);
  }
  if (terms.length > MAX_QUERY_TERMS) {
    throw new LedgerlineError('too-large', `The query has more than ${MAX_QUERY_TERMS} terms.`);
  }
  return { kind: 'all', of: terms };
}

/** Reads `artist,-year`, where a minus sorts downwards. */
export function parseSort(text: string): SortTerm[] {
  const terms = new Map<QueryField, SortTerm>();
  for (const name of text.split(/[\s,]+/).filter(Boolean)) {
    const field = queryFieldNamed(name.replace(/^-/, ''));
    if (!field)
      throw invalid(`Cannot sort by "${name}". Use any of: ${Object.keys(QUERY_FIELDS).join(', ')}.`);
    if (!terms.has(field)) terms.set(field, { field, descending: name.startsWith('-') });
  }
  return [...terms.values()];
}

function unquote(value: string, at: number): string {
  if (!value.startsWith('"')) return value;
  if (value.length < 2 || !value.endsWith('"')) {
    throw invalid(`The quote in the term at character ${at + 1} of the query is not closed.`);
  }
  return value.slice(1, -1).replace(/\\(["\\])/g, '$1');
}

function wordTerm(text: string, matching: TextMatching): Condition {
  return { kind: 'any', of: WORD_FIELDS.map((field) => ({ kind: 'text', field, text, ...matching })) };
}

function fieldTerm(field: QueryField, operator: string, value: string, matching: TextMatching): Condition {
  const comparison = (operator.replace(':', '') || '=') as Comparison;
  if (value === '' && comparison === '=') return { kind: 'blank', field };
  if (isOfKind(field, 'number')) return numberTerm(field, comparison, value);
  if (isOfKind(field, 'code')) {
    return { kind: 'code', field, comparison, code: field === 'codec' ? value.toLowerCase() : value };
  }
  if (comparison !== '=')
    throw invalid(`${field} cannot be compared with "${comparison}". Use ${field}:value.`);
  if (isOfKind(field, 'text')) {
    return { kind: 'text', field, text: value, ...matching, whole: matching.whole || operator === '=' };
  }
  const flag = parseBoolean(value);
  if (flag === undefined) throw invalid(`${field} takes true or false, not "${value}".`);
  return { kind: 'flag', field, value: flag };
}

function numberTerm(field: FieldOfKind<'number'>, comparison: Comparison, value: string): Condition {
  const compare = (how: Comparison, text: string): Condition => {
    const [, digits, unit] = NUMBER.exec(text) ?? [];
    if (!digits) throw invalid(`${field} takes a number or a range such as 1..9, not "${value}".`);
    const scale = unit === undefined ? 1 : unit.toLowerCase() === 'k' ? 1e3 : 1e6;
    return {
      kind: 'number',
      field,
      comparison: how,
      value: unit ? Math.round(Number(digits) * scale) : Number(digits),
    };
  };
  const [, from, to] = /^(.*?)\.\.(.*)$/.exec(value) ?? [];
  if (comparison !== '=' || (!from && !to)) return compare(comparison, value);
  return { kind: 'all', of: [...(from ? [compare('>=', from)] : []), ...(to ? [compare('<=', to)] : [])] };
}

function invalid(message: string): LedgerlineError {
  return new LedgerlineError('invalid', message);
}
