import { join } from 'node:path';
import { actorOf, newBatch, OWNER_ID, type Origin } from '@ledgerline/domain';
import { insertUser, type Store, type Transaction } from '@ledgerline/store';
import { tempFolder, writeAudio } from '@ledgerline/testing';
import { listener, OWNER, TestLibrary } from '../library.fixture';
import { playlistEntries } from '../playlists/playlist-entries';
import { changeTracks } from '../tracks/change-tracks';

export const CHILD_ID = 'child';
export const CHILD = listener(CHILD_ID);
const TITLES = ['A', 'B', 'C', 'D', 'E'];

export interface ListeningHome {
  home: TestLibrary;
  store: Store;
  root: string;
  /** Track ids by title. */
  id: Record<string, string>;
  /** The ids of the tracks whose titles are these letters. */
  ids: (titles: string) => string[];
  /** A playlist's titles as one word. */
  titles: (playlistId: string, options?: { as?: string; includeMissing?: boolean }) => Promise<string>;
  inBatch: <T>(
    work: (tx: Transaction, origin: Origin) => Promise<T>,
  ) => Promise<{ result: T; batch: string }>;
  forget: (title: string) => Promise<unknown>;
}

/** Five scanned songs titled A to E, and a listener beside the owner. */
export async function openListeningHome(databaseUrl: string): Promise<ListeningHome> {
  const [home, root] = [await TestLibrary.open({ DATABASE_URL: databaseUrl }), tempFolder()];
  const { store } = home.library;
  for (const [seed, title] of TITLES.entries()) {
    await writeAudio(join(root, `${title}.mp3`), {
      seed,
      tags: { title, album: 'Mix', trackNumber: seed + 1 },
    });
  }
  await home.scan([root]);
  await store.write((tx) => insertUser(tx, { id: CHILD_ID, name: 'child', role: 'listener' }, 'no password'));
  const id = Object.fromEntries((await home.find()).map((track) => [track.title ?? '', track.id]));
  const ids = (titles: string): string[] => [...titles].map((title) => id[title] ?? title);
  const inBatch: ListeningHome['inBatch'] = async (work) => {
    const origin = newBatch(actorOf(OWNER));
    return { result: await store.write((tx) => work(tx, origin)), batch: origin.batch };
  };
  return {
    ...{ home, store, root, id, ids, inBatch },
    async titles(playlistId, { as = OWNER_ID, includeMissing } = {}) {
      const { items } = await playlistEntries(store, as, playlistId, { includeMissing, limit: 1000 });
      return items.map((item) => item.track.title).join('');
    },
    forget: (title) =>
      inBatch((tx, origin) =>
        changeTracks(tx, origin, ids(title), () => [
          { type: 'TrackForgotten', data: { path: `${title}.mp3` } },
        ]),
      ),
  };
}
