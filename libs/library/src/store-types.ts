// The store's types and names that use cases take and give. Apps know them from here, and never import the store.
export { ALBUM_ORDERS, currentTrace, LINK_KINDS, TOKEN_KINDS, withTrace } from '@ledgerline/store';
export type {
  Account,
  AccountLink,
  Album,
  AlbumOrder,
  Artist,
  BrowserSession,
  FacetPage,
  FacetValue,
  Genre,
  KeywordCount,
  LeaseOptions,
  Rights,
  CountedPage,
  TokenRecord,
  Totals,
  Verification,
} from '@ledgerline/store';
