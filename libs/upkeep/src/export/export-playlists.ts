import { LedgerlineError, selectionToRhythmbox, urlOfPath, writeM3u, writePls } from '@ledgerline/domain';
import type { PlaylistFileFormat, PlaylistFileItem, PlaylistState, XmlElement } from '@ledgerline/domain';
import { forListeners, playlistEntries, readablePlaylist } from '@ledgerline/library';
import { writeXml, xmlElement } from '@ledgerline/media';
import { loadPlaylistHeads, type Database } from '@ledgerline/store';
import { RHYTHMBOX_QUEUE_KEY } from '../importing/rhythmbox-playlists';

export type PlaylistExportFormat = PlaylistFileFormat | 'rhythmbox';

export interface ExportedPlaylists {
  fileName: string;
  mediaType: string;
  text: string;
}

const PAGE_SIZE = 1000;
const MEDIA_TYPES: Record<PlaylistExportFormat, string> = {
  m3u: 'audio/x-mpegurl',
  m3u8: 'audio/x-mpegurl',
  pls: 'audio/x-scpls',
  xspf: 'application/xspf+xml',
  rhythmbox: 'application/xml',
};

/** A playlist as a UTF-8 file. A smart one is written as the tracks that it has now. */
export const exportPlaylist = forListeners(
  async (
    library,
    caller,
    id: string,
    format: PlaylistExportFormat,
    includeMissing: boolean = false,
  ): Promise<ExportedPlaylists> => {
    const { store } = library;
    if (format === 'rhythmbox') return exportRhythmboxPlaylists(library, caller, includeMissing, id);
    const { name } = await readablePlaylist(store, caller.id, id);
    const items = await itemsOf(store, caller.id, id, includeMissing);
    const text =
      format === 'xspf' ? writeXspf(name, items) : format === 'pls' ? writePls(items) : writeM3u(name, items);
    return { fileName: `${name.replace(/[\\/]/g, '_')}.${format}`, mediaType: MEDIA_TYPES[format], text };
  },
);

/** Rhythmbox's `playlists.xml`, of all the playlists that a user sees or `only` one. A smart one stays smart where Rhythmbox can express its rule. */
export const exportRhythmboxPlaylists = forListeners(
  async ({ store }, caller, includeMissing: boolean = false, only?: string): Promise<ExportedPlaylists> => {
    const heads = only === undefined ? await loadPlaylistHeads(store, caller.id) : [{ id: only, name: '' }];
    const elements: XmlElement[] = [];
    for (const { id } of heads.sort((a, b) => a.name.localeCompare(b.name))) {
      const playlist = await readablePlaylist(store, caller.id, id);
      const automatic = automaticOf(playlist);
      const items = automatic ? [] : await itemsOf(store, caller.id, id, includeMissing);
      const type =
        playlist.key === RHYTHMBOX_QUEUE_KEY && playlist.ownerId === caller.id ? 'queue' : 'static';
      const locations = items.map((item) => xmlElement('location', {}, urlOf(item)));
      const attributes = { name: playlist.name, ...(automatic?.attributes ?? { type }) };
      elements.push(xmlElement('playlist', attributes, automatic?.children ?? locations));
    }
    const text = writeXml(xmlElement('rhythmdb-playlists', {}, elements));
    return { fileName: 'playlists.xml', mediaType: MEDIA_TYPES.rhythmbox, text };
  },
);

function automaticOf({ selection }: PlaylistState): XmlElement | null {
  try {
    return selection && selectionToRhythmbox(selection);
  } catch (error) {
    if (error instanceof LedgerlineError) return null;
    throw error;
  }
}

async function itemsOf(
  db: Database,
  userId: string,
  id: string,
  includeMissing: boolean,
): Promise<PlaylistFileItem[]> {
  const items: PlaylistFileItem[] = [];
  let cursor: string | undefined;
  do {
    const page = await playlistEntries(db, userId, id, { includeMissing, limit: PAGE_SIZE, cursor });
    for (const { track } of page.items) {
      const { location, title, artist, album, durationMs } = track;
      items.push({ location, isAddress: track.type !== 'song', title, artist, album, durationMs });
    }
    cursor = page.nextCursor ?? undefined;
  } while (cursor !== undefined);
  return items;
}

function urlOf({ location, isAddress }: PlaylistFileItem): string {
  return isAddress ? location : urlOfPath(location);
}

export function writeXspf(name: string, items: readonly PlaylistFileItem[]): string {
  const field = (tag: string, value: string | number | null): XmlElement | null =>
    value === null ? null : xmlElement(tag, {}, String(value));
  const tracks = items.map((item) =>
    xmlElement('track', {}, [
      field('location', urlOf(item)),
      field('title', item.title),
      field('creator', item.artist),
      field('album', item.album),
      field('duration', item.durationMs),
    ]),
  );
  const attributes = { version: '1', xmlns: 'http://xspf.org/ns/0/' };
  return writeXml(
    xmlElement('playlist', attributes, [field('title', name), xmlElement('trackList', {}, tracks)]),
  );
}
