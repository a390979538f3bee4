import { chunks, ENTRY_TYPES, parseSelection, userIdOf } from '@ledgerline/domain';
import type { Actor } from '@ledgerline/domain';
import { selectTrackIds, viewTracks } from '@ledgerline/library';
import type { Database } from '@ledgerline/store';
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
export async function exportLibrary(
  db: Database,
  actor: Actor,
  format: ExportFormat,
): Promise<LibraryExport> {
  const userId = userIdOf(actor);
  const ids = await selectTrackIds(db, parseSelection(EVERY_TYPE), userId, { includeMissing: true });
  async function* text(): AsyncGenerator<string> {
    if (format === 'csv') yield BYTE_ORDER_MARK + trackCsv([], true);
    for (const some of chunks(ids, TRACKS_PER_PAGE)) {
      const tracks = await viewTracks(db, some, userId);
      yield format === 'csv'
        ? trackCsv(tracks, false)
        : tracks.map((track) => `${JSON.stringify(track)}\n`).join('');
    }
  }
  return { entries: ids.length, text: text() };
}
