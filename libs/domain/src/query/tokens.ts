import { invalid, LedgerlineError } from '../errors';
import { ANY_FIELD, queryFieldNamed } from './fields';

export interface Term {
  kind: 'term';
  /** In lower case, and empty for a word. */
  name: string;
  /** The folding after the name, as in `title.exact:`. */
  variant: string;
  operator: string;
  value: string;
}

/** `at` counts from 0 in the query. */
export type Token = (Term | { kind: 'and' | 'or' | 'not' | '(' | ')' }) & { at: number };

const CLAUSES = ['sort', 'limit', 'folder', ANY_FIELD];
const HEAD = /([a-z_]+)(?:\.(exact|folded|rhythmbox))?(:?[<>]=?|[=!^$]=|[:=])(?=\S)/iy;
/** With spaces, as in `year >= 1975`, a name counts only in small letters: `Album: The Movie` is a title. */
const SPACED_HEAD = /([a-z][A-Za-z_]*)(?:\.(exact|folded|rhythmbox))? *(:?[<>]=?|[=!^$]=|[:=]) *(?=[^\s)])/y;
/** Phones type curly quotes. */
const VALUE = /"(?:[^"\\]|\\.)*"|[“„][^“”]*[”“]|\S*/y;
const CURLY_QUOTED = /^[“„][^“”]*[”“]$/;

/** A failure that shows where in the query it lies. */
export function syntaxError(query: string, at: number, problem: string): LedgerlineError {
  const excerpt = query.slice(at, at + 20) + (query.length > at + 20 ? '…' : '');
  return invalid(`At character ${at + 1} of the query (${excerpt}): ${problem}`);
}

/** Brackets only group in a query that has a field or an operator, so a title such as `(Live)` is just text. */
export function tokenize(query: string): Token[] {
  const tokens = withOperators(query, scan(query, true));
  const isStructured = tokens.some((token, index) =>
    token.kind === 'term'
      ? token.name !== ''
      : token.kind === 'not'
        ? tokens[index + 1]?.kind === '(' || query[token.at] !== '-'
        : token.kind === 'and' || token.kind === 'or',
  );
  return isStructured ? tokens : withoutSeparators(query, scan(query, false));
}

/** In "Artist - Title" the dash is no word to look for. */
function withoutSeparators(query: string, tokens: Token[]): Token[] {
  const isSeparator = (token: Token, index: number): boolean =>
    token.kind === 'term' &&
    /^[-–—/|,:;·]$/.test(token.value) &&
    query[token.at] === token.value &&
    tokens[index - 1]?.kind === 'term';
  return tokens.filter((token, index) => !isSeparator(token, index));
}

function scan(query: string, bracketsGroup: boolean): Token[] {
  const tokens: Token[] = [];
  let open = 0;
  for (let at = 0; at < query.length;) {
    const [character, next = ' '] = [query[at], query[at + 1]];
    const afterMinus = tokens.at(-1)?.kind === 'not';
    if (character === ' ') at++;
    else if (character === '-' && next !== ' ' && !afterMinus) tokens.push({ kind: 'not', at: at++ });
    else if (bracketsGroup && (character === '(' || (character === ')' && open > 0))) {
      open += character === '(' ? 1 : -1;
      tokens.push({ kind: character, at: at++ });
    } else {
      const [term, end] = readTerm(query, at, open);
      tokens.push({ ...term, at });
      at = end;
    }
  }
  return tokens;
}

function readTerm(query: string, at: number, open: number): [Term, end: number] {
  const [head = '', name = '', variant = '', operator = ''] = headAt(query, at) ?? [];
  VALUE.lastIndex = at + head.length;
  const [written = ''] = VALUE.exec(query) ?? [];
  const isQuoted = written.startsWith('"') || CURLY_QUOTED.test(written);
  if (written.startsWith('"') && (written.length < 2 || !written.endsWith('"'))) {
    throw syntaxError(query, at, 'the quote is not closed.');
  }
  const own = isQuoted ? written : withoutClosers(written, open);
  const value = isQuoted ? own.slice(1, -1).replace(/\\(["\\])/g, '$1') : own;
  // A name that is no field is part of a word, as in the title "Re:Start".
  const isField = own !== '' && (queryFieldNamed(name) !== undefined || CLAUSES.includes(name.toLowerCase()));
  if (isField && !isQuoted && /^\([^)]*$/.test(own)) {
    throw syntaxError(
      query,
      at,
      `a field takes one value. Write (${name}:a OR ${name}:b), or quote the value.`,
    );
  }
  const term: Term = isField
    ? { kind: 'term', name: name.toLowerCase(), variant: variant.toLowerCase(), operator, value }
    : { kind: 'term', name: '', variant: '', operator: '', value: head + value };
  return [term, at + head.length + own.length];
}

function headAt(query: string, at: number): RegExpExecArray | null {
  HEAD.lastIndex = SPACED_HEAD.lastIndex = at;
  const spaced = SPACED_HEAD.exec(query);
  return queryFieldNamed(spaced?.[1] ?? '') ? spaced : HEAD.exec(query);
}

/** The brackets at the end of a value close groups, except those that the value opened itself. */
function withoutClosers(value: string, open: number): string {
  const unmatched = value.split(')').length - value.split('(').length;
  let end = value.length;
  while (value.length - end < Math.min(open, unmatched) && value[end - 1] === ')') end--;
  return value.slice(0, end);
}

/** `AND`, `OR` and `NOT` need something to work on. In small letters they need fields, as titles hold them too. */
function withOperators(query: string, scanned: readonly Token[]): Token[] {
  const tokens = [...scanned];
  const operatorAt = (index: number): 'and' | 'or' | 'not' | undefined => {
    const token = scanned[index];
    if (token?.kind !== 'term' || token.name !== '' || query[token.at] === '"') return undefined;
    return (['and', 'or', 'not'] as const).find((word) => word === token.value.toLowerCase());
  };
  const isField = (token: Token | undefined): boolean => token?.kind === 'term' && token.name !== '';
  for (const [index, token] of scanned.entries()) {
    const kind = operatorAt(index);
    const [before, after] = [tokens[index - 1], scanned[index + 1]];
    if (!kind || !after || after.kind === ')' || before?.kind === 'not') continue;
    const followsOperand = before?.kind === 'term' || before?.kind === ')';
    if (kind !== 'not' && !followsOperand) continue;
    const operand = scanned.find((later, at) => at > index && later.kind === 'term' && !operatorAt(at));
    const amongFields = (before?.kind !== 'term' || isField(before)) && isField(operand);
    if (amongFields || query.startsWith(kind.toUpperCase(), token.at)) tokens[index] = { kind, at: token.at };
  }
  return tokens;
}
