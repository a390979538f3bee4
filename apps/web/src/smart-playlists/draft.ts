import { allOf, formatSelection, parseSelection, sameData, type Condition } from '@ledgerline/domain';
import { DAY_SECONDS, operatorsOf, RULE_FIELDS, scaleOf, type RuleField } from './rule-fields';

/** One line of the editor. What its menus cannot say is kept as a `query`, in the language of search. */
export interface Rule {
  field: RuleField | 'query';
  /** The label of one of the field's operators. */
  operator: string;
  value: string;
}

export interface Group {
  match: 'all' | 'any' | 'none';
  parts: (Rule | Group)[];
}

export function newRule(field: Rule['field'] = 'genre'): Rule {
  return { field, operator: field === 'query' ? '' : (operatorsOf(field)[0]?.label ?? ''), value: '' };
}

export function groupOf(condition: Condition): Group {
  const part = partOf(condition);
  return 'parts' in part ? part : { match: 'all', parts: [part] };
}

function partOf(condition: Condition): Rule | Group {
  const inner = condition.kind === 'not' ? condition.of : condition;
  const text = formatSelection({ condition, sort: [] });
  const isOneWord = inner.kind === 'any' && !/^-?\(/.test(text) && inner.of.length > 1;
  const isNothing = inner.kind === 'any' && inner.of.length === 0;
  if (!isOneWord && !isNothing) {
    if (condition.kind === 'all' || condition.kind === 'any')
      return { match: condition.kind, parts: condition.of.map(partOf) };
    if (inner.kind === 'any') return { match: 'none', parts: inner.of.map(partOf) };
  }
  return ruleOf(condition, inner) ?? { field: 'query', operator: '', value: text || '()' };
}

/** The rule that builds exactly this condition, if there is one. */
function ruleOf(condition: Condition, inner: Condition): Rule | undefined {
  const name = 'field' in inner ? inner.field : inner.kind;
  if (!Object.hasOwn(RULE_FIELDS, name)) return undefined;
  const field = name as RuleField;
  const value = valueOf(inner, field);
  const operator = operatorsOf(field).find(
    (candidate) =>
      Boolean(candidate.input) === Boolean(value.trim()) &&
      sameData(candidate.build(value.trim()), condition),
  );
  return operator && { field, operator: operator.label, value };
}

function valueOf(condition: Condition, field: RuleField): string {
  switch (condition.kind) {
    case 'text':
      return condition.text;
    case 'keyword':
      return condition.keyword;
    case 'code':
      return condition.code;
    case 'number':
      return String(condition.value / scaleOf(field));
    case 'recent':
      return String(condition.seconds / DAY_SECONDS);
    case 'time':
      // A date field can hold only a whole day.
      return condition.at.length === 'YYYY-MM-DD'.length ? condition.at : '';
    default:
      return '';
  }
}

/** A rule that is not filled in yet is left out. Throws for a query that cannot be read. */
export function conditionOf({ match, parts }: Group): Condition {
  const of = parts.flatMap((part) => ('parts' in part ? conditionOf(part) : (conditionOfRule(part) ?? [])));
  if (match === 'all' || of.length === 0) return { kind: 'all', of };
  return match === 'any' ? { kind: 'any', of } : { kind: 'not', of: { kind: 'any', of } };
}

function conditionOfRule({ field, operator, value }: Rule): Condition | undefined {
  const text = value.trim();
  if (field === 'query') return text ? conditionOfWords(text) : undefined;
  const chosen = operatorsOf(field).find(({ label }) => label === operator);
  return chosen?.input && !text ? undefined : chosen?.build(text);
}

function conditionOfWords(text: string): Condition {
  const { condition, sort, limit } = parseSelection(text);
  if (sort.length === 0 && !limit) return unwrapped(condition);
  throw new Error(
    'Search words cannot hold sort: or limit: here. Set the order and the limit below the rules.',
  );
}

/** The parser makes a group even of one term, which would deepen the rule at every saving. */
function unwrapped(condition: Condition): Condition {
  return condition.kind === 'all' ? allOf(...condition.of) : condition;
}
