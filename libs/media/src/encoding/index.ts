export * from './discover';
export * from './key-files';
