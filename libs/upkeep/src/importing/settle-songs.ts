import { checkSongCount, derivedId, mapFolders, newId, spellingsOf, unique } from '@ledgerline/domain';
import type { SongEntry } from '@ledgerline/domain';
import { imageMeantBy, matchSong, SongIndex, whyUnmatched } from '@ledgerline/sources';
import type { ImportJob, IndexedSong, Match, SongClues } from '@ledgerline/sources';
import { allowedSourceIds } from '@ledgerline/store';
import type { ImportedLibrary } from './imported-library';

export interface Settlement {
  /**
   * For each entry that is not skipped, in order: a song's track id, or a digest of another entry's kind and
   * address. Null for a song that is left out.
   */
  keys: (string | null)[];
  /** Why a song has no track with a file, by its position. */
  reasons: Map<number, string>;
  /** The track with a file that each placeholder gives way to. */
  successors: Map<string, string>;
}

/** A hidden entry is often the old place of a song that moved, so any other has the better claim. */
const DOUBT_OF_HIDDEN = 10;
const TAKEN = 'the track that fits it fits another entry better';

/** Reads all of a library, which also checks it, and decides which track each of its songs is. */
export async function settleSongs(job: ImportJob, library: ImportedLibrary): Promise<Settlement> {
  const index = await SongIndex.load(
    job.store,
    library.keepsUnmatched ? null : await allowedSourceIds(job.store, job.userId),
  );
  const { keys, reasons, successors }: Settlement = { keys: [], reasons: new Map(), successors: new Map() };
  const matches: (Match | undefined)[] = [];
  const claims = new Map<IndexedSong, number>();
  const newIds = new Map<string, string>();
  const newIdAt = ({ file }: SongEntry): string => {
    const place = derivedId(mapFolders(file.location, job.maps).normalize());
    return newIds.get(place) ?? newIds.set(place, newId()).get(place) ?? '';
  };

  for await (const entry of library.entries()) {
    if (entry.kind === 'skipped') continue;
    if (entry.kind !== 'song') {
      keys.push(derivedId(entry.kind, entry.input.feedUrl, entry.input.url));
      continue;
    }
    if (!library.keepsUnmatched) checkSongCount(keys.length + 1);
    const match = await matchSong(cluesOf(entry), { ...job, index });
    const imageId = imageMeantBy(match);
    if (imageId) {
      keys.push(imageId);
      continue;
    }
    const [song, rival] = match.songs;
    if (entry.file.hidden && match.doubt > 0) match.doubt += DOUBT_OF_HIDDEN;
    if (song && !rival) claims.set(song, Math.min(match.doubt, claims.get(song) ?? Infinity));
    else reasons.set(keys.length, whyUnmatched(match, entry.file.location !== ''));
    if (song) matches[keys.length] = match;
    // What the song is left with if it does not get that track.
    const needsPlace = library.keepsUnmatched && (match.doubt > 0 || rival);
    keys.push(match.placeholder?.trackId ?? (needsPlace ? newIdAt(entry) : null));
  }

  matches.forEach((match, position) => {
    const song = match && winnerOf(match, library.mayRepeatSongs ? null : claims);
    if (!song) return void reasons.set(position, reasons.get(position) ?? TAKEN);
    reasons.delete(position);
    keys[position] = song.keptId;
    if (match.placeholder && library.keepsUnmatched) successors.set(match.placeholder.trackId, song.keptId);
  });
  for (const key of successors.size > 0 ? keys : []) successors.delete(key ?? '');
  return { keys, reasons, successors };
}

/** Where each entry is a file of its own, a track goes to those with the best claim, and is no rival for others. */
function winnerOf(
  { songs, doubt }: Match,
  claims: ReadonlyMap<IndexedSong, number> | null,
): IndexedSong | undefined {
  const isOpen = (song: IndexedSong): boolean =>
    songs.length === 1 ? claims?.get(song) === doubt : !claims?.has(song);
  const open = claims ? songs.filter(isOpen) : songs;
  return open.length === 1 ? open[0] : undefined;
}

function cluesOf({ file: { location, size }, ids, tags }: SongEntry): SongClues {
  return { paths: location ? unique([location, ...spellingsOf(location)]) : [], ids, readings: [tags], size };
}
