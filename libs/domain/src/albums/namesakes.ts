import { groupBy, unique } from '../collections';
import { folderOf, nameOf } from '../sources/paths';
import { fold } from '../text';
import { splitCredits } from '../tracks/credits';
import { placeOnDisc } from '../tracks/numbering';
import { splitIds } from '../tracks/outdated-tags';
import { artistsOf, dateOf, isEdited, valueOf, type TrackState } from '../tracks/track';
import { artistNameId } from './album-ids';
import { HOLD, type Member } from './assign-ids';

/** In `CD 2` and `Tides (Disc 2)`. */
const DISC_IN_NAME = /\b(?:cd|dis[ck])[\s._-]*(\d{1,2})\b/i;

/** What the tags say of a track's edition. */
export interface EditionMarks {
  release: string | null;
  version: string | null;
  year: number | null;
  choice: string | null;
}

/** A release id holds only while the title that it came with has not been edited away. */
export function editionMarksOf(track: TrackState): EditionMarks {
  const isRetitled =
    isEdited(track, 'album') && fold(valueOf(track, 'album') ?? '') !== fold(track.content?.tags.album ?? '');
  const release = isRetitled ? track.edits.musicBrainzAlbumId : valueOf(track, 'musicBrainzAlbumId');
  const version = valueOf(track, 'albumVersion');
  return {
    release: release?.toLowerCase() ?? null,
    version: version && fold(version),
    year: valueOf(track, 'year'),
    choice: track.albumChoice ?? null,
  };
}

/** Whether nothing says that these are two editions, and not two copies of one. */
export function mayBeOneEdition(one: EditionMarks, other: EditionMarks): boolean {
  const agree = (mark: keyof EditionMarks): boolean =>
    one[mark] === null || other[mark] === null || one[mark] === other[mark];
  return one.version === other.version && agree('release') && agree('year') && agree('choice');
}

/** Some tracks that belong together, with every value that they have. */
type Piece = { members: Member[] } & Record<Trait, Set<string>>;
type Trait = 'positions' | 'choices' | 'releases' | 'versions' | 'folders' | 'ids' | 'dates' | 'codecs';

/** A piece that would fit into several editions goes to the one that it has most in common with. */
const LIKENESSES: readonly (readonly Trait[])[] = [
  ['folders', 'codecs'],
  ['folders'],
  ['ids'],
  ['releases'],
  ['dates', 'codecs'],
  ['dates'],
  [],
];

/**
 * Parts the tracks of one album name, given oldest first, into editions and copies.
 * `leaving` are the copies that this change merges away.
 */
export function divideEditions(members: readonly Member[], leaving: readonly Member[] = []): Member[][] {
  const parts = [...groupBy(members, partKeyOf).values()].flatMap((part) =>
    part[0]?.track.albumChoice ? [part] : divideFolder(part),
  );
  if (parts.length === 1) return parts;
  let pieces = parts.map(pieceOf);
  for (const traits of LIKENESSES) {
    const joined: Piece[] = [];
    for (const piece of pieces) {
      const at = joined.findIndex(
        (other) =>
          traits.every((trait) => share(piece, other, trait)) &&
          fitTogether(piece, other) &&
          !stayApart(piece, other, leaving),
      );
      if (at < 0) joined.push(piece);
      else joined[at] = pieceOf([...(joined[at]?.members ?? []), ...piece.members]);
    }
    pieces = joined;
  }
  return pieces.map((piece) => piece.members);
}

function partKeyOf({ track, folder }: Member): string {
  const { choice, release, version } = editionMarksOf(track);
  return choice ?? `${folder}\0${release}\0${version}`;
}

/** In one folder, repeated numbers may be mere slips. They count where format or date accounts for them. */
function divideFolder(members: Member[]): Member[][] {
  const byCodec = [...groupBy(members, ({ track }) => track.content?.audio.codec).values()];
  return byCodec.flatMap((same) => {
    const byDate = [...groupBy(same, ({ track }) => dateOf(track)).values()];
    const isExplained =
      byDate.length > 1 &&
      byDate.length === mostRepeats(same) &&
      byDate.every((part) => mostRepeats(part) === 1);
    return isExplained ? byDate : [same];
  });
}

function mostRepeats(members: readonly Member[]): number {
  const byPosition = groupBy(members, ({ track }) => positionOnAlbum(track));
  return [...byPosition.values()].reduce((most, same) => Math.max(most, same.length), 0);
}

/** A disc folder counts beside the tag, as each disc may be tagged as the first. */
export function positionOnAlbum(track: TrackState): string {
  const tagged = valueOf(track, 'discNumber') ?? 0;
  const disc = tagged > 1 ? tagged : Number(DISC_IN_NAME.exec(nameOf(folderOf(track.place.path)))?.[1] ?? 1);
  return `${disc}/${placeOnDisc(track) || fold(valueOf(track, 'title') ?? track.id)}`;
}

function pieceOf(members: Member[]): Piece {
  const all = (read: (member: Member) => string | null | undefined): Set<string> =>
    new Set(members.flatMap((member) => read(member) ?? []));
  return {
    members,
    positions: all(({ track }) => positionOnAlbum(track)),
    choices: all(({ track }) => track.albumChoice),
    releases: all(({ track }) => editionMarksOf(track).release),
    versions: all(({ track }) => editionMarksOf(track).version),
    folders: all(({ folder }) => folder),
    ids: all(({ held }) => held?.id),
    dates: all(({ track }) => dateOf(track)),
    codecs: all(({ track }) => track.content?.audio.codec),
  };
}

function share(one: Piece, other: Piece, trait: Trait): boolean {
  for (const value of one[trait]) if (other[trait].has(value)) return true;
  return false;
}

function fitTogether(one: Piece, other: Piece): boolean {
  const agree = (trait: Trait): boolean =>
    one[trait].size === 0 || other[trait].size === 0 || share(one, other, trait);
  if (share(one, other, 'positions') || !agree('choices') || !agree('releases') || !agree('versions'))
    return false;
  // The standard edition has no version, so a blank one agrees with another only in its folder.
  return share(one, other, 'folders') || (one.versions.size === 0) === (other.versions.size === 0);
}

/**
 * An album is renamed or merged away track by track, and what is left of it meanwhile must not fall to
 * another edition. So two albums join only when one is retagged, or a track is merged from one into the other.
 */
function stayApart(one: Piece, other: Piece, leaving: readonly Member[]): boolean {
  const isSettled = ({ members }: Piece): boolean => {
    const holds = members.map(({ held }) => held?.hold);
    return holds.includes(HOLD.unchanged) && !holds.includes(HOLD.retagged) && !holds.includes(HOLD.renamed);
  };
  const isMergedInto = (from: Piece, to: Piece): boolean =>
    leaving.some(
      ({ track: copy, held }) =>
        held && from.ids.has(held.id) && to.members.some(({ track }) => track.id === copy.mergedInto),
    );
  return (
    isSettled(one) &&
    isSettled(other) &&
    !share(one, other, 'ids') &&
    !isMergedInto(one, other) &&
    !isMergedInto(other, one)
  );
}

/** The MusicBrainz id of the artist of this name. It holds only for the name that it was tagged with. */
export function musicBrainzArtistId(track: TrackState, nameId: string): string | null {
  const [ofArtists, ofAlbum] = [
    valueOf(track, 'musicBrainzArtistId'),
    valueOf(track, 'musicBrainzAlbumArtistId'),
  ];
  if (!ofArtists && !ofAlbum) return null;
  const tags = track.content?.tags ?? {};
  const idAmong = (ids: string, names: readonly string[]): string | undefined => {
    const each = splitIds(ids.toLowerCase());
    return each.length === names.length ? each[names.map(artistNameId).indexOf(nameId)] : undefined;
  };
  const artists = (): string[] =>
    isEdited(track, 'musicBrainzArtistId')
      ? artistsOf(track)
      : (tags.artists ?? splitCredits(tags.artist ?? null));
  const albumArtist = isEdited(track, 'musicBrainzAlbumArtistId')
    ? valueOf(track, 'albumArtist')
    : tags.albumArtist;
  return (
    (ofArtists && idAmong(ofArtists, artists())) ||
    (ofAlbum && idAmong(ofAlbum, splitCredits(albumArtist ?? null))) ||
    null
  );
}

/**
 * Parts the credits of one artist name, given oldest first, by their MusicBrainz ids. A credit without one
 * goes with its album, or else stays with the artist that it had, or else joins the oldest.
 */
export function divideArtists(members: readonly Member[]): Member[][] {
  const ids = members.map(({ track, name }) => musicBrainzArtistId(track, name));
  if (unique(ids.filter(Boolean)).length < 2) return [[...members]];
  const [byFolder, byHeld, byTrack] = [
    new Map<unknown, string>(),
    new Map<unknown, string>(),
    new Map<unknown, string>(),
  ];
  for (const [at, { folder, held }] of members.entries()) {
    const id = ids[at];
    if (id && folder && !byFolder.has(folder)) byFolder.set(folder, id);
    if (id && held?.hold === HOLD.unchanged && !byHeld.has(held.id)) byHeld.set(held.id, id);
  }
  let oldest: string | undefined;
  for (const [at, { track, folder, held }] of members.entries()) {
    const stays = held && held.hold !== HOLD.renamed ? (byHeld.get(held.id) ?? held.id) : undefined;
    const key = ids[at] ?? byFolder.get(folder) ?? stays;
    if (key) byTrack.set(track.id, key);
    oldest ??= key;
  }
  return [...groupBy(members, ({ track }) => byTrack.get(track.id) ?? oldest).values()];
}
