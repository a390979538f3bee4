export * from './audio-encoding';
export * from './built-in-profiles';
export * from './key-file';
