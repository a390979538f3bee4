export * from './play-queue';
export * from './source-tracks';
export * from './station-streams';
