export * from './description';
export * from './device';
export * from './device-playlist';
export * from './legal-names';
export * from './manifest';
export * from './name-pattern';
export * from './plan';
export * from './sync-status';
