export * from './key-files';
