import {
  credentialsOf,
  decideEdit,
  LedgerlineError,
  MAX_ADDRESS_LENGTH,
  newBatch,
  parseEdit,
  parseWebUrl,
  plainAddress,
  stationId,
} from '@ledgerline/domain';
import type { Actor } from '@ledgerline/domain';
import { changeTracks } from '@ledgerline/library';
import { selectEntries } from '@ledgerline/store';
import type { Database, Store } from '@ledgerline/store';
import { chooseEntry } from '../entries/choose-entry';
import { viewEntry } from '../entries/entry-view';
import type { Entry } from '../entries/entry-view';
import { forgetEntries } from '../entries/forget-entries';
import { getEntry } from '../entries/list-entries';
import { putStations } from '../entries/put-entries';

export interface NewStation {
  url: string;
  title?: string;
  genre?: string;
  homePage?: string;
}

/** For a station that is there already, the title and the genre count as an edit. */
export async function addStation(
  store: Store,
  actor: Actor,
  { url, title, genre, homePage }: NewStation,
): Promise<{ station: Entry; isNew: boolean }> {
  const address = stationAddress(url, "A station's address");
  const details = { homePage: homePage ? stationAddress(homePage, 'The home page') : undefined };
  const typed = parseEdit({ ...(title && { title }), ...(genre && { genre }) });
  const tags = { title: typed.title ?? undefined, genre: typed.genre ?? undefined };
  const [id, origin] = [stationId(address), newBatch(actor)];
  return store.write(async (tx) => {
    await changeTracks(tx, origin, [id], (track) => (track ? decideEdit(track, typed) : []));
    const { added } = await putStations(tx, origin, [{ url: address, tags }]);
    await putStations(tx, origin, [{ url: address, details }], 'update');
    return { station: await getEntry(tx, id), isNew: added > 0 };
  });
}

export async function listStations(db: Database): Promise<Entry[]> {
  return (await selectEntries(db, { type: 'radio' })).tracks.map(viewEntry);
}

/** Takes the station's id, address or title. */
export function removeStation(store: Store, actor: Actor, typed: string): Promise<Entry> {
  return store.write(async (tx) => {
    const station = await chooseEntry(tx, 'radio', typed);
    await forgetEntries(tx, newBatch(actor), [station.id]);
    return viewEntry(station);
  });
}

function stationAddress(text: string, subject: string): string {
  const url = parseWebUrl(text);
  if (!url) {
    throw new LedgerlineError(
      'invalid',
      `${subject} must start with http:// or https:// and have at most ${MAX_ADDRESS_LENGTH} characters. Check it.`,
    );
  }
  if (credentialsOf(url) === null) return plainAddress(url);
  throw new LedgerlineError(
    'invalid',
    `${subject} is given to every listener, so it cannot hold a user name or password. Leave them out.`,
  );
}
