import {
  decideInheritance,
  decideInheritedListening,
  decideRating,
  decideStar,
  entriesWithImage,
  entriesWithParts,
  type Origin,
  type PlaylistEntry,
  type PlaylistState,
  type TrackState,
} from '@ledgerline/domain';
import {
  albumIdOfTrack,
  formerIdsOf,
  keptIds,
  loadAllListening,
  loadPlaylistsWith,
  loadTracks,
  tracksOfAlbums,
  type Transaction,
} from '@ledgerline/store';
import { changeListening } from '../listening/change-listening';
import { appendPlaylistChanges } from '../playlists/put-playlist';
import { changeTracks } from '../tracks/change-tracks';

/**
 * Hides an image behind its parts, which take its places in playlists. The new ones also get its ratings, plays and
 * edits. It keeps its own, for the day that its sheet is gone.
 */
export async function divideTrack(
  tx: Transaction,
  origin: Origin,
  image: TrackState,
  partIds: readonly string[],
  newIds: readonly string[],
): Promise<void> {
  await changeTracks(tx, origin, newIds, (part) => (part ? decideInheritance(part, image) : []));
  const parts = await loadTracks(tx, newIds);
  for (const state of await loadAllListening(tx, [image.id])) {
    await changeListening(tx, origin, state.userId, newIds, ({ trackId }) => {
      const span = parts.get(trackId)?.content?.span;
      return span ? decideInheritedListening(state, span) : [];
    });
  }
  const listedIds = await keptIds(tx, partIds);
  await changeEntries(tx, origin, [image.id], (playlist) => entriesWithParts(playlist, image.id, listedIds));
  const albumId = await albumIdOfTrack(tx, image.id);
  await changeTracks(tx, origin, [image.id], () => [
    { type: 'TrackDivided', data: { parts: partIds.length } },
  ]);
  if (albumId && newIds[0]) await passAlbumMarks(tx, origin, albumId, await albumIdOfTrack(tx, newIds[0]));
}

/** A sheet may give the album another name, and so another id, than its image had. Stars and ratings go along. */
async function passAlbumMarks(tx: Transaction, origin: Origin, fromId: string, toId?: string): Promise<void> {
  if (toId === undefined || toId === fromId) return;
  const formerIds = (await formerIdsOf(tx, [fromId])).get(fromId) ?? [];
  const marks = await loadAllListening(tx, [fromId, ...formerIds]);
  if (marks.length === 0 || (await tracksOfAlbums(tx, [fromId], null)).length > 0) return;
  for (const { userId, rating, starredAt } of marks) {
    await changeListening(tx, origin, userId, [toId], (state) => [
      ...decideRating(state, state.rating ?? rating),
      ...(starredAt ? decideStar(state, true, new Date(starredAt)) : []),
    ]);
  }
}

/** Shows an image again, also in the playlists that have all its parts. */
export async function makeTrackWhole(
  tx: Transaction,
  origin: Origin,
  imageId: string,
  partIds: readonly string[],
): Promise<void> {
  await changeTracks(tx, origin, [imageId], () => [{ type: 'TrackMadeWhole', data: {} }]);
  await changeEntries(tx, origin, partIds.slice(0, 1), (playlist) =>
    entriesWithImage(playlist, imageId, partIds),
  );
}

async function changeEntries(
  tx: Transaction,
  origin: Origin,
  trackIds: readonly string[],
  entriesOf: (playlist: PlaylistState) => PlaylistEntry[],
): Promise<void> {
  if (trackIds.length === 0) return;
  for (const playlist of await loadPlaylistsWith(tx, trackIds)) {
    const entries = entriesOf(playlist);
    if (
      entries.length === playlist.entries.length &&
      entries.every((entry, at) => entry === playlist.entries[at])
    )
      continue;
    await appendPlaylistChanges(tx, origin, playlist, [
      { type: 'PlaylistEntriesReplaced', data: { entries } },
    ]);
  }
}
