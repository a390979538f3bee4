import { LedgerlineError, playlistFormatOfName } from '@ledgerline/domain';
import type { TrackState } from '@ledgerline/domain';
import type { Database } from '@ledgerline/store';
import { playableAddress, stationStreams } from './station-streams';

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
    throw new LedgerlineError('invalid', "A podcast's feed has no audio. Play one of its episodes.");
  }
  const address = playableAddress(track.place.path);
  // Many stations publish a playlist that names their stream. An .m3u8 is HLS, which the player must follow itself.
  const format = track.type === 'radio' ? playlistFormatOfName(new URL(address).pathname) : undefined;
  const [listed] = format && format !== 'm3u8' ? await stationStreams(db, address, signal) : [];
  return { address: listed ?? address };
}
