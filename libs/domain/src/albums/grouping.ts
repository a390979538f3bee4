import { groupBy, unique } from '../collections';
import { derivedId } from '../ids';
import { folderOf, nameOf } from '../sources/paths';
import { fold, splitList } from '../text';
import { discOfFolder } from '../tracks/guess';
import { valueOf, type TrackState } from '../tracks/track';
import { albumNameId, filedId } from './album-ids';

export const VARIOUS_ARTISTS = 'Various Artists';
export const UNKNOWN_ARTIST = 'Unknown Artist';
export const UNKNOWN_ALBUM = 'Unknown Album';
const VARIOUS_SPELLINGS = new Set(['various artists', 'various', 'va', 'v.a.', 'v/a']);
const GUEST_CREDIT = /\s+[([]?(?:feat\.?|ft\.|featuring)\s.*$/i;
/** Fewer artists than this in one folder may just be albums that share a title. */
const ARTISTS_OF_A_COMPILATION = 3;

export interface AlbumPlace {
  albumId: string;
  /** Derived from the title and the artist, and shared by the album's editions. */
  nameId: string;
  filedUnder: string;
}

/** Tracks come folder by folder, and a digest is slow. */
let lastGroup = { sourceId: '', folder: '', album: '', key: '' };

/** The key of the tracks that are grouped together: those with one album title in one folder and its disc folders. */
export function albumGroupOf(track: TrackState): string | null {
  const album = valueOf(track, 'album');
  if (album === null || track.type !== undefined || track.mergedInto || track.divided) return null;
  const folder = folderOf(track.place.path);
  const { sourceId } = track.place;
  if (album === lastGroup.album && folder === lastGroup.folder && sourceId === lastGroup.sourceId)
    return lastGroup.key;
  const albumFolder = discOfFolder(nameOf(folder)) === undefined ? folder : folderOf(folder);
  lastGroup = { sourceId, folder, album, key: derivedId(sourceId, albumFolder, fold(album)) };
  return lastGroup.key;
}

/** Decides the album of each track in one group. An album is named by its title and its artist. */
export function placeInAlbums(group: readonly TrackState[]): Map<string, AlbumPlace> {
  const shared = sharedArtist(group);
  const nameIds = new Map<string, string>();
  return new Map(
    group.map((track) => {
      const name = valueOf(track, 'albumArtist') ?? shared ?? untaggedArtist(track);
      const filedUnder = VARIOUS_SPELLINGS.has(fold(name)) ? VARIOUS_ARTISTS : name;
      const nameId = nameIds.get(filedUnder) ?? albumNameId(filedUnder, valueOf(track, 'album') ?? '');
      nameIds.set(filedUnder, nameId);
      return [track.id, { albumId: filedId(track, nameId), nameId, filedUnder }];
    }),
  );
}

/** The album artist for tracks that have none, when the group looks like a single album. */
function sharedArtist(group: readonly TrackState[]): string | null {
  const tagged = unique(group.map((track) => valueOf(track, 'albumArtist')))
    .filter((name) => name !== null)
    .sort();
  const allFlagged = group.every((track) => valueOf(track, 'compilation') === true);
  if (!allFlagged && !numberedAsOneAlbum(group)) return null;
  if (tagged.length > 0) return unique(tagged.map(fold)).length === 1 ? (tagged[0] ?? null) : null;
  if (group.some((track) => valueOf(track, 'compilation') === true)) return VARIOUS_ARTISTS;

  const credits = [
    ...groupBy(
      group
        .map(leadArtist)
        .filter((name) => name !== undefined)
        .sort(),
      fold,
    ).values(),
  ];
  const majority = credits.find((names) => credits.length === 1 || names.length > (group.length * 2) / 3);
  return majority?.[0] ?? (credits.length >= ARTISTS_OF_A_COMPILATION ? VARIOUS_ARTISTS : null);
}

function numberedAsOneAlbum(group: readonly TrackState[]): boolean {
  const numbered = group.filter((track) => valueOf(track, 'trackNumber') !== null);
  const slots = new Set(
    numbered.map((track) => `${valueOf(track, 'discNumber') ?? 1}/${valueOf(track, 'trackNumber')}`),
  );
  return slots.size === group.length;
}

function untaggedArtist(track: TrackState): string {
  return valueOf(track, 'compilation') ? VARIOUS_ARTISTS : (leadArtist(track) ?? UNKNOWN_ARTIST);
}

function leadArtist(track: TrackState): string | undefined {
  return splitList(valueOf(track, 'artist'))[0]?.replace(GUEST_CREDIT, '');
}
