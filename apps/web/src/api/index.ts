export * from './client';
export * from './live';
export * from './queries';
export * from './undo';
