import { fold } from '../text';
import type { Metadata } from '../tracks/metadata';
import type { TrackState } from '../tracks/track';

/** Why a file may be a track's song, the surest first. All but `similar` are evidence. */
export const SONG_MATCHES = ['same-audio', 'same-musicbrainz-id', 'same-names', 'similar'] as const;
export type SongMatch = (typeof SONG_MATCHES)[number];

export const SONG_MATCH_TEXTS: Readonly<Record<SongMatch, string>> = {
  'same-audio': 'the same audio',
  'same-musicbrainz-id': 'the same MusicBrainz id',
  'same-names': 'the same names and length',
  similar: 'similar, but perhaps another recording or album',
};

type Name = 'artist' | 'album' | 'title' | 'position' | 'version' | 'recordingId' | 'releaseId';
/** Folded. A blank or a placeholder is undefined. */
export type SongNames = Record<Name, string | undefined>;

/** A track, or a file that is none yet, prepared for comparing. */
export interface ComparedSong {
  track: TrackState;
  /** Its own, and one of the other kind of source if that was worked out. */
  fingerprints: string[];
  durationMs: number | undefined;
  /** The file's own tags, and the same as edited. */
  namings: SongNames[];
  /** Its tags, with guesses from the path in the blanks. */
  guessed: SongNames;
}

/** Encoders pad a song, and some lengths are estimates. */
export const SAME_LENGTH_MS = 2000;
const SIMILAR_LENGTH_MS = 10_000;
const PLACEHOLDER =
  /^(?:(?:unknown|untitled|no) ?(?:artist|album|title|disc|track)?(?: \d+)*|artist|album|title|(?:audio ?)?track ?\d*|silence|blank|0*)$/;
/** Such a title tells only the position. */
const NUMBERED_TITLE = /^(?:(?:audio ?)?track ?)?(\d{1,2})$/i;

function nameOf(text: string | null | undefined): string | undefined {
  const folded = fold(text ?? '').trim();
  const words = folded
    .replace(/['’]/g, '')
    .replace(/[\s\p{P}]+/gu, ' ')
    .trim();
  // A name may be all punctuation, as "!!!" is.
  return PLACEHOLDER.test(words || folded) ? undefined : words || folded;
}

export function songNamesOf(values: Partial<Metadata>): SongNames {
  const numbered = NUMBERED_TITLE.exec(values.title ?? '');
  const trackNumber = values.trackNumber ?? Number(numbered?.[1]);
  return {
    artist: nameOf(values.artist),
    album: nameOf(values.album),
    title: numbered ? undefined : nameOf(values.title),
    position: trackNumber ? `${values.discNumber || 1}-${trackNumber}` : undefined,
    version: nameOf(values.albumVersion),
    recordingId: nameOf(values.musicBrainzTrackId?.replaceAll('-', '')),
    releaseId: nameOf(values.musicBrainzAlbumId?.replaceAll('-', '')),
  };
}

export function comparedSong(track: TrackState): ComparedSong {
  const { content, guesses, edits } = track;
  const tags = content?.tags ?? {};
  return {
    track,
    fingerprints: content ? [content.fingerprint] : [],
    durationMs: tags.durationMs ?? edits.durationMs ?? undefined,
    namings: [tags, ...(Object.keys(edits).length > 0 ? [{ ...tags, ...edits }] : [])].map(songNamesOf),
    guessed: songNamesOf({ ...guesses, ...tags }),
  };
}

type NameTest = (name: Name) => boolean;
type NamesRule = (same: NameTest, differs: NameTest) => boolean;

function holds(rule: NamesRule, one: SongNames, other: SongNames): boolean {
  const isKnown: NameTest = (name) => one[name] !== undefined && other[name] !== undefined;
  return rule(
    (name) => isKnown(name) && one[name] === other[name],
    (name) => isKnown(name) && one[name] !== other[name],
  );
}

const ON_ONE_ALBUM: NamesRule = (same, differs) =>
  same('releaseId') || !(differs('album') || differs('releaseId') || differs('version'));
const AT_ONE_PLACE: NamesRule = (same) => same('album') && same('position');
/** Equal audio is not enough, as silent tracks and a recording on two albums have it too. */
const NOTHING_DIFFERS: NamesRule = (same, differs) =>
  ON_ONE_ALBUM(same, differs) && !differs('position') && (!differs('title') || AT_ONE_PLACE(same, differs));
const FILED_APART: NamesRule = (same, differs) => differs('position') && (differs('album') || !same('title'));
const SAME_RECORDING: NamesRule = (same, differs) => same('recordingId') && ON_ONE_ALBUM(same, differs);
const SAME_SONG: NamesRule = (same, differs) =>
  same('artist') &&
  (same('title') || AT_ONE_PLACE(same, differs)) &&
  ON_ONE_ALBUM(same, differs) &&
  !differs('recordingId');
const SAME_TITLE: NamesRule = (same, differs) => same('title') && !differs('artist');

/** Whether the tags differ by more than a corrected album name would explain. */
export function isOnOtherAlbum(one: SongNames, other: SongNames): boolean {
  return holds(
    (same, differs) =>
      differs('album') &&
      (differs('position') || differs('releaseId') || (differs('artist') && !same('title'))),
    one,
    other,
  );
}

function inSomeNaming(
  one: ComparedSong,
  other: ComparedSong,
  test: (mine: SongNames, theirs: SongNames) => boolean,
): boolean {
  return one.namings.some((mine) => other.namings.some((theirs) => test(mine, theirs)));
}

function namesAllowSameAudio(one: ComparedSong, other: ComparedSong): boolean {
  return (
    inSomeNaming(one, other, (mine, theirs) => holds(NOTHING_DIFFERS, mine, theirs)) &&
    !holds(FILED_APART, one.guessed, other.guessed)
  );
}

function hasSameNames(one: SongNames, other: SongNames): boolean {
  const isEqual = (['album', 'title', 'position'] as const).every((name) => one[name] === other[name]);
  return isEqual && holds(SAME_SONG, one, other);
}

export function matchSongs(lost: ComparedSong, other: ComparedSong): SongMatch | null {
  const inTags = (rule: NamesRule): boolean =>
    inSomeNaming(lost, other, (mine, theirs) => holds(rule, mine, theirs));
  const sharesAudio = lost.fingerprints.some((fingerprint) => other.fingerprints.includes(fingerprint));
  const lengthGap = Math.abs((lost.durationMs ?? NaN) - (other.durationMs ?? NaN));

  if (sharesAudio && namesAllowSameAudio(lost, other)) return 'same-audio';
  if (inTags(SAME_RECORDING)) return 'same-musicbrainz-id';
  if (lengthGap <= SAME_LENGTH_MS && inSomeNaming(lost, other, hasSameNames)) return 'same-names';
  const sharesTitle = inTags(SAME_TITLE) || holds(SAME_TITLE, lost.guessed, other.guessed);
  return sharesAudio ||
    inTags((same) => same('recordingId')) ||
    (sharesTitle && lengthGap <= SIMILAR_LENGTH_MS)
    ? 'similar'
    : null;
}

/**
 * A disk's fingerprint and Drive's checksum cannot be compared. This tells whether it is worth working out the
 * lost file's kind for the other file. A checksum covers the tags too, so it needs the same size.
 */
export function mayShareAudio(lost: ComparedSong, other: ComparedSong): boolean {
  const [mine, theirs] = [lost.track.content, other.track.content];
  const wasOnDrive = lost.track.place.driveId !== undefined;
  return (
    !!mine &&
    !!theirs &&
    !(mine.span ?? theirs.span) &&
    wasOnDrive !== (other.track.place.driveId !== undefined) &&
    lost.durationMs === other.durationMs &&
    mine.audio.codec === theirs.audio.codec &&
    (!wasOnDrive || mine.size === theirs.size) &&
    namesAllowSameAudio(lost, other)
  );
}
