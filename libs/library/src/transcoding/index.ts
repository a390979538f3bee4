export type { OverwritePolicy } from './destination';
export * from './encode-one';
export { encodeTrack } from './encode-track';
export type { EncodedFile, EncodeInput, EncodeOptions } from './encode-track';
export * from './retag-copy';
export * from './usable-encodings';
