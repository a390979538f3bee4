/**
 * `normal` tracks are played from start to end, a `stream` has no end, a `container` holds other tracks,
 * and a `virtual` track cannot be played.
 */
export type TrackCategory = 'normal' | 'stream' | 'container' | 'virtual';

/** Every kind of track that the library holds. Each is a track in the log and in queries. */
export const TRACK_TYPES = {
  song: { category: 'normal' },
  radio: { category: 'stream' },
  'podcast-feed': { category: 'container' },
  'podcast-episode': { category: 'normal' },
  'catalogue-track': { category: 'normal' },
  'import-error': { category: 'virtual' },
} as const satisfies Record<string, { category: TrackCategory }>;

export type TrackType = keyof typeof TRACK_TYPES;

/** What a feed, a catalogue or a person says about a track beyond its tags. What is unknown is absent. */
export interface RemoteDetails {
  /** Plain text. */
  description?: string;
  /** `image`, `homePage` and `license` are http or https addresses. */
  image?: string;
  homePage?: string;
  license?: string;
  /** The publisher's lasting name for an episode. */
  guid?: string;
  /** ISO 8601. */
  publishedAt?: string;
  language?: string;
  copyright?: string;
  mediaType?: string;
}
