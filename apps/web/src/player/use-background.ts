import { dropTrack, followSource, playingTrackId } from '@ledgerline/domain';
import { useQuery } from '@tanstack/react-query';
import { useEffect } from 'react';
import { useUser } from '../accounts/visitor';
import { toast } from '../ui/toast';
import { controls } from './controls';
import { keepQueueSaved } from './saving';
import { onPlayerChange, playerState, resetPlayer, update, usePlayerState } from './store';
import { fetchItems, shufflesEverything, useTrack } from './tracks';

/** A longer source is not fetched again for every event, but only now and then. */
const MOST_FOLLOWED_LIVE = 5000;
const FOLLOW_EVERY_MS = 5 * 60_000;

let engine: Promise<void> | null = null;

function loadEngine(): void {
  engine ??= import('./engine/conductor').then(
    ({ startConducting }) => startConducting(),
    () => {
      controls.stop();
      engine = null;
      // A browser does not fetch a failed script again, and after an upgrade it is gone.
      const action = { label: 'Reload', run: () => location.reload() };
      toast('The player could not be loaded. Check the connection, and reload.', { tone: 'error', action });
    },
  );
}

function useFollowedSource(): void {
  const source = usePlayerState((state) => state.source);
  const isShort = usePlayerState(({ list }) => list.keys.length <= MOST_FOLLOWED_LIVE);
  const isWithoutBooks = usePlayerState(({ order }) => shufflesEverything(source, order));
  const { data } = useQuery({
    queryKey: ['player source', source, isWithoutBooks],
    queryFn: () => source && fetchItems(source, playerState().order),
    enabled: source !== null,
    gcTime: 0,
    meta: { live: isShort },
    refetchInterval: FOLLOW_EVERY_MS,
    refetchOnWindowFocus: isShort,
  });
  useEffect(() => {
    if (data && playerState().source === source) update((state, now) => followSource(state, data, now));
  }, [data, source]);
}

/** A track is gone for a listener whose source is taken away, and a station for all once it is removed. */
function useOnlyReachableTrack(): void {
  const id = usePlayerState(playingTrackId);
  const isGone = useTrack(id) === null;
  useEffect(() => {
    if (id !== null && isGone) update((state, now) => dropTrack(state, id, now));
  }, [id, isGone]);
}

/** What the player does unseen, for as long as a user is signed in. */
export function useBackgroundWork(): void {
  const userId = useUser().id;
  useFollowedSource();
  useOnlyReachableTrack();
  useEffect(() => {
    const signedIn = new AbortController();
    keepQueueSaved(userId, signedIn.signal);
    const stopListening = onPlayerChange(({ status, notice, failures }, before) => {
      if (status === 'playing') loadEngine();
      if (notice && notice !== before.notice)
        toast(notice.text, failures === before.failures ? {} : { tone: 'error' });
    });
    return () => {
      signedIn.abort();
      stopListening();
      resetPlayer();
    };
  }, [userId]);
}
