export { knownFormats } from '../database/tables';
export { dumpTables } from './dump';
export type { TablePage } from './dump';
export * from './load';
