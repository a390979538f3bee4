import {
  checkPlaylistCount,
  checkPlaylistSize,
  checkSongCount,
  derivedId,
  invalid,
  isBareList,
  joinList,
  layoutOfTable,
  readTableRow,
  rowOfCells,
  TableSurvey,
} from '@ledgerline/domain';
import type { ImportedList, TableConventions, TableLayout } from '@ledgerline/domain';
import { readLines, type TableLine } from '@ledgerline/media';
import type { ImportJob } from '@ledgerline/sources';
import { textOfCell } from '@ledgerline/store';
import type { ImportedLibrary, LinedEntry } from './imported-library';

export interface TableOptions extends TableConventions {
  /** Of the playlist that a table of nothing but songs becomes. */
  listName: string;
  /** It becomes that playlist whatever else it holds. */
  isList: boolean;
}

/** A library of rows, which are read through once here to learn their conventions and their playlists. */
export async function tableLibrary(
  lines: () => AsyncIterable<TableLine>,
  options: TableOptions,
): Promise<ImportedLibrary> {
  const survey = new TableSurvey();
  const lists = new Map<string, ImportedList & { refs: number[] }>();
  let [count, isOwnExport] = [0, false];
  for await (const found of lines()) {
    checkSongCount(++count);
    if (!('row' in found)) continue;
    const { line, row } = found;
    survey.see(row, `Line ${line}`);
    isOwnExport ||= row.sourceId !== undefined;
    const name = row.playlist || (options.isList || isBareList(row) ? options.listName : '');
    if (name === '') continue;
    const list = lists.get(name) ?? { name, key: derivedId(name), refs: [] };
    // Tables of one name need not be one playlist, so its songs tell which it is.
    list.key = derivedId(list.key, row.location ?? '', row.artist ?? '', row.title ?? '', row.id ?? '');
    checkPlaylistSize(list.refs.push(line));
    checkPlaylistCount(lists.set(name, list).size);
  }
  // Ledgerline rates out of five.
  const conventions = survey.conventions(
    isOwnExport ? { ...options, ratingScale: options.ratingScale ?? 5 } : options,
  );
  const now = new Date().toISOString();

  async function* entries(): AsyncGenerator<LinedEntry> {
    for await (const found of lines()) {
      const { line } = found;
      if (!('row' in found)) yield { ...found, kind: 'skipped' };
      else for (const entry of readTableRow(found.row, conventions, now)) yield { ...entry, line, ref: line };
    }
  }
  const playlists = (): ImportedList[] =>
    [...lists.values()].map((list) => ({ ...list, key: `table:${list.key}` }));
  return { entries, playlists, mayRepeatSongs: true, countsOwnPlays: isOwnExport };
}

/** The rows of JSON Lines, as Ledgerline exports them. */
export async function* jsonRows({
  read,
  encoding,
}: Pick<ImportJob, 'read' | 'encoding'>): AsyncGenerator<TableLine> {
  let [line, lastKeys] = [0, ''];
  let layout: TableLayout | null = null;
  for await (const texts of readLines(read(), encoding)) {
    for (const text of texts) {
      line++;
      if (text.trim() === '') continue;
      const record = parseRecord(text, line);
      const keys = Object.keys(record);
      if (keys.join() !== lastKeys) [layout, lastKeys] = [layoutOfTable(keys), keys.join()];
      yield layout
        ? { line, row: rowOfCells(layout, Object.values(record).map(cellOf)) }
        : { line, text, reason: 'it has no path, id or title' };
    }
  }
}

function parseRecord(text: string, line: number): object {
  try {
    const record: unknown = JSON.parse(text);
    if (typeof record === 'object' && record !== null && !Array.isArray(record)) return record;
  } catch {
    // Refused below, as any other line that is no object is.
  }
  throw invalid(
    `Line ${line} is not a whole JSON object, as each line of an export is. Export the library again.`,
  );
}

function cellOf(value: unknown): string {
  if (Array.isArray(value)) return joinList(value.map(textOfCell));
  return typeof value === 'boolean' ? String(value) : textOfCell(value);
}
