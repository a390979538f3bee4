import { sameData, unique } from '../collections';
import { laterTime } from '../listening/listening';
import type { FileTags } from '../tracks/file-facts';
import { untagged } from '../tracks/guess';
import { decideKeywords } from '../tracks/keywords';
import type { FilePlace, ImportedFile, TrackState } from '../tracks/track';
import type { TrackEvent } from '../tracks/track-events';

/** The source id of a song that lies outside every source. Its path is then absolute. */
export const IMPORTED_SOURCE_ID = 'imported';

/** One user's record of an entry in another program. Times are ISO 8601. */
export interface ImportedUse {
  rating: number | null;
  playCount: number;
  lastPlayedAt: string | null;
  starredAt: string | null;
  addedAt: string | null;
  keywords: readonly string[];
}

export const NO_USE: ImportedUse = {
  rating: null,
  playCount: 0,
  lastPlayedAt: null,
  starredAt: null,
  addedAt: null,
  keywords: [],
};

export interface ImportedSong {
  file: ImportedFile;
  tags: FileTags;
  use: ImportedUse;
}

/** Two records of one entry, merged as Rhythmbox does. */
export function mergeUses(one: ImportedUse, other: ImportedUse): ImportedUse {
  return {
    rating: one.rating && other.rating ? (one.rating + other.rating) / 2 : (one.rating ?? other.rating),
    playCount: one.playCount + other.playCount,
    lastPlayedAt: laterTime(one.lastPlayedAt, other.lastPlayedAt),
    starredAt: one.starredAt ?? other.starredAt,
    addedAt: [one.addedAt, other.addedAt].filter((time) => time !== null).sort()[0] ?? null,
    keywords: unique([...one.keywords, ...other.keywords]),
  };
}

/** A song that an import brought, whose file no scan has found yet. */
export function isAwaitingFile(track: TrackState): boolean {
  return track.imported !== undefined && track.content === null && track.place.driveId === undefined;
}

/**
 * `place` is where the file is expected. A track that has a file of its own keeps its tags. It learns only
 * what they leave blank, and where the other program had it, if that was not `currentLocation`.
 */
export function decideImportedSong(
  track: TrackState | undefined,
  { file, tags }: ImportedSong,
  place: FilePlace,
  currentLocation?: string,
): TrackEvent[] {
  if (!track) {
    return [
      { type: 'TrackAdded', data: { place, content: null, guesses: tags, imported: file } },
      { type: 'TrackWentMissing', data: { path: place.path } },
    ];
  }
  if (!isAwaitingFile(track)) {
    const { location } = file;
    const guesses = untagged(tags, track.content?.tags ?? {});
    const isKnown =
      location === (track.imported?.location ?? currentLocation) && sameData(track.guesses, guesses);
    return isKnown ? [] : [{ type: 'TrackImported', data: { file: { location }, guesses } }];
  }
  const events: TrackEvent[] = [];
  if (!sameData(track.place, place)) {
    events.push({ type: 'TrackMoved', data: { from: track.place, to: place, guesses: track.guesses } });
  }
  if (!sameData(track.imported, file) || !sameData(track.guesses, tags)) {
    events.push({ type: 'TrackImported', data: { file, guesses: tags } });
  }
  return events;
}

/** Another program's names fill what a file's tags leave blank, ahead of the guesses from its path. */
export function decideImportedNames(track: TrackState, { file, tags }: ImportedSong): TrackEvent[] {
  if (!track.content) return [];
  // A scan keeps the names of a track that is known to be imported.
  const imported = track.imported ?? { location: file.location };
  const guesses = { ...track.guesses, ...untagged(tags, track.content.tags) };
  return sameData(guesses, track.guesses)
    ? []
    : [{ type: 'TrackImported', data: { file: imported, guesses } }];
}

/** Remembers where the other program had downloaded an episode, since its playlists name it so. */
export function decideDownload(episode: TrackState, location: string | undefined): TrackEvent[] {
  if (location === undefined || location === episode.imported?.location) return [];
  return [{ type: 'TrackImported', data: { file: { location }, guesses: episode.guesses } }];
}

/** The parts of a record that everyone shares. */
export function decideImportedUse(
  track: Pick<TrackState, 'addedAt' | 'keywords'>,
  { addedAt, keywords }: ImportedUse,
): TrackEvent[] {
  const events = decideKeywords(track, { add: keywords });
  if (addedAt !== null && addedAt < track.addedAt) events.push({ type: 'TrackBackdated', data: { addedAt } });
  return events;
}
