export * from './resume-points';
export * from './song-lists';
