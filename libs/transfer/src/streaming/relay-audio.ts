import { counted, notFound } from '@ledgerline/domain';
import { forListeners, getTrack, readSettings } from '@ledgerline/library';
import { fetchAddress, type Fetched } from '@ledgerline/media';
import { playableAddress, stationStreams } from '../audio/remote-audio';

const FIRST_ANSWER_MS = 10_000;
const PASSED_HEADERS = ['accept-ranges', 'content-length', 'content-range'];
const AUDIO_TYPE = /^(audio\/[\w.+-]+|video\/mp4|application\/ogg)/i;

export interface RelayRequest {
  /** Which of a station's streams, counted from 0. */
  stream: number;
  range: string | undefined;
  signal: AbortSignal;
}

export interface RelayedAudio {
  status: number;
  headers: Record<string, string>;
  body: AsyncIterable<Uint8Array>;
}

/**
 * Fetches a station or an episode for a page on HTTPS, whose browser refuses audio from an http address.
 * Only the addresses that the library holds can be asked for.
 */
export const relayAudio = forListeners(
  async (
    { store },
    caller,
    id: string,
    { stream, range, signal }: RelayRequest,
    send: (audio: RelayedAudio) => Promise<void>,
  ): Promise<void> => {
    const { type, location } = await getTrack(store, id, caller.id);
    if (type === 'song' || type === 'podcast-feed')
      throw notFound('That is no station, episode or catalogue track.');
    const addresses =
      type === 'radio' ? await stationStreams(store, location, signal) : [playableAddress(location)];
    const address = addresses[stream];
    if (address === undefined) throw notFound(`It has only ${counted(addresses.length, 'stream')}.`);
    const options = {
      allowLocal: (await readSettings(store))['network.allowLocal'],
      maxBytes: Infinity,
      timeoutMs: FIRST_ANSWER_MS,
      isEndless: true,
      expected: [206],
      headers: { 'Accept-Encoding': 'identity', ...(range !== undefined && { Range: range }) },
      signal,
    };
    await fetchAddress(new URL(address), options, ({ status, headers, body }) =>
      send({ status, headers: passedOn(headers), body }),
    );
  },
);

/** What another host calls a page must not become one of ours. */
function passedOn(headers: Fetched['headers']): Record<string, string> {
  const names = headers['content-encoding'] ? [] : PASSED_HEADERS.filter((name) => name in headers);
  return {
    ...Object.fromEntries(names.map((name) => [name, String(headers[name])])),
    'content-type': AUDIO_TYPE.exec(headers['content-type'] ?? '')?.[0] ?? 'application/octet-stream',
    'cache-control': 'no-store',
  };
}
