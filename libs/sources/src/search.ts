import { onlyWordsIn, parseQuery, type TrackType } from '@ledgerline/domain';
import {
  forListeners,
  listAlbums,
  listArtists,
  searchOf,
  type Album,
  type Artist,
} from '@ledgerline/library';
import { countTracksByType, loadFoundTracks, searchTrackIds } from '@ledgerline/store';
import type { FoundTrack } from '@ledgerline/store';
import { viewEpisodes, viewPodcast, type Episode, type Podcast } from './podcasts/list-podcasts';

export interface NamesFound {
  artists: Artist[];
  albums: Album[];
  podcasts: Podcast[];
  episodes: Episode[];
}

/** All but songs that plain words find, with the best matches first. A query with fields finds none. */
export const searchNames = forListeners(
  async ({ store }, caller, query: string, limit: number): Promise<NamesFound> => {
    const words = onlyWordsIn(parseQuery(query)).join(' ');
    if (words.trim() === '') return { artists: [], albums: [], podcasts: [], episodes: [] };
    const ofType = async (code: TrackType): Promise<FoundTrack[]> => {
      const selection = {
        condition: { kind: 'code', field: 'type', comparison: '=', code } as const,
        sort: [],
      };
      const search = await searchOf(store, caller.id, { query, selection, sort: 'relevance,-date' });
      return loadFoundTracks(store, (await searchTrackIds(store, search, limit)).ids, caller.id);
    };
    const feeds = await ofType('podcast-feed');
    const counts = feeds.length > 0 ? await countTracksByType(store, 'podcast-episode') : [];
    const listing = { words, limit, bestFirst: true };
    return {
      artists: (await listArtists(store, caller.id, listing)).items,
      albums: (await listAlbums(store, caller.id, listing)).items,
      podcasts: await Promise.all(feeds.map(({ track }) => viewPodcast(store, track, counts))),
      episodes: await viewEpisodes(
        store,
        caller.id,
        (await ofType('podcast-episode')).map(({ track }) => track),
      ),
    };
  },
);
