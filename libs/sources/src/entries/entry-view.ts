import { metadataOf } from '@ledgerline/domain';
import type { EntryDetails, EntryType, TrackState } from '@ledgerline/domain';

type Details = { [Key in keyof EntryDetails]-?: string | null };

/** An entry of any type, as the command and the API give it. What is unknown is null. */
export interface Entry extends Details {
  /** A track id, except for an import error. */
  id: string;
  type: EntryType;
  sourceId: string;
  /** An address, or a file's path. */
  location: string;
  title: string | null;
  artist: string | null;
  album: string | null;
  genre: string | null;
  durationMs: number | null;
  size: number | null;
  /** Why a file could not be read, or why a feed's last refresh failed. */
  error: string | null;
}

export const BLANK_ENTRY: Omit<Entry, 'id' | 'type' | 'sourceId' | 'location'> = {
  title: null,
  artist: null,
  album: null,
  genre: null,
  durationMs: null,
  size: null,
  description: null,
  image: null,
  homePage: null,
  license: null,
  guid: null,
  publishedAt: null,
  language: null,
  copyright: null,
  mediaType: null,
  error: null,
};

export function viewEntry(track: TrackState): Entry {
  const { id, type = 'song', place, content } = track;
  const { title, artist, album, genre, durationMs } = metadataOf(track);
  return {
    ...{ id, type, sourceId: place.sourceId, location: place.path },
    ...BLANK_ENTRY,
    ...{ title, artist, album, genre, durationMs, size: content?.size || null },
    ...content?.details,
  };
}
