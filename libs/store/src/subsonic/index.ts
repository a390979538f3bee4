export * from './loose-songs';
export * from './resume-points';
export * from './song-lists';
