export * from './albums';
export * from './artists';
export * from './genres';
export { knownShelfIds } from './shelf';
export type { Shelf, ShelfPage } from './shelf';
