import { invalid, messageOf, tooLarge } from '../errors';
import { allOf, anyOf, negated, wholeMatchOf } from '../query/conditions';
import { isOfKind, queryFieldNamed, type FieldOfKind, type QueryField } from '../query/fields';
import { MAX_CONDITION_DEPTH } from '../query/query';
import type { Comparison, Condition, Selection, SortTerm, TextMatch } from '../query/query';
import { readSelection } from '../query/selection-schema';
import { parseBoolean } from '../tracks/metadata';

const MAX_SMART_PLAYLIST_BYTES = 256 * 1024;

export interface NavidromePlaylist {
  name?: string;
  selection: Selection;
  /** An order that has no equal here, and was left out. */
  lostOrder?: string;
}

type Json = Readonly<Record<string, unknown>>;

const DAY_SECONDS = 86_400;
/** Where Navidrome's name for a field is not Ledgerline's too. */
const FIELD_NAMES = new Map(
  Object.entries({
    loved: 'starred',
    dateadded: 'addedAt',
    filepath: 'path',
    hascoverart: 'hasCover',
    bitdepth: 'bitsPerSample',
    recordingdate: 'date',
    releasedate: 'date',
    releaseyear: 'year',
    recordlabel: 'label',
    albumtype: 'releaseType',
    albumcomment: 'albumVersion',
    movementname: 'movement',
    sorttitle: 'titleSort',
    sortalbum: 'albumSort',
    sortartist: 'artistSort',
    sortalbumartist: 'albumArtistSort',
    mbz_album_id: 'musicBrainzAlbumId',
    mbz_artist_id: 'musicBrainzArtistId',
    mbz_album_artist_id: 'musicBrainzAlbumArtistId',
    mbz_recording_id: 'musicBrainzTrackId',
  }),
);
const OPPOSITES = new Map(
  Object.entries({ isnot: 'is', notcontains: 'contains', notinthelast: 'inthelast', ispresent: 'ismissing' }),
);
const MATCHES = new Map<string, TextMatch>([
  ['contains', 'contains'],
  ['startswith', 'prefix'],
  ['endswith', 'suffix'],
]);
const COMPARISONS = new Map<string, Comparison>([
  ['is', '='],
  ['gt', '>'],
  ['after', '>'],
  ['lt', '<'],
  ['before', '<'],
]);
/** Navidrome counts these in seconds and in kilobits. */
const IN_THOUSANDS: readonly QueryField[] = ['durationMs', 'bitrate'];
const STRING_OR_COMMENT = /"(?:[^"\\]|\\.)*(?:"|$)|\/\/.*|\/\*[^]*?(?:\*\/|$)/g;

const isObject = (value: unknown): value is Json =>
  typeof value === 'object' && value !== null && !Array.isArray(value);

export function checkSmartPlaylistSize(size: number): void {
  if (size <= MAX_SMART_PLAYLIST_BYTES) return;
  throw tooLarge(`A smart playlist may take at most ${MAX_SMART_PLAYLIST_BYTES / 1024} KiB. Shorten it.`);
}

/** Reads an `.nsp` file, or a playlist's rules in Navidrome's database. A rule that has no equal here is refused. */
export function readNavidromePlaylist(text: string): NavidromePlaylist {
  checkSmartPlaylistSize(text.length);
  const { name, all, any, sort, order, limit, limitpercent, offset } = parseObject(text);
  const rules = Array.isArray(any) && any.length > 0 ? { any } : { all };
  if (!Array.isArray(Object.values(rules)[0])) throw invalid('It has no rules under "all" or "any".');
  if (offset || (limitpercent && !limit)) throw noEqual(offset ? { offset } : { limitPercent: limitpercent });
  const terms = typeof sort === 'string' ? sortOf(sort, /^desc$/i.test(String(order))) : [];
  const selection = readSelection({
    condition: conditionOf(rules, 0),
    sort: terms ?? [],
    ...(Number(limit) > 0 && { limit: { unit: 'tracks', value: Number(limit) } }),
  });
  return {
    name: typeof name === 'string' ? name : undefined,
    selection,
    lostOrder: terms ? undefined : String(sort),
  };
}

/** Navidrome allows comments, and keys in any case. */
function parseObject(text: string): Json {
  let parsed: unknown;
  try {
    parsed = JSON.parse(
      text.replace(STRING_OR_COMMENT, (piece) => (piece.startsWith('"') ? piece : piece.replace(/./g, ' '))),
    );
  } catch (error) {
    throw invalid(`It is not valid JSON (${messageOf(error)}). Mend it.`);
  }
  const entries = Object.entries(isObject(parsed) ? parsed : {});
  return Object.fromEntries(entries.map(([key, value]) => [key.toLowerCase(), value]));
}

function fieldNamed(name: string): QueryField | undefined {
  return queryFieldNamed(FIELD_NAMES.get(name.toLowerCase()) ?? name);
}

function sortOf(sort: string, isReversed: boolean): SortTerm[] | null {
  const terms: SortTerm[] = [];
  for (const part of sort
    .split(',')
    .map((one) => one.trim())
    .filter(Boolean)) {
    const field = fieldNamed(part.replace(/^[+-]/, ''));
    if (!field) return null;
    terms.push({ field, descending: part.startsWith('-') !== isReversed });
  }
  return terms;
}

function noEqual(rule: Json): Error {
  const [name, value] = Object.entries(rule)[0] ?? [];
  const about = isObject(value) ? ` ${Object.keys(value).join(' ')}` : '';
  return invalid(
    `The rule ${JSON.stringify(`${name}${about}`.slice(0, 80))} has no equal in Ledgerline. Make this playlist anew.`,
  );
}

function conditionOf(rule: unknown, depth: number): Condition {
  if (depth > MAX_CONDITION_DEPTH)
    throw tooLarge(`The rules are nested more than ${MAX_CONDITION_DEPTH} deep.`);
  if (!isObject(rule)) throw invalid('One of its rules is not an object. Mend it.');
  const parts = Object.entries(rule).map(([name, operand]): Condition => {
    const operator = name.toLowerCase();
    if ((operator === 'all' || operator === 'any') && Array.isArray(operand))
      return { kind: operator, of: operand.map((part) => conditionOf(part, depth + 1)) };
    const [[fieldName, value] = [''], another] = Object.entries(isObject(operand) ? operand : {});
    const field = another ? undefined : fieldNamed(fieldName);
    const test = field && testOf(OPPOSITES.get(operator) ?? operator, field, value);
    if (!test) throw noEqual({ [name]: operand });
    return OPPOSITES.has(operator) ? negated(test) : test;
  });
  return parts.length === 1 && parts[0] ? parts[0] : { kind: 'all', of: parts };
}

function testOf(operator: string, field: QueryField, value: unknown): Condition | undefined {
  if (operator === 'intherange') {
    const bounds: unknown[] = Array.isArray(value) && value.length === 2 ? value : [];
    const [from, to] = [compared(field, '>=', bounds[0]), compared(field, '<=', bounds[1])];
    // A blank counts as 0, which a range that starts above it leaves out.
    const upTo = to?.kind === 'any' && from?.kind === 'number' && from.value > 0 ? to.of[0] : to;
    return from && upTo && allOf(from, upTo);
  }
  if (typeof value !== 'string' && typeof value !== 'number' && typeof value !== 'boolean') return undefined;
  const text = String(value);
  if (operator === 'ismissing')
    return parseBoolean(text) ? { kind: 'blank', field } : negated({ kind: 'blank', field });
  if (isOfKind(field, 'text')) {
    const match = operator === 'is' ? wholeMatchOf(field) : MATCHES.get(operator);
    if (operator === 'is' && text === '') return { kind: 'blank', field };
    return match && { kind: 'text', field, match, text: text.normalize(), folding: 'folded' };
  }
  if (isOfKind(field, 'flag')) {
    const isSet = operator === 'is' ? parseBoolean(text) : undefined;
    return isSet === undefined ? undefined : { kind: 'flag', field, value: isSet };
  }
  if (operator === 'inthelast' && isOfKind(field, 'time'))
    return { kind: 'recent', field, seconds: Math.round(Number(text) * DAY_SECONDS) };
  const comparison = COMPARISONS.get(operator);
  return comparison && compared(field, comparison, value);
}

function compared(field: QueryField, comparison: Comparison, value: unknown): Condition | undefined {
  if (typeof value !== 'string' && typeof value !== 'number') return undefined;
  if (isOfKind(field, 'time')) return { kind: 'time', field, comparison, at: String(value).slice(0, 10) };
  return isOfKind(field, 'number') ? numberTest(field, comparison, Number(value)) : undefined;
}

/** A blank number here is 0 there. */
function numberTest(field: FieldOfKind<'number'>, comparison: Comparison, given: number): Condition {
  const isBelowAll = given < 0 && comparison.startsWith('>');
  if (isBelowAll) return allOf();
  const value = IN_THOUSANDS.includes(field) ? given * 1000 : given;
  const test: Condition = { kind: 'number', field, comparison, value };
  const takesZero = value === 0 ? comparison.endsWith('=') : comparison.startsWith('<');
  return takesZero && field !== 'playCount' ? anyOf(test, { kind: 'blank', field }) : test;
}
