import {
  albumGroupOf,
  albumNameId,
  ALBUMS,
  ARTISTS,
  filedId,
  groupBy,
  HOLD,
  idsAtStake,
  isShown,
  musicBrainzArtistId,
  newId,
  placeInAlbums,
  refile,
  unique,
  valueOf,
} from '@ledgerline/domain';
import type {
  GroupKind,
  Member,
  PlacedChange,
  PlacedTrack,
  Refiling,
  RefilingCause,
  TrackState,
} from '@ledgerline/domain';
import type { Database } from '../database/database';
import { listOf, sql, type Sql } from '../database/sql';
import { forwardsOf } from './former-ids';

export interface TrackChange {
  before: TrackState | undefined;
  after: TrackState;
}

/** Decides the ids of the albums and artists that some changes touch, before those are recorded. */
export async function decideRefiling(
  db: Database,
  changes: readonly TrackChange[],
  cause: RefilingCause,
): Promise<Refiling> {
  const refiling: Refiling = { filings: new Map(), forwards: new Map() };
  if (changes.length === 0) return refiling;
  const placed = await placeChanges(db, changes);
  const known = new Set([
    ...changes.map(({ after }) => after.id),
    ...placed.map(({ after }) => after.track.id),
  ]);

  const decide = async (
    kind: GroupKind,
    changed: Member[],
    names: Set<string>,
    holders: Holders,
  ): Promise<void> => {
    if (names.size === 0) return;
    const members = [...changed];
    const [asked, loaded] = [new Set<string>(), new Set(known)];
    for (let ids = [...names]; ids.length > 0;) {
      for (const id of ids) asked.add(id);
      for (const track of await selectPlaced(
        db,
        sql`id IN (${holders(db, ids)} UNION ${filedSql(db, ids)})`,
      )) {
        if (!loaded.has(track.track.id)) members.push(...kind.membersOf({ before: track, after: track }));
        loaded.add(track.track.id);
      }
      ids = idsAtStake(members.filter(({ name }) => names.has(name))).filter((id) => !asked.has(id));
    }
    const forwarded = new Set((await forwardsOf(db, [...asked])).keys());
    refile(kind, { names, members, forwarded, cause, newId }, refiling);
  };

  const albums = placed.flatMap(ALBUMS.membersOf);
  const albumsLeft = placed.flatMap(({ before }) => before?.album?.nameId ?? []);
  await decide(ALBUMS, albums, await albumNamesInDoubt(db, albums, albumsLeft), albumHolders);
  const credits = placed.flatMap(ARTISTS.membersOf);
  await decide(ARTISTS, credits, await artistNamesInDoubt(db, credits), artistHolders);
  return refiling;
}

/** Selects the ids of some tracks, among them all that have one of the ids. */
type Holders = (db: Database, ids: readonly string[]) => Sql;

const albumHolders: Holders = (db, ids) => sql`SELECT id FROM tracks WHERE album_id IN ${listOf(db, ids)}`;

const artistHolders: Holders = (db, ids) => {
  const units = sql`SELECT unit FROM credits WHERE artist_id IN ${listOf(db, ids)}`;
  return sql`SELECT id FROM tracks WHERE album_group IN (${units}) UNION ${units}`;
};

function filedSql(db: Database, ids: readonly string[]): Sql {
  return sql`SELECT track_id FROM filings WHERE name_id IN ${listOf(db, ids)}
    UNION SELECT track_id FROM filings WHERE filed_id IN ${listOf(db, ids)}`;
}

async function selectPlaced({ fast }: Database, condition: Sql): Promise<PlacedTrack[]> {
  const rows = await fast.query<{ state: string; album_group: string | null; filed_under: string | null }>`
    SELECT state, album_group, filed_under FROM tracks WHERE ${condition}`;
  return rows.map(({ state, album_group: group, filed_under: filedUnder }) => {
    const track = JSON.parse(state) as TrackState;
    if (filedUnder === null) return { track, group, album: undefined };
    const nameId = albumNameId(filedUnder, valueOf(track, 'album') ?? '');
    return { track, group, album: { albumId: filedId(track, nameId), nameId, filedUnder } };
  });
}

/** With the other tracks of their folders, as a change can alter whom those are filed under. */
async function placeChanges(db: Database, changes: readonly TrackChange[]): Promise<PlacedChange[]> {
  const changed = changes.flatMap(({ after }) =>
    after.forgotten ? [] : { track: after, group: albumGroupOf(after) },
  );
  const groupsLeft = changes.map(({ before }) => before && albumGroupOf(before));
  const groups = unique([...groupsLeft, ...changed.map(({ group }) => group)]).flatMap(
    (group) => group ?? [],
  );
  const stored = await selectPlaced(db, sql`album_group IN ${listOf(db, groups)}`);
  const befores = new Map(stored.map((placed) => [placed.track.id, placed]));
  for (const { before: track } of changes)
    if (track) befores.set(track.id, { group: null, album: undefined, ...befores.get(track.id), track });

  const changedIds = new Set(changes.map(({ after }) => after.id));
  const neighbours = stored.filter(({ track }) => !changedIds.has(track.id));
  return [...groupBy([...changed, ...neighbours], ({ group }) => group)].flatMap(([group, members]) => {
    const albums = placeInAlbums(group === null ? [] : members.map(({ track }) => track));
    return members.map(({ track }) => ({
      before: befores.get(track.id),
      after: { track, group, album: albums.get(track.id) },
    }));
  });
}

/** Selects those of the derived ids that stand, or stood, for another album or artist than their own. */
function departuresSql(db: Database, names: readonly string[]): Sql {
  const list = listOf(db, names);
  return sql`SELECT name_id AS id FROM filings WHERE name_id IN ${list}
    UNION SELECT filed_id FROM filings WHERE filed_id IN ${list}
    UNION SELECT id FROM former_ids WHERE id IN ${list}`;
}

/** Most albums of a scan are the only ones of a new name, and get its id with nothing to decide. */
async function albumNamesInDoubt(
  db: Database,
  members: readonly Member[],
  left: readonly string[],
): Promise<Set<string>> {
  const byName = groupBy(members, ({ name }) => name);
  const names = [...byName.keys()];
  const known = await db.fast.query<{ id: string }>`
    ${departuresSql(db, names)} UNION SELECT album_id FROM tracks WHERE album_id IN ${listOf(db, names)}`;
  const inDoubt = new Set([...left, ...known.map(({ id }) => id)]);
  for (const [name, own] of byName)
    if (own.some(({ held, wanted }) => held ?? wanted) || ALBUMS.divide(own).length > 1) inDoubt.add(name);
  return inDoubt;
}

/** An artist may have many tracks, so they are not read where new credits plainly get the id of their name. */
async function artistNamesInDoubt(db: Database, credits: readonly Member[]): Promise<Set<string>> {
  const changed = credits.filter(({ track, held }) => isShown(track) && held?.hold !== HOLD.unchanged);
  const names = unique(changed.map(({ name }) => name));
  if (names.length === 0) return new Set();
  const renamed = changed.filter(({ name, held }) => held && (held.name !== name || held.id !== name));
  const inDoubt = new Set(idsAtStake(renamed));
  for (const { id } of await db.fast.query<{ id: string }>(departuresSql(db, names))) inDoubt.add(id);

  const tagged = changed.flatMap(({ track, name }) => {
    const id = musicBrainzArtistId(track, name);
    return id ? { name, id } : [];
  });
  const stored = await db.fast.query<{ name: string; id: string }>`
    SELECT DISTINCT artist_id AS name, music_brainz_id AS id FROM credits
    WHERE artist_id IN ${listOf(db, unique(tagged.map(({ name }) => name)))} AND music_brainz_id IS NOT NULL`;
  for (const [name, same] of groupBy([...tagged, ...stored], (credit) => credit.name))
    if (same.some(({ id }) => id !== same[0]?.id)) inDoubt.add(name);
  return new Set(names.filter((name) => inDoubt.has(name)));
}
