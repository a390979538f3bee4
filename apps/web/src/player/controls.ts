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
