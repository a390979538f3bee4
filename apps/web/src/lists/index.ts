export * from './address';
export * from './hero';
export * from './renaming';
export * from './rows';
export * from './search-box';
export * from './tile';
export * from './tile-grid';
export * from './virtual-list';
