import { allowsTrack, groupBy, surestFirst, type SongMatch } from '@ledgerline/domain';
import { forEditors, viewTracks, type Track } from '@ledgerline/library';
import { lostSongsOf, songsLike } from '@ledgerline/sources';
import { allowedSourceIds, loadMissingSongs } from '@ledgerline/store';

export interface MissingSong {
  track: Track;
  /** The likeliest first. */
  successors: { track: Track; match: SongMatch }[];
}

export interface MissingSongs {
  items: MissingSong[];
  total: number;
}

const MOST_SUCCESSORS = 5;

/** The missing songs that some present track may continue. A merge takes one. It opens no file. */
export const listSuccessors = forEditors(
  async ({ store }, caller, limit: number = Infinity): Promise<MissingSongs> => {
    const allowed = await allowedSourceIds(store, caller.id);
    const lost = lostSongsOf((await loadMissingSongs(store)).filter((track) => allowsTrack(allowed, track)));
    const present = (await songsLike(store, lost)).filter(({ track }) => allowsTrack(allowed, track));
    const byLost = groupBy(
      present.flatMap((song) => lost.offersFor(song)),
      (offer) => offer.lost,
    );
    const shown = lost.songs
      .filter((song) => byLost.has(song))
      .slice(0, limit)
      .map((song) => ({
        id: song.track.id,
        offers: (byLost.get(song) ?? []).sort(surestFirst).slice(0, MOST_SUCCESSORS),
      }));

    const ids = shown.flatMap(({ id, offers }) => [id, ...offers.map(({ successor }) => successor.track.id)]);
    const views = new Map((await viewTracks(store, ids, caller.id)).map((track) => [track.id, track]));
    const items = shown.flatMap(({ id, offers }) => {
      const track = views.get(id);
      const successors = offers.flatMap(({ successor, match }) => {
        const view = views.get(successor.track.id);
        return view ? { track: view, match } : [];
      });
      return track ? { track, successors } : [];
    });
    return { items, total: byLost.size };
  },
);
