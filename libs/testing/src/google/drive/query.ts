import { driveError, Refusal } from '../server/messages';
import { isTrashed, type DriveItem } from './items';

type Test = (item: DriveItem) => boolean;

export interface DriveQuery {
  test: Test;
  /** Set when every match must be a child of one of these. */
  parents: string[] | null;
}

const TOKEN = /'(?:[^'\\]|\\['\\])*'|[\w.]+|!=|<=|>=|\S/g;

const TIME_TESTS: Partial<Record<string, (difference: number) => boolean>> = {
  '=': (difference) => difference === 0,
  '!=': (difference) => difference !== 0,
  '<': (difference) => difference < 0,
  '<=': (difference) => difference <= 0,
  '>': (difference) => difference > 0,
  '>=': (difference) => difference >= 0,
};

/** Parses `q`, refusing any term that it does not implement. `resolve` turns an alias into an id. */
export function parseDriveQuery(q: string, resolve: (id: string) => string): DriveQuery {
  const tokens: string[] = q.match(TOKEN) ?? [];
  const take = (word: string): boolean => tokens[0] === word && !!tokens.shift();

  function joinedBy(word: string, part: () => DriveQuery): DriveQuery[] {
    const parts = [part()];
    while (take(word)) parts.push(part());
    return parts;
  }

  function anyOf(): DriveQuery {
    const parts = joinedBy('or', allOf);
    const parents = parts.every((part) => part.parents) ? parts.flatMap((part) => part.parents ?? []) : null;
    return { test: (item) => parts.some((part) => part.test(item)), parents };
  }

  function allOf(): DriveQuery {
    const parts = joinedBy('and', term);
    const parents = parts.find((part) => part.parents)?.parents ?? null;
    return { test: (item) => parts.every((part) => part.test(item)), parents };
  }

  function term(): DriveQuery {
    if (take('not')) {
      const { test } = term();
      return { test: (item) => !test(item), parents: null };
    }
    if (take('(')) {
      const inner = anyOf();
      return take(')') ? inner : refuse();
    }
    const [left = '', operator = '', right = ''] = tokens.splice(0, 3);
    if (operator !== 'in' || right !== 'parents')
      return { test: comparison(left, operator, right), parents: null };
    const id = resolve(unquote(left));
    return { test: (item) => item.parent?.id === id, parents: [id] };
  }

  if (tokens.length === 0) return { test: () => true, parents: null };
  const query = anyOf();
  return tokens.length === 0 ? query : refuse();
}

function comparison(field: string, operator: string, operand: string): Test {
  const equality = (isSame: Test): Test =>
    operator === '=' ? isSame : operator === '!=' ? (item) => !isSame(item) : refuse();
  if (field === 'trashed' && ['true', 'false'].includes(operand)) {
    return equality((item) => String(isTrashed(item)) === operand);
  }
  const value = unquote(operand);
  switch (field) {
    case 'name': {
      const lower = value.toLowerCase();
      if (operator === 'contains') return (item) => item.name.toLowerCase().startsWith(lower);
      return equality((item) => item.name.toLowerCase() === lower);
    }
    case 'mimeType':
      if (operator === 'contains') return (item) => item.mimeType.includes(value);
      return equality((item) => item.mimeType === value);
    case 'shortcutDetails.targetId':
      return equality((item) => item.shortcutDetails?.targetId === value);
    case 'modifiedTime': {
      const [holds, time] = [TIME_TESTS[operator], Date.parse(value)];
      return holds && !Number.isNaN(time) ? (item) => holds(item.modifiedAt - time) : refuse();
    }
    default:
      return refuse();
  }
}

function unquote(token: string): string {
  return /^'.*'$/s.test(token) ? token.slice(1, -1).replace(/\\(.)/g, '$1') : refuse();
}

function refuse(): never {
  throw new Refusal(driveError(400, 'invalid', 'Invalid Value'));
}
