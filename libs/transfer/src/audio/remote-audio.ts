import { buffer } from 'node:stream/consumers';
import { invalid, LedgerlineError, notFound, playlistFormatOfName, webAddress } from '@ledgerline/domain';
import type { TrackState } from '@ledgerline/domain';
import { forListeners, getTrack, readSettings } from '@ledgerline/library';
import { fetchAddress, MIB, type Fetched } from '@ledgerline/media';
import { readPlaylistFile, type PlaylistSyntax } from '@ledgerline/sources';
import type { Database } from '@ledgerline/store';

/** Audio that the listener's player fetches for itself, from an http or https address. */
export interface RemoteAudio {
  address: string;
}

export async function remoteAudio(
  db: Database,
  track: TrackState,
  signal: AbortSignal,
): Promise<RemoteAudio> {
  if (track.type === 'podcast-feed') {
    throw invalid("A podcast's feed has no audio. Play one of its episodes.");
  }
  const address = playableAddress(track.place.path);
  // Many stations publish a playlist that names their stream. An .m3u8 is HLS, which the player must follow itself.
  const format = track.type === 'radio' ? playlistFormatOfName(new URL(address).pathname) : undefined;
  const [listed] = format && format !== 'm3u8' ? await stationStreams(db, address, signal) : [];
  return { address: listed ?? address };
}

const LIST_LIMITS = { maxBytes: MIB / 4, timeoutMs: 5000 };
const MAX_ADDRESSES = 20;

const SYNTAX_OF_TYPE = new Map<string, PlaylistSyntax>([
  ['audio/x-mpegurl', 'm3u'],
  ['audio/mpegurl', 'm3u'],
  ['audio/x-scpls', 'pls'],
  ['application/pls+xml', 'pls'],
  ['application/xspf+xml', 'xspf'],
]);

/** The streams to try in turn: those that the station's playlist names, or else its own address. */
export async function stationStreams(
  db: Database,
  location: string,
  signal?: AbortSignal,
): Promise<string[]> {
  const address = playableAddress(location);
  const allowLocal = (await readSettings(db))['network.allowLocal'];
  const listed = await fetchAddress(
    new URL(address),
    { ...LIST_LIMITS, allowLocal, signal },
    streamsListed,
  ).catch((error: unknown) => {
    // The player may reach or read what the server could not.
    if (error instanceof LedgerlineError) return null;
    throw error;
  });
  if (listed?.length !== 0) return listed?.slice(0, MAX_ADDRESSES) ?? [address];
  throw invalid("The station's playlist names no stream. Check its address.");
}

export function playableAddress(location: string): string {
  const address = webAddress(location);
  if (address) return address;
  throw invalid(
    'The address is not http or https, so a browser cannot play it. Open its location in another player.',
  );
}

/** Null for anything but a plain playlist. HLS is one that the player must follow itself. */
async function streamsListed({ url, headers, body }: Fetched): Promise<string[] | null> {
  const mediaType = headers['content-type']?.split(';')[0]?.trim().toLowerCase() ?? '';
  const syntax = playlistFormatOfName(new URL(url).pathname) ?? SYNTAX_OF_TYPE.get(mediaType);
  if (syntax === undefined || syntax === 'm3u8') return null;
  const bytes = await buffer(body);
  if (bytes.includes('#EXT-X-')) return null;
  const locations = (await readPlaylistFile(bytes, syntax)).lines.flatMap((line) => line.locations);
  return locations.flatMap(
    (location) => (URL.canParse(location, url) && webAddress(new URL(location, url).href)) || [],
  );
}

export const openStation = forListeners(async ({ store }, caller, id: string): Promise<string[]> => {
  const { type, location } = await getTrack(store, id, caller.id);
  if (type !== 'radio') throw notFound('That is no station. /api/stations lists them.');
  return stationStreams(store, location);
});
