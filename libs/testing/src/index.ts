export * from './audio';
export * from './dice';
export * from './google';
export * from './services';
export * from './web';
