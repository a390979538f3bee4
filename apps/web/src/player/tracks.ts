import {
  itemKeys,
  PLAY_ORDERS,
  playingTrackId,
  type ItemList,
  type PlayOrderName,
  type PlaySource,
} from '@ledgerline/domain';
import { useQuery } from '@tanstack/react-query';
import { api, coverUrl, withTimeZone } from '../api/client';
import type { Track } from '../api/generated/openapi';
import { queryClient } from '../api/queries';
import { playerState, usePlayerState } from './store';

const MOST_AT_ONCE = 200;

let batch: { ids: string[]; tracks: Promise<Track[]> } | null = null;

/** Tracks that are wanted at the same moment come in one request. Null for one that is gone. */
async function fetchTrack(id: string): Promise<Track | null> {
  if (!batch || batch.ids.length >= MOST_AT_ONCE) {
    const ids: string[] = [];
    const tracks = Promise.resolve().then(async () => {
      batch = null;
      return fetchTracks(ids);
    });
    batch = { ids, tracks };
  }
  const { ids } = batch;
  ids.push(id);
  const tracks = await batch.tracks;
  const own = tracks.find((track) => track.id === id);
  if (own ?? tracks.length === 0) return own ?? null;
  // A merged id is answered by another track, which only an answer to that id alone tells from one that is gone.
  return (ids.length === 1 ? tracks : await fetchTracks([id]))[0] ?? null;
}

async function fetchTracks(trackIds: string[]): Promise<Track[]> {
  return (await api.post('/api/player/tracks', { body: { trackIds } })).items;
}

function trackQuery(id: string): { queryKey: string[]; queryFn: () => Promise<Track | null> } {
  return { queryKey: ['player track', id], queryFn: () => fetchTrack(id) };
}

export function loadTrack(id: string): Promise<Track | null> {
  const known = queryClient.getQueryData<Track | null>(trackQuery(id).queryKey);
  return known ? Promise.resolve(known) : queryClient.fetchQuery({ ...trackQuery(id), staleTime: 0 });
}

/** Asks the server, whatever is known of the track. */
export function isTrackGone(id: string): Promise<boolean> {
  return queryClient.fetchQuery({ ...trackQuery(id), staleTime: 0 }).then(
    (track) => track === null,
    () => false,
  );
}

/** Undefined while it loads, and null if there is no such track. */
export function useTrack(id: string | null): Track | null | undefined {
  const { data } = useQuery({ ...trackQuery(id ?? ''), enabled: id !== null });
  return id === null ? null : data;
}

export function useCurrentTrack(): Track | null | undefined {
  return useTrack(usePlayerState(playingTrackId));
}

export function currentTrack(): Track | null {
  return queryClient.getQueryData<Track>(trackQuery(playingTrackId(playerState()) ?? '').queryKey) ?? null;
}

/** Whether a source is the whole library and is shuffled, so that its audiobooks are left out. */
export function shufflesEverything(source: PlaySource | null, order: PlayOrderName): boolean {
  if (source?.kind !== 'query' || !PLAY_ORDERS[order].shuffle) return false;
  return Object.entries(source.filter).every(
    ([name, value]) => name === 'sort' || value === undefined || (name === 'q' && !value),
  );
}

export async function fetchItems(source: PlaySource, order: PlayOrderName): Promise<ItemList> {
  const body: PlaySource = shufflesEverything(source, order)
    ? { kind: 'query', filter: { q: 'audiobook:false' } }
    : source.kind === 'query'
      ? { ...source, filter: withTimeZone(source.filter) }
      : source;
  const { trackIds, heard } = await api.post('/api/player/source', { body });
  return { keys: itemKeys(trackIds), heard };
}

export function isLive(track: Track | null | undefined): boolean {
  return track?.type === 'radio';
}

/** An audiobook or an episode, which is resumed where it was left and follows the chosen speed. */
export function isSpoken(track: Track | null | undefined): boolean {
  return track?.type === 'podcast-episode' || track?.audiobook === true;
}

export function durationOf(track: Track | null | undefined, measuredMs: number | null): number | null {
  return !track || isLive(track) ? null : (measuredMs ?? track.durationMs);
}

export function bylineOf(track: Track): string {
  return isLive(track) ? 'Live radio' : (track.artist ?? track.album ?? '');
}

export function coverOf(track: Track, size: number): string | null {
  return track.type === 'song' ? coverUrl('tracks', track.id, size) : null;
}
