import {
  decideRemoteTrack,
  feedId,
  groupBy,
  identifyEpisodes,
  isTrackEvent,
  parseFeedUrl,
  parseStreamUrl,
  plainAddress,
  RADIO_SOURCE_ID,
  stationId,
  unique,
  webAddress,
} from '@ledgerline/domain';
import type { Origin, PutMode, RemoteTrack, RemoteTrackInput } from '@ledgerline/domain';
import { changeTracks } from '@ledgerline/library';
import { loadTracksOfSource, trackIdsOfSource } from '@ledgerline/store';
import type { Database, Store, Transaction } from '@ledgerline/store';

export const REMOTE_TRACKS_PER_WRITE = 500;

export interface EpisodeInput extends RemoteTrackInput {
  feedUrl: string;
}

export interface PutOutcome {
  /** The track id of each input, in order; null for one whose address cannot be used. */
  ids: (string | null)[];
  added: number;
  updated: number;
}

export function putStations(
  tx: Transaction,
  origin: Origin,
  stations: readonly RemoteTrackInput[],
  mode: PutMode = 'fill',
): Promise<PutOutcome> {
  const remotes = stations.map(({ url, ...facts }): RemoteTrack | null => {
    const parsed = parseStreamUrl(url);
    if (!parsed) return null;
    const path = plainAddress(parsed);
    return { ...facts, id: stationId(path), type: 'radio', place: { sourceId: RADIO_SOURCE_ID, path } };
  });
  return putRemoteTracks(tx, origin, remotes, mode);
}

/** Subscribes without fetching: the next refresh brings the episodes. A feed is its own source. */
export function putFeeds(
  tx: Transaction,
  origin: Origin,
  feeds: readonly RemoteTrackInput[],
  mode: PutMode = 'fill',
): Promise<PutOutcome> {
  const remotes = feeds.map(({ url, ...facts }): RemoteTrack | null => {
    const path = feedAddress(url);
    if (!path) return null;
    const id = feedId(path);
    return { ...facts, id, type: 'podcast-feed', place: { sourceId: id, path } };
  });
  return putRemoteTracks(tx, origin, remotes, mode);
}

/** A feed that is not there yet is subscribed to, and is not counted. */
export async function putEpisodes(
  tx: Transaction,
  origin: Origin,
  episodes: readonly EpisodeInput[],
  mode: PutMode = 'fill',
): Promise<PutOutcome> {
  const usable = episodes.flatMap((episode, index) => {
    const [url, feedUrl] = [webAddress(episode.url), feedAddress(episode.feedUrl)];
    return url && feedUrl ? [{ ...episode, url, feedUrl, index }] : [];
  });
  const byFeed = groupBy(usable, (episode) => episode.feedUrl);
  await putFeeds(
    tx,
    origin,
    [...byFeed.keys()].map((url) => ({ url })),
  );

  const remotes = episodes.map((): RemoteTrack | null => null);
  for (const [feedUrl, group] of byFeed) {
    const found = await episodeTracks(tx, feedId(feedUrl), group);
    group.forEach(({ index }, at) => (remotes[index] = found[at] ?? null));
  }
  return putRemoteTracks(tx, origin, remotes, mode);
}

/** One track for each episode, whose address must be in its stored spelling. */
export async function episodeTracks(
  db: Database,
  sourceId: string,
  episodes: readonly RemoteTrackInput[],
): Promise<RemoteTrack[]> {
  const stored = (await loadTracksOfSource(db, sourceId)).filter((track) => track.id !== sourceId);
  return identifyEpisodes(sourceId, stored, episodes);
}

/** Of several tracks with one id, the first counts. */
export async function putRemoteTracks(
  tx: Transaction,
  origin: Origin,
  remotes: readonly (RemoteTrack | null)[],
  mode: PutMode,
): Promise<PutOutcome> {
  const byId = groupBy(
    remotes.filter((remote) => remote !== null),
    (remote) => remote.id,
  );
  const recorded = await changeTracks(tx, origin, [...byId.keys()], (track, id) => {
    const remote = byId.get(id)?.[0];
    return remote ? decideRemoteTrack(track, remote, mode) : [];
  });
  const added = recorded.filter((event) => event.type === 'TrackAdded').length;
  const changed = unique(recorded.filter(isTrackEvent).map((event) => event.stream)).length;
  return { ids: remotes.map((remote) => remote?.id ?? null), added, updated: changed - added };
}

function feedAddress(text: string): string | undefined {
  const url = parseFeedUrl(text);
  return url ? plainAddress(url) : undefined;
}

export async function forgetRemoteTracks(
  tx: Transaction,
  origin: Origin,
  ids: readonly string[],
): Promise<void> {
  await changeTracks(tx, origin, ids, (track) =>
    track ? [{ type: 'TrackForgotten', data: { path: track.place.path } }] : [],
  );
}

/**
 * Forgets what a feed or a catalogue holds, a batch at a time, and gives the count. `finish` runs in the
 * transaction that leaves it empty, so a removal that is interrupted can be run again.
 */
export async function forgetContents(
  store: Store,
  origin: Origin,
  sourceId: string,
  finish?: (tx: Transaction) => Promise<void>,
): Promise<number> {
  for (let total = 0; ;) {
    const count = await store.write(async (tx) => {
      const ids = await trackIdsOfSource(tx, sourceId, { limit: REMOTE_TRACKS_PER_WRITE });
      await forgetRemoteTracks(tx, origin, ids);
      if (ids.length < REMOTE_TRACKS_PER_WRITE) await finish?.(tx);
      return ids.length;
    });
    total += count;
    if (count < REMOTE_TRACKS_PER_WRITE) return total;
  }
}
