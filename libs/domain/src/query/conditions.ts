import { fold } from '../text';
import { LIST_FIELDS } from '../tracks/metadata';
import { WORD_FIELDS, type FieldOfKind, type QueryField } from './fields';
import type { Condition, Folding, TextCondition, TextMatch } from './query';

export function allOf(...parts: Condition[]): Condition {
  return combined('all', parts);
}

export function anyOf(...parts: Condition[]): Condition {
  return combined('any', parts);
}

export function negated(condition: Condition): Condition {
  return condition.kind === 'not' ? condition.of : { kind: 'not', of: condition };
}

/** Parts are kept whole, so that a word or a range is still known for what it is. */
function combined(kind: 'all' | 'any', parts: Condition[]): Condition {
  const [only, second] = parts;
  return only && !second ? only : { kind, of: parts };
}

/** Whether any term, however deep, is about one of the fields. */
export function mentionsField(condition: Condition, fields: readonly QueryField[]): boolean {
  if (condition.kind === 'not') return mentionsField(condition.of, fields);
  if ('of' in condition) return condition.of.some((part) => mentionsField(part, fields));
  return 'field' in condition && fields.includes(condition.field);
}

/** What `=` means: an artist or a genre may be one of several. */
export function wholeMatchOf(field: FieldOfKind<'text'>): TextMatch {
  return [...LIST_FIELDS.values()].some((list) => list === field) ? 'names' : 'equals';
}

/** The text, when a condition looks for the same text in just these fields, as `anyfield:` does. */
export function wordOf(
  condition: Condition,
  folding: Folding,
  fields: readonly QueryField[] = WORD_FIELDS,
): string | undefined {
  if (condition.kind !== 'any' || condition.of.length !== fields.length) return undefined;
  const texts = condition.of.map((part, index) =>
    part.kind === 'text' &&
    part.field === fields[index] &&
    part.match === 'contains' &&
    part.folding === folding
      ? part.text
      : undefined,
  );
  return texts.every((text) => text === texts[0]) ? texts[0] : undefined;
}

const PLAIN_WORDS = /^[A-Za-z0-9 ]*$/;

/** Drops marks and punctuation, and lowers each capital letter by itself, whatever stands around it. */
export function foldAsRhythmbox(text: string): string {
  if (PLAIN_WORDS.test(text)) return text.toLowerCase();
  return text
    .normalize('NFD')
    .replace(/[\p{M}\p{P}]/gu, '')
    .replace(/[\p{Lu}\p{Lt}]/gu, (letter) => letter.toLowerCase());
}

export function foldBy(folding: Folding, text: string): string {
  return folding === 'exact' ? text : folding === 'folded' ? fold(text) : foldAsRhythmbox(text);
}

export function textMatches({ match, text, folding }: TextCondition, value: string): boolean {
  const [subject, wanted] = [foldBy(folding, value), foldBy(folding, text)];
  switch (match) {
    case 'contains':
      return subject.includes(wanted);
    case 'equals':
      return subject === wanted;
    case 'names':
      return `; ${subject}; `.includes(`; ${wanted}; `);
    case 'prefix':
      return subject.startsWith(wanted);
    case 'suffix':
      return subject.endsWith(wanted);
  }
}

/** The field is the name, or lists it among several. */
export function hasName(field: FieldOfKind<'text'>, text: string): Condition {
  return { kind: 'text', field, match: 'names', text, folding: 'folded' };
}
