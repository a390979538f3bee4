export * from './entries';
export * from './play-order';
export * from './play-orders';
export * from './saved-player';
