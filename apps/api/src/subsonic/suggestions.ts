import { artistTracks, findArtistsCalled, MIX_SAMPLE_SIZE, similarTracks } from '@ledgerline/library';
import type { Track } from '@ledgerline/library';
import type { Fields } from './envelope';
import { LARGEST_PAGE, type Call, type Endpoints } from './parameters';
import { songFields } from './song-fields';
import { firstTracksOf, subjectOf } from './subjects';

const USUAL_COUNT = 50;

/** Drawn from the library alone. No outside service is asked, so there are no biographies or notes. */
export const SUGGESTIONS: Endpoints = {
  getArtistInfo: () => ({ artistInfo: { similarArtist: [] } }),
  getArtistInfo2: () => ({ artistInfo2: { similarArtist: [] } }),
  getAlbumInfo: () => ({ albumInfo: {} }),
  getAlbumInfo2: () => ({ albumInfo: {} }),
  getSimilarSongs: async (call) => ({ similarSongs: await similarSongs(call) }),
  getSimilarSongs2: async (call) => ({ similarSongs2: await similarSongs(call) }),

  async getTopSongs(call) {
    const { library, caller, parameters } = call;
    const name = parameters.required('artist');
    // The protocol names the artist, so namesakes are taken together.
    const tracks = new Map<string, Track>();
    for (const artist of await findArtistsCalled(library, caller, name))
      for (const track of await artistTracks(library, caller, artist)) tracks.set(track.id, track);
    const favourites = [...tracks.values()]
      .filter((track) => track.playCount > 0 || track.starred || track.rating !== null)
      .sort((a, b) => b.playCount - a.playCount || (b.rating ?? 0) - (a.rating ?? 0))
      .slice(0, parameters.count('count', USUAL_COUNT, LARGEST_PAGE));
    return { topSongs: { song: await songFields(call, favourites) } };
  },
};

async function similarSongs(call: Call): Promise<Fields> {
  const sample = await firstTracksOf(
    call,
    await subjectOf(call, call.parameters.required('id')),
    MIX_SAMPLE_SIZE,
  );
  const count = call.parameters.count('count', USUAL_COUNT, LARGEST_PAGE);
  return { song: await songFields(call, await similarTracks(call.library, call.caller, sample, count)) };
}
