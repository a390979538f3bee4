export { encodingArguments } from './arguments';
export * from './encoders';
export * from './ffprobe';
export * from './locate';
export * from './run-ffmpeg';
export * from './stream-arguments';
export * from './stream-length';
export * from './tag-arguments';
export * from './write-copy';
