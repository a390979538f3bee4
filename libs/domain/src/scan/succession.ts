import { groupBy, unique } from '../collections';
import { matchSongs, mayShareAudio, SONG_MATCHES, type ComparedSong, type SongMatch } from './evidence';

/** A file that may continue a track whose own is gone. */
export interface Succession {
  lost: ComparedSong;
  successor: ComparedSong;
  match: SongMatch;
}

/** What this many songs share tells none of them apart, and comparing them all would take too long. */
const MOST_SONGS_PER_CLUE = 500;

function cluesOf({ fingerprints, durationMs, namings, guessed }: ComparedSong): string[] {
  const named = [...namings, guessed].flatMap(({ artist, album, title, position, recordingId }) => [
    recordingId && `recording ${recordingId}`,
    title && `title ${title}`,
    album && position && `place ${artist} ${album} ${position}`,
  ]);
  return unique([...fingerprints, `length ${durationMs}`, ...named]).filter((clue) => clue !== undefined);
}

/** The songs whose files are gone, indexed so that a file is compared with few of them. */
export class LostSongs {
  private readonly byClue: Map<string, { song: ComparedSong }[]>;

  constructor(readonly songs: readonly ComparedSong[]) {
    const clues = songs.flatMap((song) => cluesOf(song).map((clue) => ({ clue, song })));
    this.byClue = groupBy(clues, ({ clue }) => clue);
  }

  /** The songs that this file may continue. */
  matching(successor: ComparedSong): Succession[] {
    return this.near(successor).flatMap((lost) => {
      const match = matchSongs(lost, successor);
      return match ? [{ lost, successor, match }] : [];
    });
  }

  /** A song of the other kind of source that only its kind of fingerprint can tie to this file. */
  needingFingerprint(file: ComparedSong): ComparedSong | undefined {
    if (this.matching(file).some(isEvident)) return undefined;
    return this.near(file).find((lost) => mayShareAudio(lost, file));
  }

  /** For a person, who waits for no fingerprint: a file of the other kind with the same size and length counts too. */
  offersFor(successor: ComparedSong): Succession[] {
    return this.near(successor).flatMap((lost) => {
      const isTwin =
        mayShareAudio(lost, successor) && lost.track.content?.size === successor.track.content?.size;
      const match = matchSongs(lost, successor) ?? (isTwin ? 'similar' : null);
      return match ? [{ lost, successor, match }] : [];
    });
  }

  private near(file: ComparedSong): ComparedSong[] {
    const holders = cluesOf(file).map((clue) => this.byClue.get(clue) ?? []);
    const telling = holders.filter(({ length }) => length <= MOST_SONGS_PER_CLUE);
    return unique(telling.flat().map(({ song }) => song));
  }
}

export function surestFirst(a: Succession, b: Succession): number {
  return SONG_MATCHES.indexOf(a.match) - SONG_MATCHES.indexOf(b.match);
}

export function isEvident({ match }: Succession): boolean {
  return match !== 'similar';
}

/** The evident successions in which neither side has another candidate. */
export function unrivalled(successions: readonly Succession[]): Succession[] {
  const evident = successions.filter(isEvident);
  const byLost = groupBy(evident, ({ lost }) => lost);
  const bySuccessor = groupBy(evident, ({ successor }) => successor);
  return evident.filter(
    ({ lost, successor }) => byLost.get(lost)?.length === 1 && bySuccessor.get(successor)?.length === 1,
  );
}

const stemOf = ({ track }: ComparedSong): string => track.place.path.replace(/\.\w+$/, '');

/** A folder that moves may hold a song twice, so a new file at the old path, or with the old audio, goes first. */
const PREFERENCES: readonly ((succession: Succession) => boolean)[] = [
  ({ lost, successor }) => stemOf(lost) === stemOf(successor),
  ({ match }) => match === 'same-audio',
  () => true,
];

/** Which files that are no tracks yet continue which songs. */
export function pairNewFiles(successions: readonly Succession[]): Succession[] {
  const paired = new Set<ComparedSong>();
  return PREFERENCES.flatMap((isPreferred) => {
    const open = successions.filter(({ lost, successor }) => !paired.has(lost) && !paired.has(successor));
    const pairs = unrivalled(open.filter(isPreferred));
    for (const { lost, successor } of pairs) paired.add(lost).add(successor);
    return pairs;
  });
}
