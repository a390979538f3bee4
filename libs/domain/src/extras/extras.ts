export const EXTRA_KINDS = ['lyrics', 'art', 'musicbrainz'] as const;
export type ExtraKind = (typeof EXTRA_KINDS)[number];

export const MUSICBRAINZ_ENTITIES = [
  'recording',
  'track',
  'release',
  'releaseGroup',
  'artist',
  'releaseArtist',
  'work',
] as const;

/** Lower-case UUIDs, by what they identify. What the tags lack is absent. */
export type MusicBrainzIds = Partial<Record<(typeof MUSICBRAINZ_ENTITIES)[number], string[]>>;
