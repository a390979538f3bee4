import { fold } from '../text';

/** The headers that programs and people give each column, folded and without spaces or punctuation. The first counts most. */
const HEADERS = {
  location:
    'location path filepath fullpath file filename filelocation pfad datei ort chemin emplacement fichier ruta ubicacion',
  id: 'id trackid',
  driveId: 'driveid',
  musicBrainzTrackId:
    'musicbrainztrackid musicbrainzrecordingid musicbrainzid mbtrackid mbzrecordingid recordingmbid trackmbid mbid',
  title: 'title tracktitle trackname songtitle songname song name track titel titre titulo titolo nom nombre',
  artist:
    'artist artists artistname artistnames trackartist performer interpret kunstler artiste artista artiest albumartist',
  album: 'album albumname albumtitle release',
  durationMs: 'durationms lengthms trackdurationms totaltime',
  durationSeconds: 'durations durationsec durationseconds lengths lengthsec lengthseconds seconds',
  duration: 'duration length time dauer lange duree duracion durata',
  trackNumber: 'tracknumber trackno',
  size: 'size filesize',
  rating:
    'rating myrating userrating stars score bewertung meinewertung wertung note classement valoracion puntuacion',
  starred: 'starred loved love liked favorite favourite favorited favourited favorit favori favorito',
  playCount: 'playcount plays timesplayed playcounter scrobbles listens wiedergaben lectures reproducciones',
  lastPlayedAt:
    'lastplayedat lastplayed lastplayeddate datelastplayed lastplay playdate playdateutc zuletztgespielt dernierelecture',
  addedAt: 'addedat dateadded added addedon addeddate hinzugefugt datedajout',
  keywords: 'keywords',
  playlist: 'playlist playlistname',
  type: 'type',
  /** Only in Ledgerline's own export. */
  sourceId: 'sourceid',
  /** Only in a playlist from a streaming service, whose date is that of the entry. */
  addedBy: 'addedby trackuri spotifyid',
};

export type TableColumn = keyof typeof HEADERS;
/** The place of each column that a table has. */
export type TableLayout = ReadonlyMap<TableColumn, number>;
/** A row's cells, trimmed. A column that the table lacks is absent. */
export type TableRow = Partial<Record<TableColumn, string>>;

const LONGEST_HEADER = 100;
/** What a spreadsheet would take for a formula is exported behind an apostrophe. */
const ESCAPED_FORMULA = /^'(?=[=+\-@\t\r＝＋－＠])/;
const NO_VALUE = /^(null|none|nan|#?n\/?a|[-–—])$/i;

const VALUE_COLUMNS: readonly TableColumn[] = [
  'rating',
  'playCount',
  'starred',
  'lastPlayedAt',
  'addedAt',
  'duration',
  'durationMs',
  'durationSeconds',
  'trackNumber',
  'size',
];
const EXPONENT = /^\d(?:[.,]\d+)?e[+-]?\d{1,2}$/i;
const FULL_WIDTH = /[！-～]/g;
/** What closes a table: a spreadsheet's sums, or the fence round a pasted one. */
const FOOTER = /^(?:(?:grand |sub)?totals?|sum|summe|gesamt|average):?$|^```/i;

/** Null unless these are headers, and tell which song a row is. */
export function layoutOfTable(cells: readonly string[]): TableLayout | null {
  const texts = cells.map((cell) => fold(cell.slice(0, LONGEST_HEADER)).replace('#', 'number'));
  const spellings = [texts, texts.map((text) => text.replace(/[([].*[)\]]$/, ''))].map((some) =>
    some.map((text) => text.replace(/[^\p{L}\p{N}]/gu, '')),
  );
  const layout = new Map<TableColumn, number>();
  for (const names of spellings) {
    for (const [column, headers] of Object.entries(HEADERS) as [TableColumn, string][]) {
      const taken = new Set(layout.values());
      const place = headers
        .split(' ')
        .map((header) => names.indexOf(header))
        .find((at) => at >= 0 && !taken.has(at));
      if (place !== undefined && !layout.has(column)) layout.set(column, place);
    }
  }
  const keys = ['id', 'driveId', 'musicBrainzTrackId', 'title'] as const;
  return layout.has('location') || (layout.size > 1 && keys.some((key) => layout.has(key))) ? layout : null;
}

export function rowOfCells(layout: TableLayout, cells: readonly string[]): TableRow {
  const row: TableRow = {};
  for (const [column, place] of layout) {
    const text = (cells[place] ?? '').trim().replace(ESCAPED_FORMULA, '');
    row[column] = VALUE_COLUMNS.includes(column) ? plainValue(text) : text;
  }
  return row;
}

function plainValue(given: string): string {
  const text = given.replace(FULL_WIDTH, (wide) => wide.normalize('NFKC'));
  return NO_VALUE.test(text) ? '' : EXPONENT.test(text) ? String(Number(text.replace(',', '.'))) : text;
}

/** Whether a row is a table's furniture rather than a song: its sums, or a row of units. */
export function isFurniture({
  location,
  id,
  driveId,
  musicBrainzTrackId,
  title,
  artist,
  album,
  ...values
}: TableRow): boolean {
  const names = [location, id, driveId, musicBrainzTrackId, title, artist, album].filter(Boolean);
  return names.length === 0
    ? !/\d/.test(Object.values(values).join())
    : names.length === 1 && FOOTER.test(names[0] ?? '');
}

/** A table that tells nothing of its songs but which they are is a playlist. */
export function isBareList(row: TableRow): boolean {
  const telling = ['rating', 'starred', 'playCount', 'lastPlayedAt', 'keywords', 'playlist'] as const;
  return (
    telling.every((column) => row[column] === undefined) &&
    (row.addedAt === undefined || row.addedBy !== undefined)
  );
}
