export * from './carried-tags';
export { chooseEncoding } from './choose-encoding';
export type { EncodingChoice, SourceAudio } from './choose-encoding';
export * from './output-shape';
export * from './plan-stream';
