import {
  albumGroupOf,
  evolveTrack,
  groupBy,
  isTrackEvent,
  placeInAlbums,
  trackIdOf,
  unique,
} from '@ledgerline/domain';
import type { PlacedTrack, TrackState } from '@ledgerline/domain';
import type { Database, Projection, Transaction } from '../database/database';
import { insertRows, listOf, upsertRows } from '../database/sql';
import { PART_TABLES, writeParts } from './album-parts';
import { loadTracks } from './load-tracks';
import { trackRow } from './track-row';

interface Member {
  track: TrackState;
  group: string | null;
  /** What the table says now, for a track that the events did not touch. */
  filedUnder?: string;
}

export const trackProjection: Projection = {
  table: 'tracks',
  derivedTables: [...PART_TABLES, 'filings'],
  async apply(tx, allEvents) {
    const events = allEvents.filter(isTrackEvent);
    if (events.length === 0) return;

    const tracks = await loadTracks(tx, unique(events.filter((event) => event.version > 1).map(trackIdOf)));
    const groupsLeft = [...tracks.values()].map(albumGroupOf);
    const loneBefore = [...tracks.keys()].filter((_, at) => groupsLeft[at] === null);
    for (const event of events)
      tracks.set(trackIdOf(event), evolveTrack(tracks.get(trackIdOf(event)), event));

    const forgotten = [...tracks.values()].filter((track) => track.forgotten).map((track) => track.id);
    if (forgotten.length > 0) await tx.fast.execute`DELETE FROM tracks WHERE id IN ${listOf(tx, forgotten)}`;
    for (const id of forgotten) tracks.delete(id);

    // A track that joins or leaves a folder's album can change whom its neighbours are filed under.
    const changed = [...tracks.values()].map((track): Member => ({ track, group: albumGroupOf(track) }));
    const groups = unique([...groupsLeft, ...changed.map((member) => member.group)]).filter(
      (group) => group !== null,
    );
    const neighbours = (await membersOf(tx, groups)).filter((member) => !tracks.has(member.track.id));
    const byGroup = groupBy([...changed, ...neighbours], (member) => member.group);
    const placed = [...byGroup].flatMap(([group, members]) => place(group, members));
    await upsertRows(
      tx,
      'tracks',
      ['id'],
      placed
        .filter(({ filedUnder, album }) => filedUnder === undefined || filedUnder !== album?.filedUnder)
        .map(({ track, group, album }) => trackRow(track, group, album)),
    );
    await writeParts(tx, [...groups, ...loneBefore], placed);
    const refiled = events.filter(({ type }) => type === 'TrackFiled' || type === 'TrackForgotten');
    if (refiled.length > 0) await writeFilings(tx, unique(refiled.map(trackIdOf)), tracks);
  },
};

function place(group: string | null, members: readonly Member[]): (Member & PlacedTrack)[] {
  const albums = placeInAlbums(group === null ? [] : members.map((member) => member.track));
  return members.map(({ track, filedUnder }) => ({ track, group, filedUnder, album: albums.get(track.id) }));
}

async function membersOf(db: Database, groups: readonly string[]): Promise<Member[]> {
  const rows = await db.fast.query<{ state: string; album_group: string; filed_under: string }>`
    SELECT state, album_group, filed_under FROM tracks WHERE album_group IN ${listOf(db, groups)}`;
  return rows.map((row) => ({
    track: JSON.parse(row.state) as TrackState,
    group: row.album_group,
    filedUnder: row.filed_under,
  }));
}

async function writeFilings(
  tx: Transaction,
  ids: readonly string[],
  tracks: ReadonlyMap<string, TrackState>,
): Promise<void> {
  await tx.fast.execute`DELETE FROM filings WHERE track_id IN ${listOf(tx, ids)}`;
  const rows = ids.flatMap((trackId) =>
    (tracks.get(trackId)?.filings ?? [])
      .filter(({ name, id }) => name !== id)
      .map(({ name, id }) => ({
        id: `${trackId}:${name}:${id}`,
        track_id: trackId,
        name_id: name,
        filed_id: id,
      })),
  );
  await insertRows(tx, 'filings', rows);
}
