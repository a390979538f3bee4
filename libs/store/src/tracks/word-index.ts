import {
  fold,
  foldBy,
  isWordField,
  typedSpellings,
  unique,
  type Condition,
  type TextCondition,
} from '@ledgerline/domain';
import type { Database } from '../database/database';
import { countRows, join, raw, sql, type Sql } from '../database/sql';

/** With more candidates than this, walking the tracks in order fills a page sooner than sorting them all. */
const LONGEST_SHORTLIST = 2000;
const SAMPLE_SIZE = 400;
const COMMON_IN_SAMPLE = 12;
const TRIGRAM = 3;
/** A few letters narrow the search as well as many. */
const LONGEST_CLUE = 24;
/** SQLite's parser of full-text queries has a small stack. */
const DEEPEST_CLUE = 12;

/** What the `words` of a matching track are sure to hold. */
type Clue = string | { joiner: 'AND' | 'OR'; of: Clue[] };

/**
 * Narrows a search to the tracks that the trigram index offers, when they are few. The condition itself still
 * judges each one, so the index changes only the speed.
 */
export async function shortlistSql(db: Database, condition: Condition): Promise<Sql> {
  const clue = clueOf(condition, 0);
  if (clue === undefined) return raw('true');
  if (db.dialect === 'postgresql' && (await looksCommon(db, clue))) return raw('true');
  const limit = raw(`LIMIT ${LONGEST_SHORTLIST + 1}`);
  const candidates =
    db.dialect === 'sqlite'
      ? sql`SELECT rowid FROM track_words WHERE track_words MATCH ${matchText(clue)}`
      : sql`SELECT id FROM tracks WHERE ${likeSql(clue)}`;
  if ((await countRows(db, sql`${candidates} ${limit}`)) > LONGEST_SHORTLIST) return raw('true');
  return db.dialect === 'sqlite'
    ? sql`tracks.rowid IN (${candidates})`
    : sql`tracks.id = ANY(ARRAY(${candidates}))`;
}

/** Postgres gathers all candidates before it gives any, so a sample is tried first. Ordering by fingerprint makes it random. */
async function looksCommon(db: Database, clue: Clue): Promise<boolean> {
  const sample = sql`(SELECT words FROM tracks ORDER BY fingerprint LIMIT ${SAMPLE_SIZE}) AS sample`;
  return (await countRows(db, sql`SELECT 1 FROM ${sample} WHERE ${likeSql(clue)}`)) >= COMMON_IN_SAMPLE;
}

function clueOf(condition: Condition, depth: number): Clue | undefined {
  if (condition.kind === 'text') return textClue(condition);
  if (condition.kind === 'word') return joined('OR', typedSpellings(condition.text).map(lettersClue));
  if ((condition.kind !== 'all' && condition.kind !== 'any') || depth > DEEPEST_CLUE) return undefined;
  return joined(
    condition.kind === 'all' ? 'AND' : 'OR',
    condition.of.map((part) => clueOf(part, depth + 1)),
  );
}

function joined(joiner: 'AND' | 'OR', clues: readonly (Clue | undefined)[]): Clue | undefined {
  if (joiner === 'OR' && clues.includes(undefined)) return undefined;
  const of = unique(clues).filter((clue) => clue !== undefined);
  return of.length > 1 ? { joiner, of } : of[0];
}

function textClue({ field, match, text, folding }: TextCondition): string | undefined {
  // A part of a field may fold otherwise than it does in place, as when it splits a letter from its mark.
  const foldsAlone = folding !== 'exact' || match === 'equals' || /^[ -~]*$/.test(text);
  if (!isWordField(field) || !foldsAlone) return undefined;
  const folded = folding === 'exact' ? fold(text) : foldBy(folding, text);
  // The separator of a list is put around the field to match a name, and is not in the index there.
  return lettersClue(match === 'names' ? folded.replace(/^;? ?|;? ?$/g, '') : folded);
}

function lettersClue(text: string): string | undefined {
  const letters = [...text].slice(0, LONGEST_CLUE);
  return letters.length >= TRIGRAM ? letters.join('') : undefined;
}

function matchText(clue: Clue): string {
  if (typeof clue !== 'string') return `(${clue.of.map(matchText).join(` ${clue.joiner} `)})`;
  const letters = [...clue];
  const trigrams = letters.slice(TRIGRAM - 1).map((_, at) => letters.slice(at, at + TRIGRAM).join(''));
  return `(${unique(trigrams)
    .map((trigram) => `"${trigram.replaceAll('"', '""')}"`)
    .join(' AND ')})`;
}

function likeSql(clue: Clue): Sql {
  if (typeof clue !== 'string') return sql`(${join(clue.of.map(likeSql), ` ${clue.joiner} `)})`;
  return sql`(words || '') LIKE ${`%${clue.replace(/[\\%_]/g, '\\$&')}%`}`;
}
