import { readValue, writeValue, type Database, type Transaction } from '@ledgerline/store';
import { getTrack, viewTracks } from '../tracks/find-tracks';
import type { Track } from '../tracks/track-view';
import { forListeners } from '../use-case';

const MOST_APPS = 10;
/** How long after a track should have ended it still shows, which allows for a pause. */
const LINGER_MS = 60_000;

interface Notice {
  app: string;
  trackId: string;
  startedAt: number;
}

export interface NowPlaying extends Notice {
  track: Track;
}

const keyOf = (userId: string): string => `now-playing:${userId}`;

/** Keeps one track for each of the user's apps. It is no play, and no part of the history. */
export const noteNowPlaying = forListeners(
  async ({ store }, caller, app: string, id: string): Promise<void> => {
    const notice: Notice = { app, trackId: (await getTrack(store, id, caller.id)).id, startedAt: Date.now() };
    await store.write(async (tx) => {
      const others = (await noticesOf(tx, caller.id)).filter((other) => other.app !== app);
      await writeValue(tx, keyOf(caller.id), [notice, ...others].slice(0, MOST_APPS));
    });
  },
);

/** The user's own, since nobody sees another's listening. */
export const listNowPlaying = forListeners(async ({ store }, caller): Promise<NowPlaying[]> => {
  const notices = await noticesOf(store, caller.id);
  const ids = notices.map((notice) => notice.trackId);
  const tracks = await viewTracks(store, ids, caller.id);
  return notices.flatMap((notice) => {
    const track = tracks.find(({ id }) => id === notice.trackId);
    const endsAt = notice.startedAt + (track?.durationMs ?? 0) + LINGER_MS;
    return track && Date.now() < endsAt ? { ...notice, track } : [];
  });
});

export function forgetNowPlaying(tx: Transaction, userId: string): Promise<void> {
  return writeValue(tx, keyOf(userId), null);
}

async function noticesOf(db: Database, userId: string): Promise<Notice[]> {
  return (await readValue<Notice[]>(db, keyOf(userId))) ?? [];
}
