import { invalid, playTimeOfClock } from '@ledgerline/domain';
import {
  browseAlbums,
  idsOfTracks,
  isLooseAlbum,
  listNowPlaying,
  noteNowPlaying,
  rateAlbumOrArtist,
  rateTracks,
  recordPlays,
  starAlbumOrArtist,
  starTracks,
} from '@ledgerline/library';
import type { Markable } from '@ledgerline/library';
import { noSuch } from './failures';
import { folderFilter } from './folder-ids';
import { missing, type Call, type Endpoints } from './parameters';
import { songFields } from './song-fields';
import { subjectOf } from './subjects';

export const LISTENING: Endpoints = {
  star: (call) => setStars(call, true),
  unstar: (call) => setStars(call, false),

  async setRating(call) {
    const { library, caller, parameters } = call;
    const [id, rating] = [parameters.required('id'), parameters.requiredInteger('rating')];
    const { songIds, albumsAndArtists } = await sortOut(call, [id]);
    if (albumsAndArtists[0]) await rateAlbumOrArtist(library, caller, albumsAndArtists[0], rating);
    else await rateTracks(library, caller, songIds, rating);
  },

  async scrobble({ library, caller, app, parameters }) {
    const first = parameters.required('id');
    if (parameters.flag('submission') === false) return noteNowPlaying(library, caller, app, first);
    const [ids, times] = [parameters.inPlace('id'), parameters.inPlace('time')];
    // An app sends its offline plays until they are taken, so a song that has gone or a bad time must not hold up the rest.
    const known = await idsOfTracks(library, caller, ids);
    if (known.size === 0) throw noSuch('song', first);
    const plays = ids.map((trackId, index) => ({
      trackId,
      playedAt: playTimeOfClock(Number(times[index]), new Date()),
    }));
    await recordPlays(
      library,
      caller,
      plays.filter((play) => known.has(play.trackId)),
    );
  },

  async getNowPlaying(call) {
    const playing = await listNowPlaying(call.library, call.caller);
    const tracks = playing.map(({ track }) => track);
    const songs = await songFields(call, tracks);
    const entry = playing.map(({ app, startedAt }, index) => ({
      ...songs[index],
      username: call.caller.name,
      minutesAgo: Math.max(0, Math.floor((Date.now() - startedAt) / 60_000)),
      playerId: index + 1,
      playerName: app,
    }));
    return { nowPlaying: { entry } };
  },
};

async function setStars(call: Call, starred: boolean): Promise<void> {
  const { library, caller, parameters } = call;
  const ids = ['id', 'albumId', 'artistId'].flatMap((name) => parameters.all(name));
  const { songIds, albumsAndArtists } = await sortOut(call, ids.length > 0 ? ids : missing('id'));
  if (songIds.length > 0) await starTracks(library, caller, songIds, starred);
  for (const item of albumsAndArtists) await starAlbumOrArtist(library, caller, item, starred);
}

/** Refuses them all if one is unknown. */
async function sortOut(
  call: Call,
  ids: readonly string[],
): Promise<{ songIds: string[]; albumsAndArtists: Markable[] }> {
  const songIds = [...(await idsOfTracks(call.library, call.caller, ids))];
  const others = new Set(ids);
  for (const id of songIds) others.delete(id);
  const albumsAndArtists: Markable[] = [];
  for (const id of others) albumsAndArtists.push(await markableOf(call, id));
  return { songIds, albumsAndArtists };
}

/** A folder has no marks of its own, but stands for the one album in it. */
async function markableOf(call: Call, id: string): Promise<Markable> {
  const subject = await subjectOf(call, id);
  if (isLooseAlbum(id)) {
    throw invalid('These songs are on no album. Give the star or the rating to a song.');
  }
  if (subject.kind !== 'folder') return { kind: subject.kind === 'artist' ? 'artist' : 'album', id };
  const holding = { folder: folderFilter(subject.folder) };
  const [album, another] = (await browseAlbums(call.library, call.caller, { holding, limit: 2 })).items;
  if (album && !another) return { kind: 'album', id: album.id };
  throw invalid('A folder takes a star or a rating only if it holds one album. Choose an album.');
}
