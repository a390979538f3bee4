export * from '../playlist-files/export-playlists';
export * from './import-file';
export { IMPORT_FORMATS } from './import-job';
export type { ImportSummary } from './import-job';
