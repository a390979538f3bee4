export * from './app-shelf';
export * from './bookmarks';
export * from './now-playing';
export * from './song-lists';
export * from './songs';
