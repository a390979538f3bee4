import { chunks, ENTRY_TYPES, parseSelection } from '@ledgerline/domain';
import { selectTrackIds, useCase, viewTracks } from '@ledgerline/library';
import { trackCsv } from './track-csv';

export const EXPORT_FORMATS = ['jsonl', 'csv'] as const;
export type ExportFormat = (typeof EXPORT_FORMATS)[number];

export interface LibraryExport {
  /** How many entries the library had when the export began. */
  entries: number;
  text: AsyncIterable<string>;
}

const EVERY_TYPE = Object.keys(ENTRY_TYPES)
  .map((type) => `type:${type}`)
  .join(' OR ');
const TRACKS_PER_PAGE = 1000;
/** Without it, Excel reads a CSV file in the machine's old code page. */
const BYTE_ORDER_MARK = '\uFEFF';

/** Every entry, with the actor's own ratings and plays. The ids come first, so a slow reader holds no transaction. */
export const exportLibrary = useCase(
  'listener',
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
