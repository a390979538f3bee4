import type { AudioCodec, AudioContainer, AudioEncoding } from '../audio-encoding';
import type { PropertySpecs, PropertyValues } from './properties';

export type ProfileType = 'container' | 'audio' | 'video';

export type EncoderSettings = Partial<
  Pick<AudioEncoding, 'bitrate' | 'bitrateMode' | 'quality' | 'channels' | 'tuning'>
>;

/** A GStreamer encoder or muxer, as far as profiles and presets need to know it. */
export interface CodecElement {
  name: string;
  type: ProfileType;
  /** The caps that it can write. */
  produces: string;
  /** Names its preset file, where that is not `name`. */
  typeName?: string;
  properties?: PropertySpecs;
  /** What the encoder writes in its place. An element with neither can be named, but not used. */
  codec?: AudioCodec;
  container?: AudioContainer;
  /** What a full set of its properties comes to. */
  settings?: (values: PropertyValues) => EncoderSettings;
}
