import { setTimeout as sleep } from 'node:timers/promises';
import { messageOf } from '@ledgerline/domain';
import type { TrackPage } from '@ledgerline/library';
import { waitFor } from '@ledgerline/testing';
import { record, sized } from './figures';
import { median, report } from './measure';
import type { ServedLibrary } from './served-library';

const LISTENERS = 20;
/** Between two calls of one listener, on average: far busier than a person is. */
const PAUSE_MS = 250;

/** Adds `music` as a source, and keeps listeners busy from its first tracks to the end of its first scan. */
export async function measureListeners(ours: ServedLibrary, music: string, tracks: number): Promise<void> {
  const [times, errors]: [number[], string[]] = [[], []];
  const scanned = new AbortController();

  const call = async <T>(method: string, path: string, body?: object): Promise<() => T> => {
    await sleep(Math.random() * 2 * PAUSE_MS);
    const counts = !scanned.signal.aborted;
    const { ms, json } = await ours.call<T>(method, path, body);
    if (counts) times.push(ms);
    return json;
  };
  const listen = async (listener: number, firstTrackId: string): Promise<void> => {
    for (let [turn, id] = [listener, firstTrackId]; !scanned.signal.aborted; turn++) {
      const browsing = ['albums?limit=50', 'artists?limit=50', 'facets/genre', `tracks?q=song+${100 + turn}`];
      try {
        await call('GET', `tracks/${id}/stream`);
        await call('PUT', `tracks/${id}/rating`, { rating: 1 + (turn % 5) });
        await call('GET', browsing[turn % browsing.length] ?? '');
        id = (await call<TrackPage>('GET', 'tracks?limit=50'))().items[turn % 50]?.id ?? id;
      } catch (error) {
        errors.push(messageOf(error));
      }
    }
  };
  const listenToFirstTracks = async (): Promise<void> => {
    const firstTrack = async (): Promise<string | undefined> =>
      (await ours.call<TrackPage>('GET', 'tracks?limit=1')).json().items[0]?.id;
    const id = await waitFor(firstTrack, 'the first track');
    await Promise.all(Array.from({ length: LISTENERS }, (_, listener) => listen(listener, id)));
  };

  const started = performance.now();
  await ours.call('POST', 'sources', { address: music });
  const scan = async (): Promise<number> => {
    // A request joins the first scan or follows it. Either way, the first scan is over when it is.
    await ours.scan().finally(() => scanned.abort());
    return (performance.now() - started) / 1000;
  };
  const [seconds] = await Promise.all([scan(), listenToFirstTracks()]);

  console.log(`${LISTENERS} listeners streaming, browsing and rating during the first scan`);
  report('the scan', seconds, 's');
  report('calls', times.length, 'calls');
  report('errors', errors.length, 'calls', 0);
  for (const error of new Set(errors)) console.log(`    ${error}`);
  report('median call', median(times), 'ms');
  const slow = times.toSorted((a, b) => a - b)[Math.ceil(times.length * 0.99) - 1] ?? NaN;
  record(sized('Listeners, 99% of calls', tracks), slow, 'ms', 200);
}
