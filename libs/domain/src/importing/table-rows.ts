import { invalid } from '../errors';
import { cleanText, quoted, splitList } from '../text';
import { dateOrderOf, readTime, type DateOrder } from './cell-times';
import { RatingScale, readCount, readLengthMs, readRating, readYesOrNo } from './cell-values';
import type { ImportedEntry, RemoteEntry, SkippedEntry } from './imported-library';
import type { ImportedUse } from './imported-song';
import { isUrl, LONGEST_LOCATION, pathOfUrl } from './locations';
import type { TableColumn, TableRow } from './table-columns';

/** What one cell cannot tell. */
export interface TableConventions {
  /** The best rating. */
  ratingScale?: number;
  dateOrder?: DateOrder;
}

const REMOTE_KINDS = new Map<string | undefined, RemoteEntry['kind']>([
  ['radio', 'station'],
  ['podcast-feed', 'feed'],
]);

/** Learns a table's conventions from all of its rows, and refuses to guess them. */
export class TableSurvey {
  private readonly ratings = new RatingScale();
  /** The first date of each kind, with its place. */
  private readonly dates = new Map<DateOrder | 'either', string>();

  see(row: TableRow, where: string): void {
    this.ratings.see(row.rating ?? '', where);
    for (const text of [row.lastPlayedAt ?? '', row.addedBy === undefined ? (row.addedAt ?? '') : '']) {
      const order = dateOrderOf(text);
      if (order && !this.dates.has(order)) this.dates.set(order, `${where} has the date ${quoted(text)}`);
    }
  }

  conventions(given: TableConventions): TableConventions {
    return {
      ratingScale: given.ratingScale ?? this.ratings.top(),
      dateOrder: given.dateOrder ?? this.dateOrder(),
    };
  }

  private dateOrder(): DateOrder | undefined {
    const [dayFirst, unclear] = [this.dates.has('dmy'), this.dates.get('either')];
    if (dayFirst !== this.dates.has('mdy')) return dayFirst ? 'dmy' : 'mdy';
    if (unclear === undefined) return undefined;
    throw invalid(
      `${unclear}, which may mean two days. Say whether the day or the month comes first.`,
      'Add --dates dmy or --dates mdy.',
    );
  }
}

/** The row's entry, and then a note on each cell that cannot be read. The rest of such a row still counts. */
export function readTableRow(
  row: TableRow,
  { ratingScale = 5, dateOrder }: TableConventions,
  now: string,
): [ImportedEntry, ...SkippedEntry[]] {
  const faults: SkippedEntry[] = [];
  function cell<Value>(
    column: TableColumn,
    what: string,
    read: (text: string) => Value | undefined,
  ): Value | undefined {
    const text = row[column] ?? '';
    const value = read(text);
    if (value === undefined) faults.push({ kind: 'skipped', text, reason: `it is not ${what}` });
    return value;
  }
  const timeOf = (text: string): ReturnType<typeof readTime> => readTime(text, { order: dateOrder });
  // Some programs give the time of the star in place of a yes.
  const starOf = (text: string): ReturnType<typeof readTime> => {
    const isStarred = readYesOrNo(text);
    return isStarred === undefined ? timeOf(text) : isStarred ? now : null;
  };
  const use: ImportedUse = {
    rating:
      cell('rating', `a rating from 0 to ${ratingScale}`, (text) => readRating(text, ratingScale)) || null,
    playCount: cell('playCount', 'a number of plays', readCount) ?? 0,
    lastPlayedAt: cell('lastPlayedAt', 'a date', timeOf) ?? null,
    starredAt: cell('starred', 'a yes or a no', starOf) ?? null,
    addedAt: (row.addedBy === undefined ? cell('addedAt', 'a date', timeOf) : null) ?? null,
    keywords: splitList(row.keywords ?? ''),
  };
  return [entryOf(row, use), ...faults];
}

function entryOf(row: TableRow, use: ImportedUse): ImportedEntry {
  const name = (column: TableColumn): string | undefined => cleanText(row[column] ?? '') ?? undefined;
  const { location: given = '', durationMs = '', durationSeconds = '', duration = '' } = row;
  const tags = {
    title: name('title'),
    artist: name('artist'),
    album: name('album'),
    musicBrainzTrackId: name('musicBrainzTrackId'),
    trackNumber: readCount(row.trackNumber ?? '') || undefined,
    durationMs:
      readLengthMs(durationMs, 'ms') || readLengthMs(durationSeconds, 'seconds') || readLengthMs(duration),
  };
  if (given.length > LONGEST_LOCATION || given.includes('\0'))
    return { kind: 'skipped', text: tags.title ?? '', reason: 'its location is not a path' };
  const isAddress = /^https?:\/\//i.test(given);
  if (isAddress && row.sourceId !== undefined) {
    const input = { url: given, feedUrl: '', tags: { title: tags.title } };
    return { kind: REMOTE_KINDS.get(row.type) ?? 'address', input, use };
  }
  const location = isAddress ? '' : isUrl(given) ? pathOfUrl(given) : given;
  const ids = [name('id'), name('driveId')].filter((id) => id !== undefined);
  if (!location && !tags.title && !tags.musicBrainzTrackId && ids.length === 0)
    return { kind: 'skipped', text: tags.artist ?? '', reason: 'it has no path, id or title' };
  return { kind: 'song', file: { location, size: readCount(row.size ?? '') || undefined }, tags, ids, use };
}
