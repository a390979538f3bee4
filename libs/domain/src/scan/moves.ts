import { groupBy } from '../collections';
import { nameOf } from '../sources/paths';
import type { FileContent, FilePlace, TrackStatus } from '../tracks/track';
import { isOnOtherAlbum, SAME_LENGTH_MS, songNamesOf } from './evidence';
import { fileKey } from './listing';

/** A local file, as it is now or as a track last saw it. */
export interface FileIdentity {
  place: FilePlace;
  content: FileContent;
  inode?: string;
}

/** A track whose file has left its place. */
export interface Vacancy extends FileIdentity {
  trackId: string;
  /** No other track in the library has this audio. */
  unique: boolean;
  /** `trashed` is missing, with its file known to be in the trash. */
  standing: TrackStatus | 'trashed';
}

type Likeness = (file: FileIdentity) => unknown[];

const placeOf = ({ place }: FileIdentity): string => `${place.sourceId}/${fileKey(place)}`;
const tagsOf = ({ content }: FileIdentity): string => JSON.stringify(Object.entries(content.tags).sort());

/**
 * Signs that a file is a track's own, the surest first. Equal audio alone is not enough where several
 * tracks have it, as silent tracks and a song on two albums do.
 */
const LIKENESSES: readonly Likeness[] = [
  (file) => [file.content.fingerprint, file.inode],
  (file) => [file.content.fingerprint, tagsOf(file), nameOf(file.place.path)],
  (file) => [file.content.fingerprint, tagsOf(file)],
  (file) => [file.content.fingerprint, placeOf(file)],
  (file) => [file.content.fingerprint, file.content.tags.title],
  (file) => [file.content.fingerprint, file.content.tags.album, file.content.tags.trackNumber],
];
const SAME_AUDIO: Likeness = (file) => [file.content.fingerprint];
/** Other audio, but the same file or the same place: it was still being copied, or was encoded again. */
const SAME_FILE: Likeness = (file) => [file.inode];
const SAME_PLACE_AND_TITLE: Likeness = (file) => [placeOf(file), file.content.tags.title ?? null];
const SAME_PLACE: Likeness = (file) => [placeOf(file)];

/** Pairs each new file with the track whose file it probably is, if any. No track is paired twice. */
export function pairMoves<File extends FileIdentity>(
  files: readonly File[],
  vacancies: readonly Vacancy[],
): Map<File, Vacancy> {
  const pairs = new Map<File, Vacancy>();
  const open = new Set(vacancies);
  const pairBy = (likeness: Likeness, candidates: Iterable<Vacancy>): void => {
    const byKey = groupBy(candidates, (vacancy) => keyOf(likeness, vacancy));
    byKey.delete(null);
    const unpaired = files.filter((file) => !pairs.has(file));
    for (const [key, alike] of groupBy(unpaired, (file) => keyOf(likeness, file))) {
      const holders = byKey.get(key) ?? [];
      for (const [at, file] of alike.entries()) {
        const vacancy = holders[at];
        if (!vacancy || isOtherRecording(file, vacancy)) continue;
        if (!(isOwnFile(file, vacancy) || isPlainCase(file, vacancy, alike, holders))) continue;
        pairs.set(file, vacancy);
        open.delete(vacancy);
      }
    }
  };
  for (const likeness of LIKENESSES) pairBy(likeness, open);
  pairBy(
    SAME_AUDIO,
    [...open].filter((vacancy) => vacancy.unique),
  );
  pairBy(SAME_FILE, open);
  // A missing track's path may have been reused for another song, which must not inherit its ratings and edits.
  pairBy(
    SAME_PLACE_AND_TITLE,
    [...open].filter((vacancy) => vacancy.standing !== 'trashed'),
  );
  pairBy(
    SAME_PLACE,
    [...open].filter((vacancy) => vacancy.standing === 'present'),
  );
  return pairs;
}

/**
 * Other audio at a missing track's place, which is on another album or is not as long. Over a present track's file
 * it takes both, since one that is still being copied is short, and one that is ripped again may be retagged.
 */
function isOtherRecording({ content }: FileIdentity, vacancy: Vacancy): boolean {
  if (content.fingerprint === vacancy.content.fingerprint) return false;
  const [mine, theirs] = [content.tags, vacancy.content.tags];
  const [album, oldAlbum] = [songNamesOf(mine).album, songNamesOf(theirs).album];
  const lengthGap = Math.abs((mine.durationMs ?? NaN) - (theirs.durationMs ?? NaN));
  const signs = [
    lengthGap > SAME_LENGTH_MS,
    album !== undefined && oldAlbum !== undefined && album !== oldAlbum,
  ];
  return vacancy.standing === 'present' ? signs.every(Boolean) : signs.some(Boolean);
}

function isOwnFile(file: FileIdentity, vacancy: Vacancy): boolean {
  return (file.inode !== undefined && file.inode === vacancy.inode) || placeOf(file) === placeOf(vacancy);
}

/** With more files than tracks, or fewer, a choice would be a guess. */
function isPlainCase(
  file: FileIdentity,
  vacancy: Vacancy,
  files: readonly FileIdentity[],
  vacancies: readonly Vacancy[],
): boolean {
  return (
    files.length === vacancies.length &&
    !isOnOtherAlbum(songNamesOf(file.content.tags), songNamesOf(vacancy.content.tags))
  );
}

function keyOf(likeness: Likeness, file: FileIdentity): string | null {
  const parts = likeness(file);
  return parts.includes(undefined) ? null : JSON.stringify(parts);
}
