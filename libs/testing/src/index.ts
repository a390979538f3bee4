export * from './audio';
export * from './google';
export * from './services';
export * from './web';
