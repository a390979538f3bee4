export * from '../catalogues/magnatune';
export * from '../podcasts/episode-identity';
export * from '../podcasts/feed';
export { FeedElements, nameReader } from '../podcasts/feed-elements';
export * from './addresses';
export * from './entry-details';
export * from './remote-entry';
