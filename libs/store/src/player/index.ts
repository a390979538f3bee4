export * from './own-listening';
export * from './play-queues';
export * from './present-tracks';
