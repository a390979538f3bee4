import {
  cleanText,
  EDITABLE_FIELDS,
  joinList,
  MAX_TEXT_LENGTH,
  parseBoolean,
  parseFieldValue,
  parseSidePosition,
  splitCredits,
  splitList,
  TRACK_FIELDS,
  unique,
} from '@ledgerline/domain';
import type { EditableField, FieldValue, FileTags, ReplayGain, TrackField } from '@ledgerline/domain';
import { NUMBERINGS, totalIn } from '../reading/numberings';
import type { TagBlock, TagField } from '../reading/tag-block';
import { genreNames } from './music-metadata';

type Range = Record<'min' | 'max', number>;

/** iTunes's volume and gapless data, which some taggers copy into the ordinary comment. */
const HEX_WORDS = /^([0-9A-F]{8,16}\s+){4,}[0-9A-F]{8,16}$/i;

/** R128 gains aim at -23 LUFS, and ReplayGain at -18. */
const R128_TO_REPLAY_GAIN_DB = 5;
const MAX_GAIN_DB = 128;
const MAX_PEAK = 100;
const MAX_BPM = 1000;

/** The first usable reading of a field: by block, then by name. */
function pick<T>(
  blocks: readonly TagBlock[],
  field: TagField,
  read: (values: string[]) => T | undefined,
): T | undefined {
  for (const block of blocks) {
    if (!block.fields.has(field)) continue;
    for (const values of block.candidates(field)) {
      const value = read(values);
      if (value !== undefined) return value;
    }
  }
  return undefined;
}

function first<T>(parse: (text: string) => T | undefined): (values: string[]) => T | undefined {
  return (values) => values.map(parse).find((value) => value !== undefined);
}

function fitText(text: string): string | undefined {
  const clean = cleanText(text) ?? undefined;
  if (clean === undefined || clean.length <= MAX_TEXT_LENGTH) return clean;
  return cleanText(clean.slice(0, MAX_TEXT_LENGTH)) ?? undefined;
}

function distinct(values: string[]): string[] | undefined {
  const clean = unique(values.map(fitText)).filter((value) => value !== undefined);
  return clean.length > 0 ? clean : undefined;
}

function fitList(values: string[]): string | undefined {
  return fitText(values.length === 1 ? (values[0] ?? '') : joinList(distinct(values) ?? []));
}

export function within(value: number, { min, max }: Range): number | undefined {
  // Adding 0 turns -0, which JSON cannot store, into 0.
  return value >= min && value <= max ? value + 0 : undefined;
}

/** Only the unambiguous `2001-02-03`. The first of January says no more than the year does. */
function parseDay(text: string): string | undefined {
  return /^\d{4}-(?!01-01)(?:0[1-9]|1[0-2])-(?:0[1-9]|[12]\d|3[01])/.exec(text)?.[0];
}

const NUMBER_FORMS = {
  /** In `2001-02-03`, `20010203`, `3/2/2001` and `℗ 2001 Label`. */
  year: /(\d{4})/,
  /** In `3`, `03/12`, `3 of 12` and `CD 3`. */
  position: /^(?:(?:cd|dis[ck]|track) ?)?(\d+)/i,
  whole: /^(\d+)/,
};

/** iTunes has 1, and once had 4, for explicit words, 2 for a clean version, and 0 for no rating. */
function parseAdvisory(text: string): boolean | undefined {
  if (/^\d$/.test(text)) return { 1: true, 2: false, 4: true }[text];
  return parseBoolean(text);
}

function readerOf(field: EditableField): (values: string[]) => FieldValue | undefined {
  const row: TrackField = TRACK_FIELDS[field];
  if (field === 'explicit') return first(parseAdvisory);
  if (row.type === 'flag') return first(parseBoolean);
  if (row.type === 'number')
    return first((text) => within(Number(NUMBER_FORMS[row.form ?? 'whole'].exec(text)?.[1]), row));
  if (field === 'comment') return first((text) => (HEX_WORDS.test(text) ? undefined : fitText(text)));
  return row.isList ? fitList : first(fitText);
}

/** A genre is read apart, as it may be a number that has to be looked up. */
const READERS = EDITABLE_FIELDS.filter((field) => field !== 'genre').map((field) => ({
  field,
  read: readerOf(field),
}));

function parseDecimal(text: string, min: number, max: number): number | undefined {
  const value = parseFloat(text.replace(',', '.').replace('−', '-'));
  return within(value, { min, max });
}

export function withoutAbsent<T extends object>(values: T): T {
  const present: Partial<T> = {};
  for (const key in values) if (values[key] !== undefined) present[key] = values[key];
  return present as T;
}

async function readGenre(blocks: readonly TagBlock[]): Promise<string | undefined> {
  for (const block of blocks) {
    for (const values of block.candidates('genre')) {
      const names: string[] = [];
      for (const value of values) for (const name of await genreNames(value)) names.push(name);
      const genre = fitList(names);
      if (genre) return genre;
    }
  }
  return undefined;
}

/** Each field comes from the first of `blocks` that has a usable value for it. */
export async function mergeTags(blocks: readonly TagBlock[]): Promise<FileTags> {
  const tags: Partial<Record<EditableField, FieldValue>> = {};
  for (const { field, read } of READERS) {
    const value = pick(blocks, field, read);
    if (value !== undefined) tags[field] = value;
  }
  for (const { number, total } of NUMBERINGS) {
    const joined = tags[total] ?? pick(blocks, number, first(totalIn));
    if (joined !== undefined && parseFieldValue(total, joined).valid) tags[total] = joined;
  }
  const artists = pick(blocks, 'artists', distinct);
  const artist = typeof tags.artist === 'string' ? tags.artist : artists && fitList(artists);
  const credited = artists && distinct(artists.flatMap(splitList));
  const isPlainList = credited && joinList(credited) === artist && joinList(splitCredits(artist)) === artist;
  const others = withoutAbsent({
    artist,
    artists: isPlainList ? undefined : credited,
    genre: await readGenre(blocks),
    position: tags.position ?? pick(blocks, 'trackNumber', first(parseSidePosition)),
    originalDate: pick(blocks, 'originalYear', first(parseDay)),
    date: pick(blocks, 'year', first(parseDay)),
    bpm: pick(
      blocks,
      'bpm',
      first((text) => parseDecimal(text, 1, MAX_BPM)),
    ),
  });
  return Object.assign(tags, others) as FileTags;
}

export function mergeReplayGain(blocks: readonly TagBlock[]): ReplayGain | undefined {
  const decimal = (field: TagField, min: number, max: number): number | undefined =>
    pick(
      blocks,
      field,
      first((text) => parseDecimal(text, min, max)),
    );
  const gain = (field: TagField, r128Field: TagField): number | undefined => {
    const r128 = decimal(r128Field, -32_768, 32_767);
    return (
      decimal(field, -MAX_GAIN_DB, MAX_GAIN_DB) ??
      (r128 === undefined ? undefined : r128 / 256 + R128_TO_REPLAY_GAIN_DB)
    );
  };
  const found = withoutAbsent({
    trackGain: gain('trackGain', 'r128TrackGain'),
    trackPeak: decimal('trackPeak', 0, MAX_PEAK),
    albumGain: gain('albumGain', 'r128AlbumGain'),
    albumPeak: decimal('albumPeak', 0, MAX_PEAK),
  });
  return Object.keys(found).length > 0 ? found : undefined;
}
