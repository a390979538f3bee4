import { posix } from 'node:path';
import {
  chunks,
  IMPORTED_SOURCE_ID,
  isRooted,
  mapFolders,
  parseStreamUrl,
  plainAddress,
  spellingsOf,
  stationId,
  TRACKS_PER_COMMIT,
} from '@ledgerline/domain';
import type { FilePlace, FolderMap, Origin, PlaylistLine, UnmatchedLine } from '@ledgerline/domain';
import { playableIdsByAddress, type Store } from '@ledgerline/store';
import type { SongIndex } from '../matching/song-index';
import { putStations } from '../remote-tracks/put-remote-tracks';

/** No path is this long, even with every byte escaped, so a longer location is not worth taking apart. */
const LONGEST_LOCATION = 16_384;

export interface LineMatching {
  store: Store;
  origin: Origin;
  index: SongIndex;
  /** Where the playlist lies: an absolute folder, or a folder of a Drive source. Null for an upload. */
  folder: string | FilePlace | null;
  maps: readonly FolderMap[];
  mayAddStations: boolean;
}

export interface MatchedLines {
  lines: PlaylistLine[];
  trackIds: string[];
  unmatched: UnmatchedLine[];
  stationsAdded: number;
}

/** Gives each line that lacks one its track. An unknown web address becomes a station, and is not requested. */
export async function matchLines(
  given: readonly PlaylistLine[],
  matching: LineMatching,
): Promise<MatchedLines> {
  const lines: PlaylistLine[] = [];
  for (const line of given) {
    const trackId = line.trackId ?? (await songOf(line, matching));
    if (trackId !== undefined || !line.mayBeComment) lines.push({ ...line, trackId });
  }
  const stationsAdded = await matchAddresses(lines, matching);
  const unmatched = lines
    .filter((line) => line.trackId === undefined)
    .map((line) => ({
      line: line.line,
      text: addressOf(line) ?? line.locations[0] ?? line.title ?? '',
      reason: reasonFor(line),
    }));
  return { lines, trackIds: lines.flatMap((line) => line.trackId ?? []), unmatched, stationsAdded };
}

async function songOf(
  { locations, mayBeComment }: PlaylistLine,
  matching: LineMatching,
): Promise<string | undefined> {
  const { index, maps } = matching;
  const spellings = locations
    .filter((location) => location.length <= LONGEST_LOCATION && !parseStreamUrl(location))
    .flatMap(spellingsOf);
  const paths = spellings.map((path) => mapFolders(path, maps));
  const found = [];
  for (const path of paths) found.push(await songAt(path, matching));
  const songs = [...found, ...spellings.map((path) => index.formerlyAt(path))];
  const song = songs.find((one) => one && one.state !== 'awaiting') ?? songs.find(Boolean);
  if (song || mayBeComment) return song?.trackId;
  for (const path of paths) {
    const trackId = (await isFromElsewhere(path, matching)) ? index.idEndingIn(path) : undefined;
    if (trackId) return trackId;
  }
  return undefined;
}

async function songAt(path: string, { index, folder }: LineMatching): ReturnType<SongIndex['atLocation']> {
  if (isRooted(path)) return index.atLocation(path);
  if (typeof folder === 'string') return index.atLocation(posix.join(folder, path));
  return folder ? index.at({ ...folder, path: posix.join(folder.path, path) }) : undefined;
}

/** A path that leads into a source means just what it says, and a file elsewhere does not match it. */
async function isFromElsewhere(path: string, { index, folder }: LineMatching): Promise<boolean> {
  let location = path;
  if (!isRooted(path)) {
    if (folder === null) return true;
    if (typeof folder !== 'string') return posix.join(folder.path, path).startsWith('../');
    location = posix.join(folder, path);
  }
  return (await index.places.candidates(location))[0].sourceId === IMPORTED_SOURCE_ID;
}

function addressOf({ locations }: PlaylistLine): string | undefined {
  const url = locations.map(parseStreamUrl).find(Boolean);
  return url ? plainAddress(url) : undefined;
}

async function matchAddresses(
  lines: PlaylistLine[],
  { store, origin, mayAddStations }: LineMatching,
): Promise<number> {
  const open = lines.flatMap((line) => {
    const url = line.trackId === undefined ? addressOf(line) : undefined;
    return url === undefined ? [] : [{ line, url }];
  });
  const known = await playableIdsByAddress(
    store,
    open.map(({ url }) => url),
  );
  for (const { line, url } of open)
    line.trackId = known.get(url) ?? (mayAddStations ? stationId(url) : undefined);
  const stations = open.filter(({ url }) => mayAddStations && !known.has(url));
  let added = 0;
  for (const some of chunks(stations, TRACKS_PER_COMMIT)) {
    const inputs = some.map(({ line, url }) => ({ url, tags: { title: line.title } }));
    added += (await store.write((tx) => putStations(tx, origin, inputs))).added;
  }
  return added;
}

function reasonFor(line: PlaylistLine): string {
  if (line.locations.length === 0) return 'it has no location';
  return addressOf(line) ? 'only an editor can add a station' : 'no track in the library is there';
}
