export { PlayerBar } from './player-bar';
export { usePlayer } from './use-player';
export type { Player } from './use-player';
export type { Playable } from './start-playing';
