export { ALBUM_ORDERS } from '@ledgerline/store';
export type { Album, AlbumOrder, Artist, Genre, ShelfPage } from '@ledgerline/store';
export * from './albums';
export * from './marks';
