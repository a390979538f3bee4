import { metadataOf, type RemoteDetails, type TrackState, type TrackType } from '@ledgerline/domain';

type Details = { [Key in keyof RemoteDetails]-?: string | null };

/** An item of any type, as the command and the API give it. What is unknown is null. */
export interface LibraryItem extends Details {
  /** A track id, except for an import error. */
  id: string;
  type: TrackType;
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

export const BLANK_ITEM: Omit<LibraryItem, 'id' | 'type' | 'sourceId' | 'location'> = {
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

export function viewLibraryItem(track: TrackState): LibraryItem {
  const { id, type = 'song', place, content } = track;
  const { title, artist, album, genre, durationMs } = metadataOf(track);
  return {
    ...{ id, type, sourceId: place.sourceId, location: place.path },
    ...BLANK_ITEM,
    ...{ title, artist, album, genre, durationMs, size: content?.size || null },
    ...content?.details,
  };
}
