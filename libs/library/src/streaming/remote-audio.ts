import { buffer } from 'node:stream/consumers';
import { LedgerlineError, playlistFormatOfName, webAddress } from '@ledgerline/domain';
import type { TrackState } from '@ledgerline/domain';
import { fetchAddress, MIB } from '@ledgerline/media';
import type { Session } from '@ledgerline/store';
import { readPlaylistLines } from '../playlist-files/read-playlist-file';
import { readSettings } from '../settings/settings';

const STATION_LIST_LIMITS = { maxBytes: MIB / 4, timeoutMs: 5000 };

/** Audio that the listener's player fetches for itself, from an http or https address. */
export interface RemoteAudio {
  address: string;
}

export async function remoteAudio(
  session: Session,
  track: TrackState,
  signal: AbortSignal,
): Promise<RemoteAudio> {
  if (track.type === 'podcast-feed') {
    throw new LedgerlineError('invalid', "A podcast's feed has no audio. Play one of its episodes.");
  }
  const address = webAddress(track.place.path);
  if (!address) {
    throw new LedgerlineError(
      'invalid',
      'The address is not http or https, so a browser cannot play it. Open its location in another player.',
    );
  }
  const stream = track.type === 'radio' ? await streamInList(session, new URL(address), signal) : undefined;
  return { address: stream ?? address };
}

/** Many stations publish a playlist that names their stream, and a browser cannot play that. */
async function streamInList(session: Session, url: URL, signal: AbortSignal): Promise<string | undefined> {
  const format = playlistFormatOfName(url.pathname);
  // An .m3u8 is HLS, which the player must follow itself.
  if (format === undefined || format === 'm3u8') return undefined;
  const allowLocal = (await readSettings(session))['network.allowLocal'];
  try {
    const lines = await fetchAddress(url, { ...STATION_LIST_LIMITS, allowLocal, signal }, async ({ body }) =>
      readPlaylistLines(await buffer(body), format),
    );
    return lines.flatMap(({ locations }) => locations.map((location) => webAddress(location))).find(Boolean);
  } catch (error) {
    // The player may reach or read what the server could not.
    if (error instanceof LedgerlineError) return undefined;
    throw error;
  }
}
