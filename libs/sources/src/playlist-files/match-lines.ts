import {
  chunks,
  LONGEST_LOCATION,
  parseStreamUrl,
  plainAddress,
  readingsOfLabel,
  spellingsOf,
  stationId,
  TRACKS_PER_COMMIT,
} from '@ledgerline/domain';
import type { PlaylistLine, UnmatchedLine } from '@ledgerline/domain';
import { isAudioFileName } from '@ledgerline/media';
import { playableIdsByAddress, withParts } from '@ledgerline/store';
import {
  DOUBT,
  imageMeantBy,
  matchSong,
  whyUnmatched,
  type Matching,
  type SongClues,
} from '../matching/match-song';
import { putStations } from '../remote-tracks/put-remote-tracks';
import type { ImportJob } from './import-job';

export type LineMatching = Matching & Pick<ImportJob, 'store' | 'write' | 'origin' | 'mayEdit'>;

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
  const reasons = new Map<number, string>();
  for (const line of given) {
    const found = line.trackId === undefined ? await songOf(line, matching) : { trackId: line.trackId };
    if ('trackId' in found) lines.push({ ...line, ...found });
    else if (!line.mayBeComment) reasons.set(lines.push({ ...line }) - 1, found.reason);
  }
  const stationsAdded = await matchAddresses(lines, matching);
  const unmatched = lines.flatMap((line, at) => {
    if (line.trackId !== undefined) return [];
    const address = addressOf(line);
    const text = address ?? line.locations[0] ?? [line.tags?.artist, line.title].filter(Boolean).join(' - ');
    return {
      line: line.line,
      text,
      reason: address ? 'only an editor can add a station' : (reasons.get(at) ?? ''),
    };
  });
  const trackIds = await withParts(
    matching.store,
    lines.flatMap((line) => line.trackId ?? []),
  );
  return { lines, trackIds, unmatched, stationsAdded };
}

async function songOf(
  line: PlaylistLine,
  matching: Matching,
): Promise<{ trackId: string } | { reason: string }> {
  const clues = cluesOf(line);
  const match = await matchSong(clues, matching);
  const [song, rival] = match.songs;
  const imageId = imageMeantBy(match);
  if (imageId) return { trackId: imageId };
  const isAtPath = match.doubt === DOUBT.path;
  // A placeholder holds the song's rating and plays until an import or a scan gives it a file.
  const sure = isAtPath ? song : (match.placeholder ?? (line.mayBeComment ? undefined : song));
  if (sure && (sure !== song || !rival)) return { trackId: sure.trackId };
  return { reason: whyUnmatched(match, clues.paths.some(isAudioFileName)) };
}

function cluesOf({ locations, title, tags }: PlaylistLine): SongClues {
  const paths = locations
    .filter((location) => location.length <= LONGEST_LOCATION && !parseStreamUrl(location))
    .flatMap(spellingsOf);
  // A web address is a stream, whatever it is called.
  if (paths.length === 0 && locations.length > 0) return { paths, readings: [] };
  const label = title || locations.find((location) => !isAudioFileName(location)) || '';
  const readings = [...(tags?.artist ? [] : readingsOfLabel(label)), { title: label }];
  return { paths, readings: readings.map((names) => ({ ...tags, ...names })) };
}

function addressOf({ locations }: PlaylistLine): string | undefined {
  const url = locations.map(parseStreamUrl).find(Boolean);
  return url ? plainAddress(url) : undefined;
}

async function matchAddresses(
  lines: PlaylistLine[],
  { store, write, origin, mayEdit }: LineMatching,
): Promise<number> {
  const open = lines.flatMap((line) => {
    const url = line.trackId === undefined ? addressOf(line) : undefined;
    return url === undefined ? [] : [{ line, url }];
  });
  const known = await playableIdsByAddress(
    store,
    open.map(({ url }) => url),
  );
  for (const { line, url } of open) line.trackId = known.get(url) ?? (mayEdit ? stationId(url) : undefined);
  const stations = open.filter(({ url }) => mayEdit && !known.has(url));
  let added = 0;
  for (const some of chunks(stations, TRACKS_PER_COMMIT)) {
    const inputs = some.map(({ line, url }) => ({ url, tags: { title: line.title } }));
    added += (await write((tx) => putStations(tx, origin, inputs))).added;
  }
  return added;
}
