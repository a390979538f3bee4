import { counted, LedgerlineError, MAX_SHARED_TRACKS, userActor } from '@ledgerline/domain';
import type { Caller, ShareSubject } from '@ledgerline/domain';
import { listAccounts, type Database } from '@ledgerline/store';
import { hasNoAdmin, userActingAs } from '../accounts/users';
import { albumTracks, getAlbum } from '../albums/albums';
import type { Library } from '../library';
import { playlistEntries } from '../playlists/playlist-entries';
import { readablePlaylist } from '../playlists/playlist-view';
import { viewTracks } from '../tracks/find-tracks';
import type { Track } from '../tracks/track-view';

export interface SharedContent {
  title: string;
  artist: string | null;
  tracks: Track[];
}

/** Null once they are disabled or removed. The command can make a link before there is any account. */
export async function actingMaker(db: Database, makerId: string): Promise<Caller | null> {
  const account = (await listAccounts(db)).find(({ id }) => id === makerId);
  if (account) return account.disabled ? null : account;
  return (await hasNoAdmin(db)) ? userActingAs(db, userActor(makerId)) : null;
}

/**
 * What the maker can play of it at this moment, so a link follows merges, renames and lost access. Only songs
 * count, since the address of a station or an episode may be private.
 */
export async function contentOf(
  library: Library,
  maker: Caller,
  subject: ShareSubject,
): Promise<SharedContent> {
  const { store } = library;
  const [id = ''] = subject.ids;
  switch (subject.kind) {
    case 'album': {
      const album = await getAlbum(store, maker.id, id);
      const tracks = playable(await albumTracks(library, maker, album));
      return { title: album.title, artist: album.artist || null, tracks };
    }
    case 'playlist': {
      const { name } = await readablePlaylist(store, maker.id, id);
      const { items } = await playlistEntries(store, maker.id, id, { limit: MAX_SHARED_TRACKS });
      return { title: name, artist: null, tracks: playable(items.map(({ track }) => track)) };
    }
    case 'track': {
      const tracks = playable(await viewTracks(store, subject.ids, maker.id));
      const only = tracks.length === 1 ? tracks[0] : undefined;
      return { title: only?.title ?? counted(tracks.length, 'song'), artist: only?.artist ?? null, tracks };
    }
  }
}

/** Null where there is nothing left to play. */
export async function contentLeft(
  library: Library,
  maker: Caller,
  subject: ShareSubject,
): Promise<SharedContent | null> {
  try {
    const content = await contentOf(library, maker, subject);
    return content.tracks.length > 0 ? content : null;
  } catch (error) {
    if (error instanceof LedgerlineError && error.kind === 'not-found') return null;
    throw error;
  }
}

function playable(tracks: readonly Track[]): Track[] {
  return tracks
    .filter(({ type, status }) => type === 'song' && status === 'present')
    .slice(0, MAX_SHARED_TRACKS);
}
