import { chunks, LedgerlineError, notFound, TRACKS_PER_COMMIT, useInTags } from '@ledgerline/domain';
import type { ImportedListening, Source, TrackState } from '@ledgerline/domain';
import { forAdmins, importListening, locationOf, userNamed, type Library } from '@ledgerline/library';
import { readExtraTags } from '@ledgerline/media';
import { emptySummary, filesOf, noteUnmatched, type ImportSummary } from '@ledgerline/sources';
import { loadSources, loadTracks, presentTrackIds } from '@ledgerline/store';
import pLimit from 'p-limit';
import type { ImportOptions } from './import-file';
import { startRecording } from './recording';

const FILES_AT_ONCE = 8;

/** Takes over the ratings and play counts that other players wrote into the files. Only the tags are fetched. */
export const importTagRatings = forAdmins(
  async (
    library,
    caller,
    { forUser, dryRun = false }: Pick<ImportOptions, 'forUser' | 'dryRun'> = {},
  ): Promise<ImportSummary> => {
    const { store } = library;
    const { id: userId } = forUser === undefined ? caller : await userNamed(store, forUser);
    const { origin, write, summary } = startRecording(
      store,
      caller,
      'ratings in tags',
      emptySummary('tags', dryRun),
    );
    const limit = pLimit(FILES_AT_ONCE);
    for (const source of await loadSources(store)) {
      // The tags of a file that a CUE sheet divides are not those of any one of its tracks.
      const ids = (await presentTrackIds(store, source.id)).flatMap(({ id, imageId }) =>
        (imageId ?? id) === id ? id : [],
      );
      for (const some of chunks(ids, TRACKS_PER_COMMIT)) {
        const tracks = [...(await loadTracks(store, some)).values()];
        const items = (await limit.map(tracks, (track) => ratingOf(library, source, track, summary))).flat();
        summary.matched += items.length;
        if (items.length > 0)
          summary.listening += await write((tx) => importListening(tx, origin, userId, items));
      }
    }
    return summary;
  },
);

async function ratingOf(
  library: Library,
  source: Source,
  track: TrackState,
  summary: ImportSummary,
): Promise<ImportedListening[]> {
  try {
    const file = await filesOf(library, [source], track).audio();
    if (!file) throw notFound('the file is not there');
    const use = useInTags((await file.open(readExtraTags)).ratings);
    return use.rating || use.playCount ? [{ ...use, trackId: track.id }] : [];
  } catch (error) {
    if (!(error instanceof LedgerlineError)) throw error;
    noteUnmatched(summary, { line: null, text: locationOf(source, track.place.path), reason: error.message });
    return [];
  }
}
