import { actorOf, albumNameId, decideEdit, invalid, newBatch, newId, unique } from '@ledgerline/domain';
import type { AlbumChoice, TrackEvent, TrackState } from '@ledgerline/domain';
import { allowedSourceIds, tracksOfAlbums } from '@ledgerline/store';
import type { Album } from '../library';
import { changeTracks } from '../tracks/change-tracks';
import { getTrack } from '../tracks/find-tracks';
import type { Track } from '../tracks/track-view';
import { forEditors } from '../use-case';
import { getAlbum } from './albums';

export interface Regrouped {
  albumId: string;
  /** What `undo` takes. */
  batch: string;
}

/** Joins albums into the first. Tracks that name another album are edited to name that one. */
export const mergeAlbums = forEditors(
  ({ store }, caller, albumIds: readonly string[]): Promise<Regrouped> => {
    const origin = newBatch(actorOf(caller));
    return store.write(async (tx) => {
      const albums: Album[] = [];
      for (const id of albumIds) albums.push(await getAlbum(tx, caller.id, id));
      const [[kept], ids] = [albums, unique(albums.map(({ id }) => id))];
      if (!kept || ids.length < 2) throw invalid('A merge takes two or more different albums.');
      const names = unique(albums.map(({ artist, title }) => albumNameId(artist, title)));
      const tracks = await tracksOfAlbums(tx, ids, await allowedSourceIds(tx, caller.id));
      await changeTracks(
        tx,
        origin,
        tracks.map(({ id }) => id),
        (track) =>
          track
            ? [
                ...(names.length > 1
                  ? decideEdit(track, { album: kept.title, albumArtist: kept.artist })
                  : []),
                ...choose(track, kept.id, 'merge'),
              ]
            : [],
      );
      return { albumId: kept.id, batch: origin.batch };
    });
  },
);

/** Makes some tracks of one album an album of their own. The rest keep the id, with its stars. */
export const splitAlbum = forEditors(({ store }, caller, trackIds: readonly string[]): Promise<Regrouped> => {
  const origin = newBatch(actorOf(caller));
  return store.write(async (tx) => {
    const chosen: Track[] = [];
    for (const id of trackIds) chosen.push(await getTrack(tx, id, caller.id));
    const [oldId, ...otherIds] = unique(chosen.map(({ albumId }) => albumId));
    if (!oldId || otherIds.length > 0) throw invalid('A split takes tracks that are all on one album.');
    if (chosen.some(({ status }) => status === 'missing'))
      throw invalid('A missing track cannot be split off.');
    const leaving = new Set(chosen.map(({ id }) => id));
    const ids = (await tracksOfAlbums(tx, [oldId], await allowedSourceIds(tx, caller.id))).map(
      ({ id }) => id,
    );
    if (ids.every((id) => leaving.has(id)))
      throw invalid('Those are all the tracks of the album. Leave some on it.');
    const albumId = newId();
    await changeTracks(tx, origin, ids, (track, id) =>
      track ? choose(track, leaving.has(id) ? albumId : oldId, 'split') : [],
    );
    return { albumId, batch: origin.batch };
  });
});

function choose({ albumChoice }: TrackState, choice: string, action: AlbumChoice['action']): TrackEvent[] {
  return albumChoice === choice
    ? []
    : [{ type: 'AlbumChosen', data: { choice, previous: albumChoice ?? null, action } }];
}
