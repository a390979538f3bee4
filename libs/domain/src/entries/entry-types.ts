/**
 * `normal` entries are played from start to end, a `stream` has no end, a `container` holds other entries,
 * and a `virtual` entry cannot be played.
 */
export type EntryCategory = 'normal' | 'stream' | 'container' | 'virtual';

/** Every kind of entry that the library holds. Each is a track in the log and in queries. */
export const ENTRY_TYPES = {
  song: { category: 'normal' },
  radio: { category: 'stream' },
  'podcast-feed': { category: 'container' },
  'podcast-episode': { category: 'normal' },
  'catalogue-track': { category: 'normal' },
  'import-error': { category: 'virtual' },
} as const satisfies Record<string, { category: EntryCategory }>;

export type EntryType = keyof typeof ENTRY_TYPES;
