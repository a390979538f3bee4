export * from './device-folder';
export * from './list-device';
export * from './read-description';
export * from './volume';
export * from './mirror';
