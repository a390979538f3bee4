import {
  derivedId,
  invalid,
  LedgerlineError,
  parseSelection,
  unique,
  userActor,
  writeDevicePlaylist,
} from '@ledgerline/domain';
import type { Device, ManifestFile, OwnFile, PlaylistFileItem, PlaylistState } from '@ledgerline/domain';
import { playlistEntries, readablePlaylist, selectTrackIds, userActingAs } from '@ledgerline/library';
import type { Database } from '@ledgerline/store';
import type { Survey } from './survey-device';

/** A device's query is kept as text, and must mean the same to every worker. */
const STORED_QUERY = { whole: false, caseSensitive: false, timeZone: 'UTC' };

export interface SelectedPlaylist extends Pick<PlaylistState, 'id' | 'name'> {
  trackIds: string[];
}

export interface DeviceSelection {
  /** Each once, and none that is missing. */
  trackIds: string[];
  playlists: SelectedPlaylist[];
}

const PAGE_SIZE = 1000;

/** A playlist or a user that has gone stops the sync, which would otherwise take their tracks off the device. */
export async function selectionOf(db: Database, device: Device): Promise<DeviceSelection> {
  const { userId, query, playlistIds } = device;
  const refuse =
    (cause: string) =>
    (error: unknown): never => {
      if (!(error instanceof LedgerlineError) || error.kind === 'unavailable') throw error;
      throw invalid(
        `${cause}, so nothing on "${device.name}" was changed. Choose what it holds again.`,
        '"ledgerline device change NAME" does so.',
      );
    };
  await userActingAs(db, userActor(userId)).catch(refuse('The user who chose the tracks was removed'));
  const playlists: SelectedPlaylist[] = [];
  for (const id of playlistIds) {
    const { name } = await readablePlaylist(db, userId, id).catch(
      refuse('A playlist was deleted or is no longer shared'),
    );
    playlists.push({ id, name, trackIds: await trackIdsOf(db, userId, id) });
  }
  const hasQuery = query !== null || playlistIds.length === 0;
  const matches = hasQuery ? await selectTrackIds(db, parseSelection(query ?? '', STORED_QUERY), userId) : [];
  return { trackIds: unique([...playlists.flatMap((playlist) => playlist.trackIds), ...matches]), playlists };
}

async function trackIdsOf(db: Database, userId: string, playlistId: string): Promise<string[]> {
  const ids: string[] = [];
  let cursor: string | undefined;
  do {
    const page = await playlistEntries(db, userId, playlistId, { limit: PAGE_SIZE, cursor });
    ids.push(...page.items.map(({ track }) => track.id));
    cursor = page.nextCursor ?? undefined;
  } while (cursor !== undefined);
  return ids;
}

export interface PlaylistWrite {
  entry: ManifestFile;
  text: string;
  replaces: OwnFile | null;
}

/** The playlist files that differ from the device's. `paths` has each track that the device holds, by id. */
export function changedPlaylists(
  { playlists, plan, tracks, own, layout }: Survey,
  paths: ReadonlyMap<string, string>,
): PlaylistWrite[] {
  const itemOf = (id: string): PlaylistFileItem | [] => {
    const original = plan.duplicates.get(id) ?? { id };
    const location = 'path' in original ? original.path : paths.get(original.id);
    const { title = null, artist = null, album = null, durationMs = null } = tracks.get(id)?.song ?? {};
    return location === undefined ? [] : { location, isAddress: false, title, artist, album, durationMs };
  };
  const removed = new Set(plan.removals);
  return playlists.flatMap(({ id, name, trackIds }) => {
    const path = plan.playlistPaths.get(id) ?? '';
    const text = writeDevicePlaylist(name, path, trackIds.flatMap(itemOf), layout.playlistStyle);
    const entry = {
      kind: 'playlist',
      id,
      path,
      size: Buffer.byteLength(text),
      content: derivedId(text),
      tags: '',
    } as const;
    const replaces = own.find((file) => file.id === id && !removed.has(file)) ?? null;
    const isCurrent = replaces?.intact && replaces.content === entry.content && replaces.path === path;
    return isCurrent ? [] : { entry, text, replaces };
  });
}
