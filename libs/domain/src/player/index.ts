// The web app loads this folder by itself, so nothing in it imports Node or zod.
export * from './entries';
export * from './loudness';
export * from './moves';
export * from './play-order';
export * from './play-orders';
export * from './player-state';
export * from './queueing';
export * from './saved-player';
export * from './sources';
export * from './transport';
export * from './tuning';
