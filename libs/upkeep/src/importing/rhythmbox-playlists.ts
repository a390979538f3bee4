import {
  checkPlaylistSize,
  LedgerlineError,
  mapFolders,
  pathOfUrl,
  selectionFromRhythmbox,
  SORT_KEYS,
  tooLarge,
} from '@ledgerline/domain';
import type { PlaylistContent, PlaylistLine, XmlElement } from '@ledgerline/domain';
import { readXml } from '@ledgerline/media';
import { matchLines, noteUnmatched, SongIndex, type ImportJob } from '@ledgerline/sources';
import { allowedSourceIds, downloadedEpisodeIds } from '@ledgerline/store';
import { recordPlaylist } from './import-library';

interface SavedPlaylist extends XmlElement {
  /** Taken from the element's first child, if it has one. */
  line: number | null;
  locations: PlaylistLine[];
}

/** All of the file is held until it is checked. */
const MAX_ELEMENTS = 250_000;

/** The key that the first queue of a file gets. */
export const RHYTHMBOX_QUEUE_KEY = 'rhythmbox:1:queue';

/** Reads and checks all of Rhythmbox's `playlists.xml` before it records any playlist. */
export async function importRhythmboxPlaylists(job: ImportJob): Promise<void> {
  const { store, userId } = job;
  const saved = await readPlaylists(job);
  const index = await SongIndex.load(store, await allowedSourceIds(store, userId));
  const episodes = await downloadedEpisodeIds(store);
  const seen = new Map<string, number>();
  for (const playlist of saved) {
    const name = nameOf(playlist);
    // The queue's name changes with its length, and two playlists may share a name.
    const label = playlist.attributes['type'] === 'queue' ? 'queue' : `playlist:${name.normalize()}`;
    seen.set(label, (seen.get(label) ?? 0) + 1);
    const key = `rhythmbox:${seen.get(label)}:${label}`;
    const content = await contentOf(playlist, job, index, episodes);
    if (content) await recordPlaylist(job, { name, key }, content);
  }
}

/** A long playlist is too large to take as one element, so its children are taken one by one. */
async function readPlaylists({ read, encoding }: ImportJob): Promise<SavedPlaylist[]> {
  const playlists: SavedPlaylist[] = [];
  const parents: (SavedPlaylist | undefined)[] = [];
  let elements = 0;
  const count = (more: number): void => {
    if ((elements += more) <= MAX_ELEMENTS) return;
    throw tooLarge(
      `The file has more than the limit of ${MAX_ELEMENTS} playlists, entries and rules. Split it.`,
    );
  };
  const children = readXml(read(), {
    encoding,
    onOpen: ([, name], attributes) => {
      if (name !== 'playlist') return;
      count(1);
      playlists.push({ name, attributes, children: [], text: '', line: null, locations: [] });
    },
    choose: (path) => {
      const isChild = path.length === 3 && path[1] === 'playlist';
      if (isChild) parents.push(playlists.at(-1));
      return isChild;
    },
  });
  for await (const child of children) {
    const playlist = parents.shift();
    if (!playlist) continue;
    count(elementsIn(child));
    playlist.line ??= child.line;
    if (child.name === 'location')
      playlist.locations.push({ line: child.line, locations: [child.text.trim()] });
    else playlist.children.push(child);
    checkPlaylistSize(playlist.locations.length);
  }
  return playlists;
}

function elementsIn({ children }: XmlElement): number {
  return children.reduce((sum, child) => sum + elementsIn(child), 1);
}

/** The playlists that Rhythmbox comes with have a `<name>` for each language. */
function nameOf({ attributes, children }: XmlElement): string {
  const names = children.filter(({ name }) => name === 'name');
  return attributes['name'] ?? (names.find((name) => !name.attributes['xml:lang']) ?? names[0])?.text ?? '';
}

async function contentOf(
  playlist: SavedPlaylist,
  job: ImportJob,
  index: SongIndex,
  episodes: ReadonlyMap<string, string>,
): Promise<PlaylistContent | null> {
  const { summary, maps } = job;
  if (playlist.attributes['type'] !== 'automatic') {
    const lines = playlist.locations.map((line) => ({
      ...line,
      trackId: episodes.get(pathOfUrl(line.locations[0] ?? '').normalize()),
    }));
    const matched = await matchLines(lines, { ...job, index, folder: null });
    for (const line of matched.unmatched) noteUnmatched(summary, line);
    summary.added += matched.stationsAdded;
    summary.matched += matched.trackIds.length;
    return { trackIds: matched.trackIds };
  }
  try {
    const selection = selectionFromRhythmbox(playlist, (path) => mapFolders(path, maps));
    const order = playlist.attributes['sort-key'];
    if (order && !SORT_KEYS.has(order)) {
      const reason = `its order "${order}" has no equal here, so it is sorted by location`;
      noteUnmatched(summary, { line: playlist.line, text: nameOf(playlist), reason });
    }
    return { selection };
  } catch (error) {
    if (!(error instanceof LedgerlineError)) throw error;
    noteUnmatched(summary, { line: playlist.line, text: nameOf(playlist), reason: error.message });
    return null;
  }
}
