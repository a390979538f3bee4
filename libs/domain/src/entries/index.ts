export * from '../podcasts/episode-identity';
export * from './addresses';
export * from './entry-details';
export * from './remote-entry';
