import { chunks, joinList, METADATA_FIELDS, parseSelection, TRACK_TYPES, unique } from '@ledgerline/domain';
import { forListeners, selectTrackIds, viewTracks, type Track } from '@ledgerline/library';
import { stringify } from 'csv-stringify/sync';

export const EXPORT_FORMATS = ['jsonl', 'csv'] as const;
export type ExportFormat = (typeof EXPORT_FORMATS)[number];

export interface LibraryExport {
  /** How many entries the library had when the export began. */
  entries: number;
  text: AsyncIterable<string>;
}

const EVERY_TYPE = Object.keys(TRACK_TYPES)
  .map((type) => `type:${type}`)
  .join(' OR ');
const TRACKS_PER_PAGE = 1000;
/** Without it, Excel reads a CSV file in the machine's old code page. */
const BYTE_ORDER_MARK = '\uFEFF';

/** Every entry, with the actor's own ratings and plays. The ids come first, so a slow reader holds no transaction. */
export const exportLibrary = forListeners(
  async ({ store }, caller, format: ExportFormat): Promise<LibraryExport> => {
    const userId = caller.id;
    const ids = await selectTrackIds(store, parseSelection(EVERY_TYPE), userId, { includeMissing: true });
    async function* text(): AsyncGenerator<string> {
      if (format === 'csv') yield BYTE_ORDER_MARK + trackCsv([], true);
      for (const some of chunks(ids, TRACKS_PER_PAGE)) {
        const tracks = await viewTracks(store, some, userId);
        yield format === 'csv'
          ? trackCsv(tracks, false)
          : tracks.map((track) => `${JSON.stringify(track)}\n`).join('');
      }
    }
    return { entries: ids.length, text: text() };
  },
);

/** The fields of a track that fit in one cell, in the order of the CSV's columns. A new track field comes last. */
export const FLAT_FIELDS = unique([
  'id',
  'sourceId',
  'location',
  'driveId',
  'status',
  'title',
  'artist',
  'artists',
  'album',
  'albumArtist',
  'genre',
  'genres',
  'year',
  'trackNumber',
  'discNumber',
  'durationMs',
  'comment',
  'codec',
  'bitrate',
  'sampleRate',
  'channels',
  'size',
  'composer',
  'compilation',
  'albumId',
  'container',
  'bitsPerSample',
  'lossless',
  'vbr',
  'mpegVersion',
  'mpegLayer',
  'hasCover',
  'addedAt',
  'type',
  'date',
  'bpm',
  'keywords',
  'rating',
  'starred',
  'playCount',
  'lastPlayedAt',
  ...METADATA_FIELDS,
] as const satisfies readonly (keyof Track)[]);

export function flatValue(track: Track, field: (typeof FLAT_FIELDS)[number]): string {
  const value = track[field];
  return Array.isArray(value) ? joinList(value) : String(value ?? '');
}

export function trackCsv(tracks: readonly Track[], withHeader: boolean): string {
  const rows = tracks.map((track) => FLAT_FIELDS.map((field) => flatValue(track, field)));
  // A title such as =1+1 must not become a formula when the file is opened.
  return stringify(withHeader ? [FLAT_FIELDS, ...rows] : rows, { escape_formulas: true, quoted_match: /\r/ });
}
