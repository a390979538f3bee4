import { invalid, LedgerlineError, tooLarge } from '../errors';
import { cleanText } from '../text';
import { allOf, anyOf, negated } from './conditions';
import { QUERY_FIELDS, queryFieldNamed, type QueryField } from './fields';
import { parseLimit } from './quantities';
import { MAX_QUERY_LENGTH, MAX_QUERY_NESTING, MAX_QUERY_TERMS } from './query';
import type { Condition, Selection, SortTerm, TextMatching } from './query';
import { termCondition } from './terms';
import { syntaxError, tokenize, type Token } from './tokens';

const LOOSE: TextMatching = { whole: false, caseSensitive: false };

/** Reads what people type, such as `moon (genre:jazz OR rating>=4) -album:live sort:-year limit:25`. */
export function parseSelection(query: string, matching: TextMatching = LOOSE): Selection {
  if (query.length > MAX_QUERY_LENGTH) {
    throw tooLarge(`The query is longer than ${MAX_QUERY_LENGTH} characters.`);
  }
  // The space in front is kept, so that a message counts characters as they were typed.
  const text = (cleanText(`.${query}`) ?? '').slice(1).replace(/\s/g, ' ');
  const tokens = tokenize(text);
  if (tokens.filter(({ kind }) => kind === 'term' || kind === '(').length > MAX_QUERY_TERMS) {
    throw tooLarge(`The query has more than ${MAX_QUERY_TERMS} terms.`);
  }
  return new Parser(text, tokens, matching).selection();
}

/** The condition of a query, without its order and limit. */
export function parseQuery(query: string, matching: TextMatching = LOOSE): Condition {
  return parseSelection(query, matching).condition;
}

/** Reads `artist,-year`, where a minus sorts downwards. */
export function parseSort(text: string): SortTerm[] {
  const terms = new Map<QueryField, SortTerm>();
  for (const written of text.split(/[\s,]+/).filter(Boolean)) {
    const [, minus, name = '', rules] = /^(-)?(.*?)(\.rhythmbox)?$/.exec(written) ?? [];
    const field = queryFieldNamed(name);
    if (!field) {
      const known = Object.keys(QUERY_FIELDS).join(', ');
      throw invalid(`Cannot sort by "${written}". Use any of: ${known}.`);
    }
    if (!terms.has(field))
      terms.set(field, { field, descending: !!minus, ...(rules && { rules: 'rhythmbox' }) });
  }
  return [...terms.values()];
}

/** `NOT` binds tightest, then `AND` or a space, then `OR`. */
class Parser {
  private next = 0;
  private readonly clauses: Omit<Selection, 'condition'> = { sort: [] };

  constructor(
    private readonly query: string,
    private readonly tokens: readonly Token[],
    private readonly matching: TextMatching,
  ) {}

  selection(): Selection {
    const [first = [], ...others] = this.alternatives(0);
    const of = others.length === 0 ? first : [either([first, ...others])];
    return { condition: { kind: 'all', of }, ...this.clauses };
  }

  private alternatives(depth: number): Condition[][] {
    const alternatives: Condition[][] = [[]];
    let lastOr: Token | undefined;
    for (let token; (token = this.tokens[this.next]) && token.kind !== ')';) {
      if (token.kind === 'or') {
        lastOr = token;
        alternatives.push([]);
      }
      if (token.kind === 'or' || token.kind === 'and' || (depth === 0 && this.takeClause(token))) this.next++;
      else alternatives.at(-1)?.push(this.operand(token, depth));
    }
    if (lastOr && alternatives.some((terms) => terms.length === 0)) {
      throw this.error(lastOr, 'OR needs a term on each side.');
    }
    return alternatives;
  }

  private operand(token: Token, depth: number): Condition {
    const following = this.tokens[++this.next];
    if (token.kind === 'not' && following) return negated(this.operand(following, depth));
    if (token.kind === '(') {
      if (depth === MAX_QUERY_NESTING) {
        throw this.error(token, `brackets are nested more than ${MAX_QUERY_NESTING} deep.`);
      }
      const group = either(this.alternatives(depth + 1));
      if (!this.tokens[this.next++])
        throw this.error(token, 'the bracket is not closed. Put text in quotes.');
      return group;
    }
    if (token.kind !== 'term') throw this.error(token, 'a term is missing here.');
    if (token.name === 'sort' || token.name === 'limit') {
      throw this.error(token, `${token.name} is for the whole query. Put it at the end.`);
    }
    return this.pointingAt(token, () => termCondition(token, this.matching));
  }

  private takeClause(token: Token): boolean {
    if (token.kind !== 'term') return false;
    if (token.name === 'sort') this.clauses.sort = this.pointingAt(token, () => parseSort(token.value));
    else if (token.name === 'limit') {
      this.clauses.limit = parseLimit(token.value);
      if (!this.clauses.limit)
        throw this.error(token, 'limit takes a count, size or time: 25, 700mb or 90min.');
    } else return false;
    return true;
  }

  private pointingAt<T>(token: Token, read: () => T): T {
    try {
      return read();
    } catch (error) {
      throw error instanceof LedgerlineError ? this.error(token, error.message) : error;
    }
  }

  private error({ at }: Token, problem: string): LedgerlineError {
    return syntaxError(this.query, at, problem);
  }
}

function either(alternatives: readonly Condition[][]): Condition {
  return anyOf(...alternatives.map((terms) => allOf(...terms)));
}
