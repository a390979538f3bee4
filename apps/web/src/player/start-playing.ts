import {
  choosePlayOrder,
  counted,
  enqueueTracks,
  itemKeys,
  MAX_QUEUE_LENGTH,
  PLAY_ORDERS,
  playFromSource,
  playOrderFor,
  startPlaying,
  trackIdOfItem,
} from '@ledgerline/domain';
import type { ItemList, PlayOrderName, PlaySource } from '@ledgerline/domain';
import { useMemo } from 'react';
import { api } from '../api/client';
import type { Track } from '../api/generated/openapi';
import { toast, toastError } from '../ui/toast';
import { controls } from './controls';
import { unlockSpeakers } from './speakers';
import { playerState, update, usePlayerState } from './store';
import { fetchItems, loadTrack, useCurrentTrack } from './tracks';

/** Tracks that the page holds, or a query or a playlist of any length. */
export type Playable = PlaySource | readonly { id: string }[];

let lastStart = 0;

/** Always a new object, by which a source that is started again is told from the one that plays. */
function sourceOf(what: Playable): PlaySource {
  return 'kind' in what ? { ...what } : { kind: 'tracks', trackIds: what.map(({ id }) => id) };
}

/** A list too long to save is cut to the part around `index`. */
function trimmed(source: PlaySource, index: number): { source: PlaySource; skipped: number } {
  if (source.kind !== 'tracks' || source.trackIds.length <= MAX_QUEUE_LENGTH) return { source, skipped: 0 };
  const skipped = Math.max(0, index - MAX_QUEUE_LENGTH / 2);
  return {
    source: { ...source, trackIds: source.trackIds.slice(skipped, skipped + MAX_QUEUE_LENGTH) },
    skipped,
  };
}

/** What is known without asking the server is enough to begin with; the whole source follows. */
function firstItems(
  source: PlaySource,
  order: PlayOrderName,
  trackId?: string,
): ItemList | Promise<ItemList> {
  if (source.kind === 'tracks') return { keys: itemKeys(source.trackIds), heard: {} };
  return source.kind === 'query' && trackId ? { keys: [trackId], heard: {} } : fetchItems(source, order);
}

/** The page's list may show rows that the source leaves out, so the track's id overrules its index. */
function keyAt({ keys }: ItemList, index: number, trackId?: string): string {
  const key = keys[index] ?? '';
  return trackId === undefined || trackIdOfItem(key) === trackId ? key : trackId;
}

/** A book of several files goes on in the one that was heard last. */
async function placeInBook({ keys }: ItemList): Promise<string | null> {
  const first = keys.length > 1 ? await loadTrack(trackIdOfItem(keys[0] ?? '')) : null;
  if (!first?.audiobook) return null;
  const { items } = await api.get('/api/bookmarks');
  return (
    items.find(({ track }) => track.albumId === first.albumId && keys.includes(track.id))?.track.id ?? null
  );
}

async function start(what: Playable, order: PlayOrderName, index?: number, trackId?: string): Promise<void> {
  unlockSpeakers();
  const thisStart = ++lastStart;
  const { source, skipped } = trimmed(sourceOf(what), index ?? 0);
  const list = await firstItems(source, order, trackId);
  const leftAt = index === undefined && !PLAY_ORDERS[order].shuffle ? await placeInBook(list) : null;
  if (thisStart !== lastStart) return;
  const key = index === undefined ? leftAt : keyAt(list, index - skipped, trackId);
  const { queueOnly, status } = playerState();
  if (key && !leftAt && queueOnly && status === 'playing')
    return enqueue([{ id: trackIdOfItem(key) }], 'end');
  update((state, now) => playFromSource(choosePlayOrder(state, order, now), source, list, key, now));
}

/** Without an index it plays from the top, as a Play button beside a Shuffle button should. */
function play(what: Playable, index?: number, trackId?: string): void {
  const { order } = playerState();
  const isShuffle = order === 'shuffle' || order === 'shuffle-loop';
  const unshuffled = playOrderFor({ ...PLAY_ORDERS[order], shuffle: false });
  start(what, index === undefined && isShuffle ? unshuffled : order, index, trackId).catch(toastError);
}

function shuffle(what: Playable): void {
  const { order } = playerState();
  const chosen = PLAY_ORDERS[order];
  start(what, chosen.shuffle ? order : playOrderFor({ ...chosen, shuffle: true })).catch(toastError);
}

async function enqueue(what: Playable, at: 'front' | 'end'): Promise<void> {
  unlockSpeakers();
  const ids = (await firstItems(sourceOf(what), 'linear')).keys.map(trackIdOfItem);
  const before = playerState().queue.length;
  update((state) => enqueueTracks(state, ids, at));
  const added = counted(playerState().queue.length - before, 'track');
  toast(at === 'front' ? `${added} will play next` : `${added} added to the queue`);
  if (!playerState().playing && ids.length > 0) update(startPlaying);
}

function playNext(what: Playable): void {
  enqueue(what, 'front').catch(toastError);
}

function addToQueue(what: Playable): void {
  enqueue(what, 'end').catch(toastError);
}

/** `id` is a song's or an artist's. */
export function startMix(id: string, name: string): void {
  unlockSpeakers();
  api.get('/api/player/mix/{id}', { id }).then(({ items }) => {
    if (items.length < 2) toast(`No other song shares an artist or a genre with ${name}`);
    play({ kind: 'tracks', name: `a mix from ${name}`, trackIds: items.map((track) => track.id) }, 0);
  }, toastError);
}

export interface Player {
  current: Track | null;
  isPlaying: boolean;
  /** From the top, or from a row. Giving that row's track id too lets a long query start at once. */
  play: (what: Playable, index?: number, trackId?: string) => void;
  shuffle: (what: Playable) => void;
  playNext: (what: Playable) => void;
  addToQueue: (what: Playable) => void;
  /** Pauses or resumes. */
  toggle: () => void;
}

/** It renders again when the track or `isPlaying` changes, and not as the time passes. */
export function usePlayer(): Player {
  const current = useCurrentTrack() ?? null;
  const isPlaying = usePlayerState(({ status }) => status === 'playing');
  return useMemo(
    () => ({ current, isPlaying, play, shuffle, playNext, addToQueue, toggle: controls.toggle }),
    [current, isPlaying],
  );
}
