export * from '../catalogues/import-catalogue';
export * from '../podcasts/opml';
export * from './put-entries';
