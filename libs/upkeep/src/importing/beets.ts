import { isUtf8 } from 'node:buffer';
import { readTableRow, TableSurvey } from '@ledgerline/domain';
import type { TableColumn, TableConventions, TableRow } from '@ledgerline/domain';
import { peekText } from '@ledgerline/media';
import { textOfCell, type ForeignDatabase } from '@ledgerline/store';
import type { ImportedLibrary, LinedEntry } from './imported-library';

const FIELDS: Readonly<Record<string, TableColumn>> = {
  title: 'title',
  artist: 'artist',
  album: 'album',
  length: 'durationSeconds',
  track: 'trackNumber',
  mb_trackid: 'musicBrainzTrackId',
  added: 'addedAt',
};
/** beets has no ratings or plays of its own. These are what people and its plugins call them; the later wins. */
const ATTRIBUTES: Readonly<Record<string, TableColumn>> = {
  itunes_rating: 'rating',
  rating: 'rating',
  itunes_playcount: 'playCount',
  lastfm_play_count: 'playCount',
  play_count: 'playCount',
  itunes_lastplayed: 'lastPlayedAt',
  last_played: 'lastPlayedAt',
  itunes_dateadded: 'addedAt',
  loved: 'starred',
  starred: 'starred',
};

export function isBeets(database: ForeignDatabase): boolean {
  const hasAll = (table: string, ...names: string[]): boolean =>
    names.every((name) => database.columnsOf(table).includes(name));
  return hasAll('items', 'id', 'path') && hasAll('item_attributes', 'entity_id', 'key', 'value');
}

export function beetsLibrary(database: ForeignDatabase, given: TableConventions): ImportedLibrary {
  const survey = new TableSurvey();
  for (const row of rowsOf(database)) survey.see(row, row.location ?? '');
  const [conventions, now] = [survey.conventions(given), new Date().toISOString()];

  function* entries(): Generator<LinedEntry> {
    for (const row of rowsOf(database)) {
      const [entry, ...faults] = readTableRow(row, conventions, now);
      yield { ...entry, line: null };
      for (const fault of faults) yield { ...fault, text: `${fault.text} of ${row.location}`, line: null };
    }
  }
  return { entries };
}

function* rowsOf(database: ForeignDatabase): Generator<TableRow> {
  const keys = Object.keys(ATTRIBUTES);
  const attributes = keys.map((key) => `MAX(CASE a.key WHEN '${key}' THEN a.value END) AS "${key}"`);
  const items = database.rows(`
    SELECT ${database.select('items', ['path', ...Object.keys(FIELDS)])}, ${attributes.join(', ')}
    FROM items LEFT JOIN item_attributes a ON a.entity_id = items.id GROUP BY items.id ORDER BY items.id`);
  for (const item of items) {
    const { path } = item;
    // A path is bytes, which a scan too reads as Windows-1252 where they are not UTF-8.
    const row: TableRow = {
      location: Buffer.isBuffer(path) && !isUtf8(path) ? peekText(path) : textOfCell(path),
    };
    for (const [name, column] of [...Object.entries(FIELDS), ...Object.entries(ATTRIBUTES)]) {
      const text = textOfCell(item[name]).trim();
      if (text !== '') row[column] = name === 'itunes_rating' ? `${text}/100` : text;
    }
    yield row;
  }
}
