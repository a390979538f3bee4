export { drawCover } from './demo/cover-art';
export { writeDemoLibrary } from './demo/demo-library';
export { writeFlac } from './demo/flac-writer';
export { isAudioFileName, mediaTypeOf } from './file-types';
export { audioFingerprint } from './fingerprint/audio-fingerprint';
export { readFileFacts } from './read-file-facts';
export { bufferedSource } from './reading/buffered-source';
export { UnreadableAudioError } from './reading/unreadable-audio-error';
