import { parseDriveFolder, type DriveRef } from '../google/links';
import { derivedId } from '../ids';
import type { Source } from '../sources/source';
import { cleanText } from '../text';
import { cellAt, fieldColumns, findHeader, idOf, isBlankRow, keyedRows } from './layout';
import type { Grid, Header } from './layout';

export interface Tab {
  id: number;
  title: string;
  grid: Grid;
}

export const INDEX_TITLE = 'folders';
/** Tabs are keyed by their source's id. This is the key of the index tab. */
export const INDEX_OWNER = 'index';

const OLDEST_INDEX_TITLE = 'scan_folders';
const OLDEST_TRACKS_TITLE = 'tracks';
const MAX_TITLE_LENGTH = 100;
const HEADER_SEARCH_ROWS = 10;

/** The id given to a new tab. Every installation derives the same, so it finds the tab under any title. */
export function derivedTabId(owner: string): number {
  return (parseInt(derivedId('sheet-tab', owner).slice(0, 8), 16) % (2 ** 31 - 1)) + 1;
}

/** The title that DrivePlayer looks for. */
export function usualTitle(folderName: string): string {
  return cut(folderName.replace(/[[\]*/\\?:]/g, '').trim() || 'Folder', MAX_TITLE_LENGTH);
}

/** Titles must differ by more than case. */
export function freeTitle(wanted: string, taken: readonly string[]): string {
  const isTaken = (title: string): boolean => taken.some((other) => sameTitle(other, title));
  let title = wanted;
  for (let number = 2; isTaken(title); number++) {
    title = `${cut(wanted, MAX_TITLE_LENGTH - ` (${number})`.length)} (${number})`;
  }
  return title;
}

export function sameTitle(left: string, right: string): boolean {
  const plain = (title: string): string => title.normalize('NFC').trim().toUpperCase().toLowerCase();
  return plain(left) === plain(right);
}

function cut(text: string, length: number): string {
  return text.slice(0, length).replace(/\p{Surrogate}$/u, '');
}

export function isEmptyTab(tab: Tab): boolean {
  return tab.grid.every(isBlankRow);
}

export function indexHeader(grid: Grid): Header | null {
  const header = findHeader(grid);
  return header?.nameColumn === undefined ? null : header;
}

export function trackHeader(grid: Grid): Header | null {
  const header = findHeader(grid);
  return header && header.fields.size > 0 ? header : null;
}

/** The index among tabs that are seen for the first time: by its title, or else by its header. */
export function findIndexTab(tabs: readonly Tab[]): Tab | undefined {
  const isIndex = (tab: Tab): boolean =>
    indexHeader(tab.grid) !== null && !trackHeader(tab.grid)?.fields.has('title');
  const titled = (title: string): Tab | undefined =>
    tabs.find((tab) => sameTitle(tab.title, title) && (isIndex(tab) || isEmptyTab(tab)));
  return titled(INDEX_TITLE) ?? titled(OLDEST_INDEX_TITLE) ?? tabs.find(isIndex);
}

/** Matches Drive folders with unclaimed tabs by name. A person's own tab of the same name is passed over. */
export function adoptTabs(sources: readonly Source[], unclaimed: readonly Tab[]): Map<string, Tab> {
  const adopted = new Map<string, Tab>();
  const free = new Set(unclaimed.filter((tab) => isEmptyTab(tab) || holdsTracks(tab)));
  const folders = sources.filter((source) => source.kind === 'drive');
  const matchers = [
    (title: string, name: string): boolean => title === usualTitle(name),
    (title: string, name: string): boolean => sameTitle(title, usualTitle(name)) || sameTitle(title, name),
  ];
  for (const matches of matchers) {
    for (const source of folders.filter(({ id }) => !adopted.has(id))) {
      const tab = [...free].find(({ title }) => matches(title, source.name));
      if (tab && free.delete(tab)) adopted.set(source.id, tab);
    }
  }
  // DrivePlayer's first layout kept the tracks of every folder in one tab.
  const shared = unclaimed.find((tab) => tab.title === OLDEST_TRACKS_TITLE && trackHeader(tab.grid));
  if (shared) for (const source of folders) adopted.set(source.id, adopted.get(source.id) ?? shared);
  return adopted;
}

/** Also true of a tab whose id header was renamed, which must be reported rather than replaced. */
function holdsTracks({ grid }: Tab): boolean {
  const hasTrackColumns = grid.slice(0, HEADER_SEARCH_ROWS).some((row) => {
    const fields = fieldColumns(row);
    return fields.has('title') && fields.has('trackNumber');
  });
  return hasTrackColumns || trackHeader(grid) !== null;
}

export interface ListedFolder extends DriveRef {
  name: string | null;
}

/** The folders in the index tab. The id cell may also hold a folder's link. */
export function listedFolders(grid: Grid, header: Header): ListedFolder[] {
  const ids = new Set(
    keyedRows(grid, header).flatMap((row) => (row.mayBeNote && row.cells.length < 2 ? [] : row.index)),
  );
  return grid.flatMap((row, index) => {
    const id = idOf(row, header.idColumn);
    const name = cleanText(String(cellAt(row, header.nameColumn)));
    const folder = ids.has(index) && !id.includes(':') ? { id } : folderInLink(id);
    return folder ? [{ ...folder, name }] : [];
  });
}

function folderInLink(text: string): DriveRef | null {
  try {
    return parseDriveFolder(text);
  } catch {
    return null;
  }
}
