export * from './play-queue';
export * from './source-tracks';
