import {
  changeMute,
  changeVolume,
  choosePlayOrder,
  pausePlaying,
  PLAY_ORDERS,
  playItem,
  playNextItem,
  playOrderFor,
  playPreviousItem,
  seekPlaying,
  startPlaying,
  stopPlaying,
  togglePlaying,
} from '@ledgerline/domain';
import type { PlayingItem, PlayOrderName } from '@ledgerline/domain';
import { refreshQueries } from '../api/queries';
import { saveStar } from '../marks/marks';
import { toastError } from '../ui/toast';
import { unlockSpeakers } from './speakers';
import { playerState, update } from './store';
import { currentTrack, durationOf, isLive } from './tracks';

export const SEEK_STEP_MS = 10_000;

const sounding: typeof update = (rule) => {
  unlockSpeakers();
  update(rule);
};

/** What the buttons, the keys and the lock screen can do. */
export const controls = {
  play: (): void => sounding(startPlaying),
  pause: (): void => update((state) => pausePlaying(state, isLive(currentTrack()))),
  toggle: (): void => sounding((state, now) => togglePlaying(state, now, isLive(currentTrack()))),
  stop: (): void => update(stopPlaying),
  next: (): void => sounding(playNextItem),
  previous: (): void => sounding((state, now) => playPreviousItem(state, now, isLive(currentTrack()))),
  pick: (item: PlayingItem): void => sounding((state, now) => playItem(state, item, now)),
  seekTo: (ms: number): void =>
    update((state) => seekPlaying(state, ms, durationOf(currentTrack(), state.measuredMs))),
  seekBy: (ms: number): void => controls.seekTo(playerState().positionMs + ms),
  setVolume: (volume: number): void => update((state) => changeVolume(state, volume)),
  nudgeVolume: (step: number): void => controls.setVolume(playerState().volume + step),
  toggleMute: (): void => update((state) => changeMute(state, !state.muted)),
  setOrder: (name: PlayOrderName): void => update((state, now) => choosePlayOrder(state, name, now)),

  toggleShuffle: (): void => {
    const { shuffle, repeat } = PLAY_ORDERS[playerState().order];
    controls.setOrder(playOrderFor({ shuffle: !shuffle, repeat }));
  },

  /** Off, then everything, then one track. */
  cycleRepeat: (): void => {
    const { order, repeatOne } = playerState();
    const { shuffle, repeat } = PLAY_ORDERS[order];
    update(() => ({ repeatOne: repeat && !repeatOne }));
    if (repeatOne || !repeat) controls.setOrder(playOrderFor({ shuffle, repeat: !repeatOne }));
  },

  toggleStar: (): void => {
    const track = currentTrack();
    if (!track) return;
    saveStar({ of: 'tracks', id: track.id }, !track.starred).then(refreshQueries, toastError);
  },
};

export const ORDER_WORDS: Record<PlayOrderName, { label: string; about: string }> = {
  linear: { label: 'In order', about: 'From first to last, then stops' },
  'linear-loop': { label: 'In order, repeating', about: 'Starts again after the last' },
  shuffle: { label: 'Shuffle', about: 'Every track once, then stops' },
  'shuffle-loop': { label: 'Shuffle, repeating', about: 'Every track once, then again in another order' },
  'random-equal-weights': { label: 'Random', about: 'Any track, without end' },
  'random-by-age': { label: 'Random by age', about: 'Favours what you have not heard lately' },
  'random-by-rating': { label: 'Random by rating', about: 'Favours what you rate highly' },
  'random-by-age-and-rating': {
    label: 'Random by age and rating',
    about: 'Favours what you rate highly and have not heard lately',
  },
  queue: { label: 'As a queue', about: 'Always from the top; a track leaves once it has played' },
};
