import { groupBy, sameData, unique } from '../collections';
import { artistsOf, dateOf, isShown, valueOf, type Filing, type TrackState } from '../tracks/track';
import type { MetadataField } from '../tracks/track-fields';
import { artistNameId, filedId } from './album-ids';
import { albumArtistsOf } from './album-parts';
import { assignIds, HOLD, type Group, type Member, type RefilingCause } from './assign-ids';
import { UNKNOWN_ARTIST, VARIOUS_ARTISTS, type AlbumPlace } from './grouping';
import {
  divideArtists,
  divideEditions,
  editionMarksOf,
  mayBeOneEdition,
  musicBrainzArtistId,
  positionOnAlbum,
} from './namesakes';

export interface PlacedTrack {
  track: TrackState;
  group: string | null;
  album: AlbumPlace | undefined;
}

/** A new track has no `before`. For one that stays as it is, both are the same. */
export interface PlacedChange {
  before: PlacedTrack | undefined;
  after: PlacedTrack;
}

/** What differs between albums and artists. */
export interface GroupKind {
  membersOf: (change: PlacedChange) => Member[];
  divide: (members: readonly Member[], leaving?: readonly Member[]) => Member[][];
  /** Whether a new member may take the id that a missing one of its name holds. */
  mayStandIn: (member: Member, missing: Member) => boolean;
}

const FILING_FIELDS: readonly MetadataField[] = [
  ...(['title', 'artist', 'album', 'albumArtist', 'compilation', 'trackNumber', 'discNumber'] as const),
  ...(['albumVersion', 'musicBrainzAlbumId', 'musicBrainzArtistId', 'musicBrainzAlbumArtistId'] as const),
];

export function affectsFiling(before: TrackState | undefined, after: TrackState): boolean {
  const evidenceOf = (track: TrackState): unknown[] => [
    ...FILING_FIELDS.map((field) => valueOf(track, field)),
    ...[
      track.status,
      track.mergedInto,
      track.divided,
      track.forgotten,
      track.albumChoice,
      track.place,
      dateOf(track),
    ],
    ...[track.content?.audio.codec, track.content?.tags],
  ];
  return after.type === undefined && !(before && sameData(evidenceOf(before), evidenceOf(after)));
}

function heldBy(
  before: TrackState,
  oldName: string,
  name: string,
  hasSameMarks: () => boolean,
): Member['held'] {
  const shownHold = (): number =>
    oldName !== name ? HOLD.renamed : hasSameMarks() ? HOLD.unchanged : HOLD.retagged;
  return { name: oldName, id: filedId(before, oldName), hold: isShown(before) ? shownHold() : HOLD.returned };
}

export const ALBUMS: GroupKind = {
  membersOf({ before, after }) {
    const { track } = after;
    // A copy that is merged away leaves its album, and takes the id to the album of the kept track.
    const { album, group: folder } = track.mergedInto && before && isShown(before.track) ? before : after;
    if (!album) return [];
    const name = album.nameId;
    const marksOf = (one: TrackState): unknown => [
      { ...editionMarksOf(one), year: null },
      positionOnAlbum(one),
    ];
    const held =
      before?.album &&
      heldBy(
        before.track,
        before.album.nameId,
        name,
        () =>
          before.track === track || (!track.mergedInto && sameData(marksOf(before.track), marksOf(track))),
      );
    const wanted = track.albumChoice === before?.track.albumChoice ? undefined : track.albumChoice;
    return [{ track, name, folder, held, wanted }];
  },
  divide: divideEditions,
  mayStandIn: ({ track }, missing) => mayBeOneEdition(editionMarksOf(track), editionMarksOf(missing.track)),
};

export const ARTISTS: GroupKind = {
  membersOf({ before, after }) {
    const { track, group: folder } = after;
    const current = creditsOf(after);
    const currentNames = unique([...current[0], ...current[1]]);
    if (!before) return currentNames.map((name) => ({ track, name, folder }));
    const old = creditsOf(before);
    const oldNames = old.flat();
    const credit = (name: string, oldName: string | undefined): Member => {
      if (!oldName) return { track, name, folder };
      const hasSameId = (): boolean =>
        before.track === track ||
        musicBrainzArtistId(before.track, name) === musicBrainzArtistId(track, name);
      return { track, name, folder, held: heldBy(before.track, oldName, name, hasSameId) };
    };
    // Whom an album is filed under also changes with its other tracks, which renames nobody.
    const isRecredited = (['artist', 'albumArtist'] as const).some(
      (field) => valueOf(before.track, field) !== valueOf(track, field),
    );
    const renamed = current.flatMap((names, role) => {
      const gone = old[role]?.filter((name) => !names.includes(name)) ?? [];
      const added = names.filter((name) => !old[role]?.includes(name));
      const isRenaming = gone.length === added.length && (role === 0 || isRecredited);
      return isRenaming ? added.map((name, at) => credit(name, gone[at])) : [];
    });
    const others = currentNames
      .filter((name) => oldNames.includes(name) || !renamed.some((member) => member.name === name))
      .map((name) => credit(name, oldNames.includes(name) ? name : undefined));
    return [...others, ...renamed];
  },
  divide: divideArtists,
  mayStandIn: (...both) =>
    unique(both.flatMap(({ track, name }) => musicBrainzArtistId(track, name) ?? [])).length < 2,
};

/** The name ids of its artists, and of its album's artist. Names that stand for nobody keep their derived ids. */
function creditsOf({ track, album }: PlacedTrack): [string[], string[]] {
  const idsOf = (names: string[]): string[] => names.filter(isSomebody).map(artistNameId);
  return [unique(idsOf(artistsOf(track))), album ? idsOf(albumArtistsOf(track, album.filedUnder)) : []];
}

function isSomebody(name: string): boolean {
  const id = artistNameId(name);
  return id !== artistNameId(VARIOUS_ARTISTS) && id !== artistNameId(UNKNOWN_ARTIST);
}

/** The ids that these members have, ask for or could go back to. Whoever else holds one bears on the decision. */
export function idsAtStake(members: readonly Member[]): string[] {
  const ids = new Set<string>();
  for (const { track, name, held, wanted } of members) {
    ids
      .add(name)
      .add(held?.id ?? name)
      .add(wanted ?? name);
    for (const filing of track.filings ?? []) if (filing.name === name) ids.add(filing.id);
  }
  return [...ids];
}

/** What to record, so that a replay gives the ids that were decided. */
export interface Refiling {
  /** By track id. */
  filings: Map<string, Filing[]>;
  /** Where each id leads from here on. Null is for one that is in use again. */
  forwards: Map<string, string | null>;
}

export interface RefilingFacts {
  /** The names to decide. */
  names: ReadonlySet<string>;
  /** Every member that has one of the names or one of the ids at stake. */
  members: readonly Member[];
  forwarded: ReadonlySet<string>;
  cause: RefilingCause;
  newId: () => string;
}

/** Adds to `refiling` what gives each album or artist of these names its id. */
export function refile(kind: GroupKind, facts: RefilingFacts, refiling: Refiling): void {
  const { names, members, forwarded, cause, newId } = facts;
  const heldIds = (some: readonly Member[]): string[] => some.flatMap(({ held }) => held?.id ?? []);
  const shown = members.filter(({ track }) => isShown(track));
  const missing = members.filter(({ track }) => !isShown(track) && !track.mergedInto);
  const missingByName = groupBy(missing, (member) => member.name);
  const leaving = groupBy(
    members.filter(({ track, held }) => track.mergedInto && held && held.hold > HOLD.returned),
    ({ track, name }) => `${track.mergedInto} ${name}`,
  );
  const copiesOf = ({ track, name }: Member): Member[] => leaving.get(`${track.id} ${name}`) ?? [];
  const groups = [
    ...groupBy(shown.filter(({ name }) => names.has(name)).sort(oldestFirst), ({ name }) => name).values(),
  ]
    .flatMap((own) => kind.divide(own, own.flatMap(copiesOf)))
    .map((own) => (leaving.size > 0 ? [...own, ...own.flatMap(copiesOf)] : own).sort(oldestFirst))
    .filter((own): own is [Member, ...Member[]] => own.length > 0);

  const assignments = assignIds(groups, {
    inUse: new Set(heldIds(shown.filter(({ name }) => !names.has(name)))),
    reserved: new Set(heldIds(missing)),
    vacantFor: ([first]: Group) =>
      heldIds((missingByName.get(first.name) ?? []).filter((other) => kind.mayStandIn(first, other))).filter(
        (id) => !forwarded.has(id),
      ),
    forwarded,
    cause,
    newId,
  });
  for (const { group, id, from, joined } of assignments) {
    if (forwarded.has(id)) refiling.forwards.set(id, null);
    for (const former of joined) refiling.forwards.set(former, id);
    for (const member of group) file(refiling, member, id, from);
  }
  // A missing track takes its id along to a new name, and is decided when it returns.
  for (const member of missing)
    if (member.held && member.held.name !== member.name) file(refiling, member, member.held.id, undefined);
}

function oldestFirst({ track: one }: Member, { track: other }: Member): number {
  const [left, right] =
    one.addedAt === other.addedAt ? [one.place.path, other.place.path] : [one.addedAt, other.addedAt];
  return left === right ? 0 : left < right ? -1 : 1;
}

function file(refiling: Refiling, { track, name, held }: Member, id: string, from: string | undefined): void {
  const before = refiling.filings.get(track.id) ?? track.filings ?? [];
  const isMoved = held !== undefined && (held.name !== name || held.id !== id);
  if (!isMoved && filedId({ filings: before }, name) === id) return;
  const hasHeld = before.some((filing) => filing.name === held?.name && filing.id === held.id);
  const left = isMoved && !hasHeld ? [{ name: held.name, id: held.id }] : [];
  const others = before.filter((filing) => filing.name !== name || filing.id !== id);
  refiling.filings.set(track.id, [...left, ...others, { name, id, from }]);
}
