import { invalid } from '../errors';
import { fold, joinList, quoted, splitList } from '../text';
import { mapCredit, namesInCredit, splitCredits } from '../tracks/credits';
import { parseEdit, type Metadata } from '../tracks/metadata';
import { artistsOf, valueOf, type TrackState } from '../tracks/track';
import { decideEdit } from '../tracks/track-decisions';
import type { TrackEvent } from '../tracks/track-events';

/** The fields in which an artist can be credited. */
export const CREDIT_FIELDS = ['artist', 'albumArtist', 'composer'] as const;

export interface Renaming {
  /** In any case, with or without accents. */
  from: string;
  to: string;
}

const WORD_LETTER = String.raw`[\p{Script=Latin}\p{N}]`;

export function parseArtistName(given: string): string {
  const [name, ...others] = splitList(parseEdit({ artist: given }).artist ?? null);
  if (name === undefined) throw invalid("An artist's name cannot be blank.");
  if (others.length > 0) throw invalid('A semicolon and a space would make several artists. Give one name.');
  if (namesInCredit(name).length > 1)
    throw invalid(`${quoted(name)} would make several artists. Give one name.`);
  return name;
}

/** Replaces one name in a track's credits, and leaves all else in them as it is. */
export function decideArtistRename(track: TrackState, renaming: Renaming): TrackEvent[] {
  const wanted: Partial<Metadata> = {};
  for (const field of CREDIT_FIELDS) {
    const text = valueOf(track, field);
    if (text !== null) wanted[field] = renameInText(text, renaming);
  }
  const [artist, credited] = [valueOf(track, 'artist'), artistsOf(track)];
  if (artist === null || joinList(credited) === joinList(splitCredits(artist)))
    return decideEdit(track, wanted);

  // The file lists its artists apart from the wording of its credit, as with "A & B", and both must follow.
  const artists = renameInList(credited, renaming);
  const isCredited = credited.some((name) => fold(name) === fold(renaming.from));
  if (isCredited) wanted.artist = renameAmong(artist, credited, renaming) ?? joinList(artists);
  return decideEdit(track, wanted).map((event) =>
    event.type === 'MetadataEdited' && event.data.changes.artist
      ? { ...event, data: { ...event.data, artists } }
      : event,
  );
}

function renameInText(text: string, renaming: Renaming): string {
  const names = splitList(text);
  const renamed = renameInList(
    names.map((credit) =>
      mapCredit(credit, (name) =>
        fold(name) === fold(renaming.from) && name !== credit ? renaming.to : name,
      ),
    ),
    renaming,
  );
  return joinList(renamed) === joinList(names) ? text : joinList(renamed);
}

/** Where the new name is already in the list, it stays once. */
function renameInList(names: readonly string[], { from, to }: Renaming): string[] {
  if (!names.some((name) => fold(name) === fold(from))) return [...names];
  const renamed = names.map((name) => (fold(name) === fold(from) ? to : name));
  const first = renamed.findIndex((name) => fold(name) === fold(to));
  return renamed.filter((name, at) => at === first || fold(name) !== fold(to));
}

/** Null if the wording does not hold the name. Longer names are found first, so that `Ann Lee` hides its `Ann`. */
function renameAmong(wording: string, names: readonly string[], { from, to }: Renaming): string | null {
  const patterns = [...names]
    .sort((a, b) => b.length - a.length)
    .map((name) => name.replace(/[\\^$.*+?()[\]{}|/]/g, '\\$&'));
  const anyName = new RegExp(`(?<!${WORD_LETTER})(?:${patterns.join('|')})(?!${WORD_LETTER})`, 'giu');
  const isOld = (name: string): boolean => fold(name) === fold(from);
  return wording.match(anyName)?.some(isOld)
    ? wording.replace(anyName, (name) => (isOld(name) ? to : name))
    : null;
}
