import {
  checkPlaylistCount,
  checkPlaylistSize,
  derivedId,
  invalid,
  isBuiltInItunesList,
  PlistDict,
  readItunesTrack,
} from '@ledgerline/domain';
import type { ImportedList } from '@ledgerline/domain';
import { readXml } from '@ledgerline/media';
import type { ImportJob } from '@ledgerline/sources';
import type { ImportedLibrary, LinedEntry } from './imported-library';

interface SavedPlaylist {
  properties: PlistDict;
  refs: number[];
}

/** Where things lie under `plist/dict`. A playlist is too large to take whole, so its parts are taken one by one. */
const TRACK = 'dict/dict';
const PLAYLIST = 'array/dict';
const ITEMS = 'array/dict/array';
const ITEM = 'array/dict/array/dict';

const placeOf = (path: readonly string[]): string => path.slice(2).join('/');

/** The XML that iTunes keeps, and that Apple Music exports. */
export function itunesLibrary({ read, encoding }: Pick<ImportJob, 'read' | 'encoding'>): ImportedLibrary {
  const now = new Date().toISOString();
  let playlists: SavedPlaylist[] = [];

  async function* entries(): AsyncGenerator<LinedEntry> {
    playlists = [];
    // The reader is a little ahead of what it yields, so each part's playlist is noted as the part opens.
    const owners: (SavedPlaylist | undefined)[] = [];
    let hasTracks = false;
    const elements = readXml(read(), {
      encoding,
      lenient: true,
      onOpen(path) {
        if (placeOf(path) === PLAYLIST)
          checkPlaylistCount(playlists.push({ properties: new PlistDict(), refs: [] }));
      },
      choose(path) {
        const place = placeOf(path);
        if (!place.startsWith(`${PLAYLIST}/`) || place === ITEMS) return place === TRACK || place === 'key';
        owners.push(playlists.at(-1));
        return true;
      },
    });
    for await (const element of elements) {
      const place = placeOf(element.path);
      if (place === 'key') hasTracks ||= element.text.trim() === 'Tracks';
      else if (place === TRACK) yield { ...readItunesTrack(element, now), line: element.line };
      else {
        const playlist = owners.shift();
        // A copy, as a slice would keep alive all the text around it.
        if (place !== ITEM) playlist?.properties.add({ ...element, text: structuredClone(element.text) });
        else if (playlist && !isBuiltInItunesList(playlist.properties))
          checkPlaylistSize(playlist.refs.push(new PlistDict(element.children).number('Track ID') ?? 0));
      }
    }
    if (!hasTracks)
      throw invalid(
        'This property list has no tracks. Choose File, Library, Export Library in iTunes or Music.',
      );
  }

  const lists = (): ImportedList[] =>
    playlists.flatMap(({ properties, refs }) => {
      if (isBuiltInItunesList(properties)) return [];
      const name = properties.text('Name');
      return { name, key: `itunes:${derivedId(properties.text('Playlist Persistent ID') || name)}`, refs };
    });
  return { entries, playlists: lists, bringsNames: true };
}
