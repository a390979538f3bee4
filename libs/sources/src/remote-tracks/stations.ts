import {
  actorOf,
  credentialsOf,
  decideEdit,
  invalid,
  MAX_ADDRESS_LENGTH,
  newBatch,
  parseEdit,
  parseWebUrl,
  plainAddress,
  stationId,
} from '@ledgerline/domain';
import { changeTracks, forEditors, forListeners } from '@ledgerline/library';
import { selectTracksOfType, trackStatuses } from '@ledgerline/store';
import { viewLibraryItem, type LibraryItem } from './library-item';
import { chooseStationOrFeed, libraryItemOf } from './list-library-items';
import { forgetRemoteTracks, putStations } from './put-remote-tracks';

export interface NewStation {
  url: string;
  title?: string;
  genre?: string;
  homePage?: string;
}

/** A station that has the address already stays as it is, unless `editsKnown` is set. */
export const addStation = forEditors(
  async (
    { store },
    caller,
    { url, title, genre, homePage }: NewStation,
    editsKnown: boolean = false,
  ): Promise<{ station: LibraryItem; isNew: boolean }> => {
    const address = stationAddress(url, "A station's address");
    const details = { homePage: homePage ? stationAddress(homePage, 'The home page') : undefined };
    const typed = parseEdit({ ...(title && { title }), ...(genre && { genre }) });
    const tags = { title: typed.title ?? undefined, genre: typed.genre ?? undefined };
    const [id, origin] = [stationId(address), newBatch(actorOf(caller))];
    return store.write(async (tx) => {
      if (editsKnown)
        await changeTracks(tx, origin, [id], (track) => (track ? decideEdit(track, typed) : []));
      else if ((await trackStatuses(tx, [id])).get(id) === 'present')
        return { station: await libraryItemOf(tx, caller.id, id), isNew: false };
      const { added } = await putStations(tx, origin, [{ url: address, tags }]);
      await putStations(tx, origin, [{ url: address, details }], 'update');
      return { station: await libraryItemOf(tx, caller.id, id), isNew: added > 0 };
    });
  },
);

export const listStations = forListeners(async ({ store }): Promise<LibraryItem[]> =>
  (await selectTracksOfType(store, { type: 'radio' })).tracks.map(viewLibraryItem),
);

/** Takes the station's id, address or title. */
export const removeStation = forEditors(({ store }, caller, typed: string): Promise<LibraryItem> =>
  store.write(async (tx) => {
    const station = await chooseStationOrFeed(tx, 'radio', typed);
    await forgetRemoteTracks(tx, newBatch(actorOf(caller)), [station.id]);
    return viewLibraryItem(station);
  }),
);

function stationAddress(text: string, subject: string): string {
  const url = parseWebUrl(text);
  if (!url) {
    throw invalid(
      `${subject} must start with http:// or https:// and have at most ${MAX_ADDRESS_LENGTH} characters. Check it.`,
    );
  }
  if (credentialsOf(url) === null) return plainAddress(url);
  throw invalid(
    `${subject} is given to every listener, so it cannot hold a user name or password. Leave them out.`,
  );
}
