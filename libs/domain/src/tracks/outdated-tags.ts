import { fold, joinList } from '../text';
import { splitCredits } from './credits';
import type { FileTags } from './file-facts';
import { fieldsWith, type Metadata, type TextField } from './metadata';
import { TRACK_FIELDS, type MetadataField } from './track-fields';

/** The name that each sort name stands for. */
export const SORTED_NAMES: ReadonlyMap<MetadataField, TextField> = new Map(
  fieldsWith('sortName').map((field) => [TRACK_FIELDS[field].sortName, field]),
);

/** The name that each of these fields came with, and holds only for. */
export const DESCRIBED_NAMES: ReadonlyMap<MetadataField, TextField> = new Map([
  ...SORTED_NAMES,
  ['musicBrainzAlbumId', 'album'],
  ['musicBrainzArtistId', 'artist'],
  ['musicBrainzAlbumArtistId', 'albumArtist'],
]);

export function isRenamed(edit: string | null | undefined, tagged: string | undefined): boolean {
  return edit !== undefined && fold(edit ?? '') !== fold(tagged ?? '');
}

/** ID3v2.3 parts several ids with a slash. */
export function splitIds(ids: string): string[] {
  return ids.split(/\s*[;/]\s*/);
}

/**
 * What else must change in a file's tags when it takes `edits`. A sort name or a MusicBrainz id that stayed
 * beside a new name would be taken for that name's.
 */
export function outdatedTags(edits: Partial<Metadata>, tags: FileTags): Partial<Metadata> {
  const outdated: Record<string, string | null> = {};
  for (const [field, name] of DESCRIBED_NAMES) {
    const [tag, edit] = [tags[field], edits[name]];
    if (typeof tag !== 'string' || edits[field] !== undefined || !isRenamed(edit, tags[name])) continue;
    if (SORTED_NAMES.has(field) || name === 'album') outdated[field] = null;
    else {
      const tagged = (name === 'artist' && tags.artists) || splitCredits(tags[name] ?? null);
      outdated[field] = idsOfRemaining(splitIds(tag), tagged, splitCredits(edit ?? null));
    }
  }
  return outdated;
}

/** Ids go with names by their order, so they stay only if every name has one. */
function idsOfRemaining(ids: string[], tagged: string[], names: string[]): string | null {
  if (ids.length !== tagged.length) return null;
  const kept = names.flatMap((name) => ids[tagged.map(fold).indexOf(fold(name))] ?? []);
  return (kept.length === names.length && joinList(kept)) || null;
}
