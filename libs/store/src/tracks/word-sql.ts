import { bareSpelling, fold, typedSpellings, unique } from '@ledgerline/domain';
import type { Dialect } from '../database/database';
import { join, raw, sql, type Sql } from '../database/sql';

// The `words` of tracks, albums and artists all hold a `searchableText`.

/** Further words would hardly change the order. */
const RANKED_WORDS = 5;

/** Unlike LIKE, these functions give no character a special meaning. */
export function containsSql(subject: Sql, wanted: Sql | string, { dialect }: { dialect: Dialect }): Sql {
  return sql`${raw(dialect === 'sqlite' ? 'instr' : 'strpos')}(${subject}, ${wanted}) > 0`;
}

export function holdsWordSql(word: string, db: { dialect: Dialect }): Sql {
  return sql`(${join(
    typedSpellings(word).map((spelling) => containsSql(raw('words'), spelling, db)),
    ' OR ',
  )})`;
}

/**
 * Lowest for the best match: a whole name before whole words, and those before the start of a word. `title` is
 * the folded name that counts most.
 */
export function remotenessSql(words: readonly string[], db: { dialect: Dialect }, title?: Sql): Sql {
  const spelt = (text: string): string => bareSpelling(text) || fold(text);
  const holds = (text: string): Sql => containsSql(raw('words'), text, db);
  const phrase = spelt(words.join(' '));
  const points = [
    sql`CASE WHEN ${holds(`\n ${phrase} \n`)} THEN 32 WHEN ${holds(`\n ${phrase} `)} THEN 8 ELSE 0 END`,
    ...unique(words.map(spelt))
      .slice(0, RANKED_WORDS)
      .map((word) => sql`CASE WHEN ${holds(` ${word} `)} THEN 6 WHEN ${holds(` ${word}`)} THEN 3 ELSE 0 END`),
    // The title is all that was typed, or is typed beside its artist, or at least holds the words.
    ...(title
      ? [
          sql`CASE WHEN ${title} = ${phrase} THEN 16
            WHEN ${containsSql(sql`CAST(${` ${phrase} `} AS TEXT)`, sql`' ' || ${title} || ' '`, db)} THEN 12
            WHEN ${containsSql(title, phrase, db)} THEN 2 ELSE 0 END`,
        ]
      : []),
  ];
  return sql`(0 - (${join(points, ' + ')}))`;
}
