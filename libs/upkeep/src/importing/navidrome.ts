import {
  checkPlaylistCount,
  checkPlaylistSize,
  derivedId,
  invalid,
  isRooted,
  LedgerlineError,
  listed,
  NO_USE,
  readNavidromePlaylist,
  readTime,
  unique,
} from '@ledgerline/domain';
import type { ImportedList, ImportedMark, NavidromePlaylist, User } from '@ledgerline/domain';
import { findNamed } from '@ledgerline/library';
import { noteUnmatched, type ImportJob, type ImportSummary } from '@ledgerline/sources';
import { listUsers, textOfCell, type ForeignDatabase, type ForeignRow } from '@ledgerline/store';
import type { ImportedLibrary, LinedEntry } from './imported-library';

export interface NavidromeUsers {
  /** The one Navidrome user to import. */
  fromUser?: string;
  /** Who gets that one's part. */
  receiver: User;
  /** A person named the receiver, so the others are not imported. */
  isReceiverNamed: boolean;
}

/** The tables and columns that every version since 2021 has. */
const NEEDED = {
  user: ['id', 'user_name'],
  media_file: ['id', 'path'],
  annotation: ['user_id', 'item_id', 'item_type'],
  playlist: ['id', 'name', 'owner_id'],
  playlist_tracks: ['id', 'playlist_id', 'media_file_id'],
};
const SONG_COLUMNS = (
  'id path library_id title artist album album_id artist_id album_artist_id duration size track_number created_at ' +
  'mbz_recording_id mbz_track_id'
).split(' ');
const MARK_COLUMNS = 'user_id item_id item_type rating starred starred_at play_count play_date'.split(' ');

const timeOf = (cell: unknown): string | null => readTime(textOfCell(cell), { zone: 'utc' }) ?? null;
const nameOf = (cell: unknown): string | undefined =>
  textOfCell(cell).replace(/^\[Unknown \w+\]$/, '') || undefined;
const numberOf = (cell: unknown): number | undefined => (Number(cell) > 0 ? Number(cell) : undefined);
const isSet = (cell: unknown): boolean => /^(1|true)$/i.test(textOfCell(cell));

export function isNavidrome(database: ForeignDatabase): boolean {
  return database.columnsOf('media_file').length > 0 && database.columnsOf('annotation').length > 0;
}

export async function navidromeLibrary(
  job: ImportJob,
  database: ForeignDatabase,
  users: NavidromeUsers,
): Promise<ImportedLibrary> {
  for (const [table, columns] of Object.entries(NEEDED)) {
    const absent = columns.find((column) => !database.columnsOf(table).includes(column));
    if (absent)
      throw invalid(
        `This Navidrome database has no ${table}.${absent}. Start a recent Navidrome on it once, and import it again.`,
      );
  }
  const receivers = await pairUsers(job, database, users);
  const roots = new Map(
    rowsOf(database, 'library', ['id', 'path']).map(({ id, path }) => [id, textOfCell(path)]),
  );
  const marks = marksByItem(database, receivers);
  const playlists = playlistsOf(database, receivers, job.summary);

  function* entries(): Generator<LinedEntry> {
    const songs = database.rows(
      `SELECT rowid AS ref, ${database.select('media_file', SONG_COLUMNS)} FROM media_file ORDER BY rowid`,
    );
    for (const song of songs) {
      const items = [`media_file ${textOfCell(song['id'])}`, `album ${textOfCell(song['album_id'])}`];
      for (const id of unique([song['artist_id'], song['album_artist_id']]))
        items.push(`artist ${textOfCell(id)}`);
      yield {
        ...songOf(song, roots.get(song['library_id'])),
        marks: items.flatMap((item) => marks.get(item) ?? []),
      };
    }
    for (const { name, stream_url: url } of rowsOf(database, 'radio', ['name', 'stream_url'])) {
      const input = { url: textOfCell(url), feedUrl: '', tags: { title: nameOf(name) } };
      yield { kind: 'station', line: null, input, use: NO_USE };
    }
  }
  return { entries, playlists: () => playlists };
}

/** None of a table that this version lacks. */
function rowsOf(database: ForeignDatabase, table: string, columns: readonly string[]): ForeignRow[] {
  if (database.columnsOf(table).length === 0) return [];
  return [...database.rows(`SELECT ${database.select(table, columns)} FROM "${table}"`)];
}

/** The Ledgerline user for each Navidrome user who has one, by Navidrome's id. */
async function pairUsers(
  { store, summary }: ImportJob,
  database: ForeignDatabase,
  { fromUser, receiver, isReceiverNamed }: NavidromeUsers,
): Promise<Map<unknown, string>> {
  const theirs = rowsOf(database, 'user', ['id', 'user_name']).map((row) => ({
    id: row['id'],
    name: textOfCell(row['user_name']),
  }));
  const ours = await listUsers(store);
  const only = theirs.length === 1 ? theirs[0] : undefined;
  const hasNamesakes = theirs.some(({ name }) => findNamed(ours, name));
  const isForOne = fromUser !== undefined || isReceiverNamed || (only !== undefined && !hasNamesakes);
  const chosen =
    fromUser === undefined ? (only ?? findNamed(theirs, receiver.name)) : findNamed(theirs, fromUser);
  if (isForOne && !chosen) {
    throw invalid(
      `Navidrome has no user ${JSON.stringify(fromUser ?? receiver.name)}, but ${listed(theirs.map(({ name }) => name))}. Say which of them to import.`,
      'Add --from NAME.',
    );
  }
  const receivers = new Map<unknown, string>();
  for (const user of theirs) {
    const member = isForOne ? (user === chosen ? receiver : undefined) : findNamed(ours, user.name);
    summary.users.push({ name: user.name, givenTo: member?.name ?? null });
    if (member) receivers.set(user.id, member.id);
    else if (!isForOne) {
      const reason = 'no user here has that name, so add one, or import that user alone for another';
      noteUnmatched(summary, {
        line: null,
        text: `The ratings, plays and playlists of ${user.name}`,
        reason,
      });
    }
  }
  return receivers;
}

/** By the item's type and id. */
function marksByItem(
  database: ForeignDatabase,
  receivers: ReadonlyMap<unknown, string>,
): Map<string, ImportedMark[]> {
  const artists = new Map(
    rowsOf(database, 'artist', ['id', 'name']).map(({ id, name }) => [id, textOfCell(name)]),
  );
  const marks = new Map<string, ImportedMark[]>();
  const now = new Date().toISOString();
  for (const row of database.rows(`SELECT ${database.select('annotation', MARK_COLUMNS)} FROM annotation`)) {
    const [userId, type, id] = [receivers.get(row['user_id']), textOfCell(row['item_type']), row['item_id']];
    const [rating, starredAt] = [
      numberOf(row['rating']),
      isSet(row['starred']) ? (timeOf(row['starred_at']) ?? now) : null,
    ];
    if (userId === undefined || (type !== 'media_file' && !rating && !starredAt)) continue;
    const of = type === 'artist' ? { artist: artists.get(id) ?? '' } : type === 'album' ? 'album' : 'song';
    const mark = {
      userId,
      of,
      rating,
      starredAt,
      playCount: numberOf(row['play_count']),
      lastPlayedAt: timeOf(row['play_date']),
    } as const;
    const key = `${type} ${textOfCell(id)}`;
    marks.set(key, [...(marks.get(key) ?? []), mark]);
  }
  return marks;
}

/** Since 2025 a path starts from its library's folder. */
function songOf(song: ForeignRow, root: string | undefined): LinedEntry & { kind: 'song' } {
  const path = textOfCell(song['path']).replaceAll('\0', '');
  const isWhole = root === undefined || isRooted(path.replaceAll('\\', '/')) || path.startsWith(`${root}/`);
  const tags = {
    title: nameOf(song['title']),
    artist: nameOf(song['artist']),
    album: nameOf(song['album']),
    trackNumber: numberOf(song['track_number']),
    durationMs: Math.round((numberOf(song['duration']) ?? 0) * 1000),
    musicBrainzTrackId: nameOf(song['mbz_recording_id'] ?? song['mbz_track_id']),
  };
  const file = {
    location: isWhole ? path : `${root.replace(/[\\/]$/, '')}/${path}`,
    size: numberOf(song['size']),
  };
  return {
    kind: 'song',
    line: null,
    ref: Number(song['ref']),
    file,
    tags,
    use: { ...NO_USE, addedAt: timeOf(song['created_at']) },
  };
}

function playlistsOf(
  database: ForeignDatabase,
  receivers: ReadonlyMap<unknown, string>,
  summary: ImportSummary,
): ImportedList[] {
  const rows = rowsOf(database, 'playlist', ['id', 'name', 'owner_id', 'public', 'rules']);
  checkPlaylistCount(rows.length);
  return rows.flatMap((row): ImportedList[] => {
    const [ownerId, name] = [receivers.get(row['owner_id']), textOfCell(row['name'])];
    if (ownerId === undefined) return [];
    const head = {
      name,
      key: `navidrome:${derivedId(textOfCell(row['id']))}`,
      ownerId,
      shared: isSet(row['public']),
    };
    const smart = smartPlaylistOf(textOfCell(row['rules']), name, summary);
    if (smart) return [{ ...head, selection: smart.selection }];
    const refs: number[] = [];
    const tracks = database.rows(
      'SELECT m.rowid AS ref FROM playlist_tracks t JOIN media_file m ON m.id = t.media_file_id WHERE t.playlist_id = ? ORDER BY t.id',
      row['id'],
    );
    for (const { ref } of tracks) checkPlaylistSize(refs.push(Number(ref)));
    return [{ ...head, refs }];
  });
}

/** Null for a static playlist, and for one whose rules have no equal here. */
function smartPlaylistOf(rules: string, name: string, summary: ImportSummary): NavidromePlaylist | null {
  if (rules === '' || rules === 'null') return null;
  try {
    const playlist = readNavidromePlaylist(rules);
    noteLostOrder(summary, name, playlist);
    return playlist;
  } catch (error) {
    if (!(error instanceof LedgerlineError)) throw error;
    noteUnmatched(summary, {
      line: null,
      text: `The rules of ${name}`,
      reason: `${error.message} It holds the songs that it last had.`,
    });
    return null;
  }
}

export function noteLostOrder(summary: ImportSummary, name: string, { lostOrder }: NavidromePlaylist): void {
  if (lostOrder === undefined) return;
  const reason = `its order ${JSON.stringify(lostOrder.slice(0, 80))} has no equal here, so it is sorted by artist and album`;
  noteUnmatched(summary, { line: null, text: name, reason });
}
