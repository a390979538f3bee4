export * from './layout';
export type { MergeRules, SyncMode } from './merge-cell';
export * from './merge-row';
export { pairColumns } from './pairing';
export * from './removal';
export * from './settle';
export * from './sheet-events';
export * from './tab-write';
export * from './tabs';
