import { wholeMatchOf, wordOf } from './conditions';
import { ANY_FIELD } from './fields';
import { formatLimit, formatSeconds } from './quantities';
import type { Comparison, Condition, Selection, SortTerm, TextCondition } from './query';
import { UTC, zoneOfTime } from './time-zones';

const OPERATORS = { contains: ':', equals: '==', names: '=', prefix: '^=', suffix: '$=' } as const;

/** The text that `parseSelection` reads as the same tracks in the same order, in this time zone. */
export function formatSelection({ condition, sort, limit }: Selection): string {
  return [
    ...termsOf(condition),
    ...(sort.length > 0 ? [`sort:${sort.map(sortText).join(',')}`] : []),
    ...(limit ? [`limit:${formatLimit(limit)}`] : []),
  ].join(' ');
}

function sortText({ field, descending, rules }: SortTerm): string {
  return `${descending ? '-' : ''}${field}${rules ? `.${rules}` : ''}`;
}

/** Terms that must all hold. */
function termsOf(condition: Condition): string[] {
  switch (condition.kind) {
    case 'all':
      return rangeText(condition.of) ?? condition.of.flatMap(termsOf);
    case 'any': {
      const word = wordOf(condition, 'folded');
      if (word !== undefined) return [`${ANY_FIELD}:${quoted(word)}`];
      const [first, second] = condition.of;
      if (!second) return first ? termsOf(first) : ['-()'];
      return [`(${condition.of.map((part) => termsOf(part).join(' ') || '()').join(' OR ')})`];
    }
    case 'not': {
      const terms = termsOf(condition.of);
      const text = terms.join(' ');
      return [terms.length === 1 && !text.startsWith('-') ? `-${text}` : `-(${text})`];
    }
    case 'text':
      return [textTerm(condition)];
    case 'word':
      return [quoted(condition.text)];
    case 'keyword':
      return [`keyword${condition.folding === 'exact' ? '.exact' : ''}:${quoted(condition.keyword)}`];
    case 'code':
      return [compared(condition.field, condition.comparison, quoted(condition.code))];
    case 'number':
      return [compared(condition.field, condition.comparison, String(condition.value))];
    case 'time': {
      const { field, comparison, at, zone } = condition;
      const isOwn = field === 'date' || zone === zoneOfTime(field).zone;
      return [compared(field, comparison, isOwn ? at : `${at}@${zone ?? UTC}`)];
    }
    case 'recent':
      return [`${condition.field}:${formatSeconds(condition.seconds)}`];
    case 'flag':
      return [`${condition.field}:${condition.value ? 'yes' : 'no'}`];
    case 'blank':
      return [`${condition.field}:""`];
    case 'folder':
      return [`folder:${quoted(`${condition.sourceId}/${condition.path}`)}`];
  }
}

function rangeText([from, to, ...others]: readonly Condition[]): string[] | undefined {
  if (from?.kind !== 'number' || to?.kind !== 'number' || others.length > 0) return undefined;
  const isRange = from.field === to.field && from.comparison === '>=' && to.comparison === '<=';
  return isRange ? [`${from.field}:${from.value}..${to.value}`] : undefined;
}

function textTerm({ field, match, text, folding }: TextCondition): string {
  // Without its folding, empty text would ask for a blank field.
  const variant = folding === 'folded' && text !== '' ? '' : `.${folding}`;
  return `${field}${variant}${match === wholeMatchOf(field) ? '=' : OPERATORS[match]}${quoted(text)}`;
}

function compared(field: string, comparison: Comparison, value: string): string {
  return `${field}${comparison === '=' ? ':' : comparison}${value}`;
}

function quoted(text: string): string {
  const isPlain = /^[^\s"“„()<>=:-][^\s"()<>=:]*$/.test(text) && !/^(and|or|not|[–—/|,;·])$/i.test(text);
  return isPlain ? text : `"${text.replace(/["\\]/g, '\\$&')}"`;
}
