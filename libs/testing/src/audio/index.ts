export * from './corpus';
export * from './encode-audio';
export * from './make-audio';
export * from './memory-source';
export * from './real-size-samples';
export { id3Frame, id3Tag, type TestTags } from './tag-blocks';
export * from './gated-ffmpeg';
