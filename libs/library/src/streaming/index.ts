export * from './open-stream';
export type { RemoteAudio } from './remote-audio';
export type { AudioFile, ByteRange } from './track-audio';
