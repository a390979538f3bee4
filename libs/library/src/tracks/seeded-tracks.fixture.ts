import { listeningStream, newBatch, sourceStream, trackStream } from '@ledgerline/domain';
import type {
  AudioProperties,
  FileTags,
  ListeningEvent,
  StreamChange,
  TrackEvent,
  TrackType,
} from '@ledgerline/domain';
import { appendEvents, type Store } from '@ledgerline/store';

export const SOURCE = { id: 'music', kind: 'local', name: 'Music', root: '/music' } as const;
export const LISTENER = 'listener';

export interface SeededTrack {
  path: string;
  tags: FileTags;
  audio?: AudioProperties;
  size?: number;
  type?: TrackType;
  missing?: boolean;
  addedAt?: string;
  keywords?: string[];
  rating?: number;
  starred?: boolean;
  plays?: number;
  playedAt?: string;
}

/** Puts tracks with no files behind them into an empty library. Their ids are `t0`, `t1` and so on. */
export async function seedTracks(store: Store, tracks: readonly SeededTrack[]): Promise<void> {
  const source: StreamChange = {
    stream: sourceStream(SOURCE.id),
    expectedVersion: 0,
    events: [{ type: 'SourceAdded', data: SOURCE }],
  };
  const changes = tracks.flatMap((track, index) => [
    { stream: trackStream(`t${index}`), expectedVersion: 0, events: trackEvents(track) },
    { stream: listeningStream(LISTENER, `t${index}`), expectedVersion: 0, events: ownEvents(track) },
  ]);
  await store.write((tx) => appendEvents(tx, newBatch('scanner'), [source, ...changes]));
}

function trackEvents({
  path,
  tags,
  audio = {},
  size = 1,
  type,
  missing,
  addedAt,
  keywords,
}: SeededTrack): TrackEvent[] {
  const [place, content] = [
    { sourceId: SOURCE.id, path },
    { size, fingerprint: path, tags, audio },
  ];
  const events: TrackEvent[] = [{ type: 'TrackAdded', data: { place, content, guesses: {}, type } }];
  if (missing) events.push({ type: 'TrackWentMissing', data: { path } });
  if (addedAt) events.push({ type: 'TrackBackdated', data: { addedAt } });
  if (keywords) events.push({ type: 'KeywordsChanged', data: { added: keywords, removed: [] } });
  return events;
}

function ownEvents({ rating, starred, plays, playedAt }: SeededTrack): ListeningEvent[] {
  const events: ListeningEvent[] = [];
  if (rating) events.push({ type: 'RatingChanged', data: { rating } });
  if (starred) events.push({ type: 'StarChanged', data: { starredAt: '2020-01-01T00:00:00.000Z' } });
  if (plays ?? playedAt)
    events.push({ type: 'PlaysImported', data: { count: plays ?? 0, lastPlayedAt: playedAt ?? null } });
  return events;
}
