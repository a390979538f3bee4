export * from './documents';
export * from './web-host';
