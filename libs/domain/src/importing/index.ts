export * from '../playlist-files/line-formats';
export * from '../playlist-files/playlist-file';
export * from '../playlist-files/spellings';
export * from './imported-song';
export * from './likeness';
export * from './locations';
export * from './path-index';
export * from './rhythmdb';
