import {
  valueOf,
  invalid,
  isListeningEvent,
  LedgerlineError,
  Outage,
  parseWebUrl,
  subjectOfListening,
} from '@ledgerline/domain';
import type { Schedule } from '@ledgerline/domain';
import { forListeners, readSettings, seal, unseal, type Library } from '@ledgerline/library';
import {
  advanceScrobbler,
  countUnsentPlays,
  deleteScrobbler,
  keptIds,
  lastPosition,
  loadScrobblers,
  loadTracks,
  putScrobbler,
  unsentPlays,
} from '@ledgerline/store';
import type { Database, ScrobblerRow } from '@ledgerline/store';
import { accountOf, LISTENBRAINZ_URL, listenOf, submitListens } from './listenbrainz';

const PLAYS_PER_REQUEST = 100;
const RETRY_EVERY_MS = 5 * 60_000;

export interface Scrobbling {
  url: string;
  /** The user's name there. */
  account: string;
  /** Plays that have yet to be sent. */
  waiting: number;
  /** Plays that the server refused, or that have no artist or title. */
  skipped: number;
  problem: string | null;
}

async function scrobblerOf(db: Database, userId: string): Promise<ScrobblerRow | undefined> {
  return (await loadScrobblers(db)).find((row) => row.userId === userId);
}

async function viewOf(db: Database, row: ScrobblerRow): Promise<Scrobbling> {
  const { url, account, skipped, problem } = row;
  return { url, account, waiting: await countUnsentPlays(db, row), skipped, problem };
}

export const getScrobbling = forListeners(async ({ store }, caller): Promise<Scrobbling | null> => {
  const row = await scrobblerOf(store, caller.id);
  return row ? viewOf(store, row) : null;
});

/** Sends the plays from here on. A new token for the same account also sends those that waited for it. */
export const connectScrobbling = forListeners(
  async ({ store, config }, caller, wanted: { token: string; url?: string }): Promise<Scrobbling> => {
    const address = parseWebUrl(wanted.url || LISTENBRAINZ_URL);
    if (!address) throw invalid("The server's address must start with http:// or https://. Check it.");
    const [url, token] = [
      `${address.origin}${address.pathname}`.replace(/(\/1)?\/*$/, ''),
      wanted.token.trim(),
    ];
    if (!/^[!-~]{1,500}$/.test(token))
      throw invalid('That is no token. Copy it from your settings on that server.');
    const account = await accountOf({
      url,
      token,
      allowLocal: (await readSettings(store))['network.allowLocal'],
    });
    const sealed = await seal(config, 'scrobbler-token', token);
    return store.write(async (tx) => {
      const old = await scrobblerOf(tx, caller.id);
      const { position, skipped } =
        old?.account === account ? old : { position: await lastPosition(tx), skipped: 0 };
      const row = { userId: caller.id, url, sealed, account, position, skipped, problem: null };
      await putScrobbler(tx, row);
      return viewOf(tx, row);
    });
  },
);

export const disconnectScrobbling = forListeners(({ store }, caller): Promise<void> =>
  store.write((tx) => deleteScrobbler(tx, caller.id)),
);

/** What an outage held back goes out even if nobody plays anything more. */
export async function scrobbleSchedules({ store }: Library): Promise<Schedule[]> {
  return (await loadScrobblers(store)).length === 0
    ? []
    : [{ job: { name: 'scrobbles.send', data: {} }, everyMs: RETRY_EVERY_MS }];
}

/** Each user's place in the log moves only once their server has taken the plays. One's failure holds up no other. */
export async function sendScrobbles(library: Library, signal: AbortSignal): Promise<void> {
  const { store } = library;
  for (const row of await loadScrobblers(store)) {
    await sendUnsent(library, row, signal).catch(async (error: unknown) => {
      if (!(error instanceof LedgerlineError) || error instanceof Outage) throw error;
      await store.write((tx) => advanceScrobbler(tx, { ...row, problem: error.message }));
    });
  }
}

/** Keeps `row` up to date as it goes. */
async function sendUnsent({ store, config }: Library, row: ScrobblerRow, signal: AbortSignal): Promise<void> {
  for (;;) {
    const end = await lastPosition(store);
    const plays = (await unsentPlays(store, row, PLAYS_PER_REQUEST)).filter(isListeningEvent);
    const ids = await keptIds(
      store,
      plays.map((play) => subjectOfListening(play).trackId),
    );
    const tracks = await loadTracks(store, ids);
    const listens = plays.flatMap((play, at) => {
      const track = tracks.get(ids[at] ?? '');
      const isMusic = track && track.type === undefined && !valueOf(track, 'audiobook');
      return isMusic && play.type === 'PlayRecorded' ? [listenOf(track, play.data.playedAt)] : [];
    });
    const named = listens.filter((listen) => listen !== null);
    const token = await unseal(config, 'scrobbler-token', row.sealed);
    const allowLocal = (await readSettings(store))['network.allowLocal'];
    const refused = await submitListens({ url: row.url, token, allowLocal, signal }, named);
    row.skipped += refused + listens.length - named.length;
    row.position = plays.at(-1)?.position ?? end;
    const isConnected = await store.write((tx) => advanceScrobbler(tx, { ...row, problem: null }));
    if (!isConnected || plays.length === 0) return;
  }
}
