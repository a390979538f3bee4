export * from './collections';
export * from './errors';
export * from './ids';
export * from './text/text';
export * from './tracks/file-facts';
export * from './tracks/metadata';
export * from './tracks/track';
