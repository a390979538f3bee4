import {
  decidePlaylistContent,
  evolvePlaylist,
  importedPlaylistName,
  isPlaylistEvent,
  playlistStream,
  sameData,
  unique,
} from '@ledgerline/domain';
import type { ImportEvent, Origin, PlaylistContent, PlaylistState, Recorded } from '@ledgerline/domain';
import { eventsOfStreams, loadPlaylists, type Database, type Transaction } from '@ledgerline/store';
import { importsAmong } from '../history/imports';
import { addPlaylist, appendPlaylistChanges, ownPlaylists, withKnownTracks } from './put-playlist';
import type { PutPlaylistOutcome, WantedPlaylist } from './put-playlist';

/**
 * Brings in a playlist without overwriting anybody's work. An earlier import with the same key is brought up to
 * date only while nobody has renamed or edited it. Otherwise new content makes a new playlist.
 */
export async function importPlaylist(
  tx: Transaction,
  origin: Origin,
  wanted: WantedPlaylist & { key: string },
): Promise<PutPlaylistOutcome> {
  const content = await withKnownTracks(tx, wanted);
  const own = await ownPlaylists(tx, wanted.ownerId);
  const earlier = own.filter(({ key }) => key === wanted.key).map(({ id }) => id);
  let untouched: PlaylistState | undefined;
  for (const playlist of (await loadPlaylists(tx, earlier)).values()) {
    const [imported, current] = [await lastImported(tx, playlist), await contentOf(tx, playlist)];
    if (sameData(content, current) || sameData(content, imported.content))
      return { id: playlist.id, name: playlist.name, outcome: 'unchanged' };
    if (imported.name === playlist.name && sameData(imported.content, current)) untouched = playlist;
  }
  if (untouched) {
    await appendPlaylistChanges(tx, origin, untouched, decidePlaylistContent(untouched, content));
    return { id: untouched.id, name: untouched.name, outcome: 'updated' };
  }

  // The same playlist may have come another way, or be the one that the file was exported from.
  const namesakes = own.filter(({ name }) => name === importedPlaylistName(wanted.name)).map(({ id }) => id);
  for (const playlist of (await loadPlaylists(tx, namesakes)).values()) {
    const isTwin = sameData(content, await contentOf(tx, playlist));
    if (isTwin && (playlist.selection || playlist.entries.length > 0))
      return { id: playlist.id, name: playlist.name, outcome: 'unchanged' };
  }
  return addPlaylist(tx, origin, wanted, content, own);
}

/** The playlist as the last import, or the last scan of its file, left it. */
async function lastImported(
  db: Database,
  playlist: PlaylistState,
): Promise<{ name: string; content: PlaylistContent }> {
  const history = (await eventsOfStreams(db, [playlistStream(playlist.id)])).filter(isPlaylistEvent);
  const imports = await importsAmong(db, unique(history.map(({ batch }) => batch)));
  const batches = standingAmong(imports).add(history[0]?.batch ?? '');
  const imported = history.filter(({ batch, actor }) => batches.has(batch) || actor === 'scanner');
  const state = imported.reduce<PlaylistState | undefined>(evolvePlaylist, undefined) ?? playlist;
  return { name: state.name, content: await contentOf(db, state) };
}

/** The imports that are not undone. An undo that is undone in turn lets its import stand again. */
function standingAmong(imports: readonly Recorded<ImportEvent>[]): Set<string> {
  const [standing, originals] = [new Set<string>(), new Map<string | undefined, string>()];
  for (const { batch, data } of imports) {
    const original = originals.get(data.undoes) ?? batch;
    originals.set(batch, original);
    if (!standing.delete(original)) standing.add(original);
  }
  return standing;
}

function contentOf(db: Database, { selection, entries }: PlaylistState): Promise<PlaylistContent> {
  return withKnownTracks(db, selection ? { selection } : { trackIds: entries.map(({ trackId }) => trackId) });
}
