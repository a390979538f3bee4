import { getPlayQueue, listBookmarks, savePlayQueue, setResumePosition } from '@ledgerline/library';
import type { PlayQueue } from '@ledgerline/library';
import type { Fields } from './envelope';
import type { Call, Endpoints } from './parameters';
import { songFields } from './song-fields';

/** Where a listener is: in the queue that all their players share, and within single tracks. */
export const PLACES: Endpoints = {
  async getPlayQueue(call) {
    const queue = await getPlayQueue(call.library, call.caller);
    const current = queue?.tracks[queue.currentIndex ?? 0]?.id;
    return { playQueue: { ...(await queueFields(call, queue)), current } };
  },

  async getPlayQueueByIndex(call) {
    const queue = await getPlayQueue(call.library, call.caller);
    const currentIndex = queue?.tracks.length ? (queue.currentIndex ?? 0) : undefined;
    return { playQueueByIndex: { ...(await queueFields(call, queue)), currentIndex } };
  },

  savePlayQueue(call) {
    const index = call.parameters.all('id').indexOf(call.parameters.optional('current') ?? '');
    return saveQueue(call, index < 0 ? undefined : index);
  },

  savePlayQueueByIndex: (call) => saveQueue(call, call.parameters.integer('currentIndex')),

  async getBookmarks(call) {
    const bookmarks = await listBookmarks(call.library, call.caller);
    const tracks = bookmarks.map(({ track }) => track);
    const songs = await songFields(call, tracks);
    const bookmark = bookmarks.map(({ positionMs, firstSavedAt, savedAt }, index) => ({
      position: positionMs,
      username: call.caller.name,
      created: firstSavedAt,
      changed: savedAt,
      entry: { ...songs[index], bookmarkPosition: positionMs },
    }));
    return { bookmarks: { bookmark } };
  },

  async createBookmark({ library, caller, parameters }) {
    await setResumePosition(
      library,
      caller,
      parameters.required('id'),
      parameters.requiredInteger('position'),
    );
  },

  async deleteBookmark({ library, caller, parameters }) {
    await setResumePosition(library, caller, parameters.required('id'), null);
  },
};

async function queueFields(call: Call, queue: PlayQueue | null): Promise<Fields> {
  return {
    username: call.caller.name,
    changed: queue?.changedAt ?? new Date(0).toISOString(),
    changedBy: queue?.changedBy ?? '',
    position: queue?.positionMs ?? 0,
    entry: await songFields(call, queue?.tracks ?? []),
  };
}

async function saveQueue({ library, caller, app, parameters }: Call, currentIndex?: number): Promise<void> {
  const [trackIds, positionMs] = [parameters.all('id'), parameters.integer('position')];
  await savePlayQueue(library, caller, { trackIds, currentIndex, positionMs, changedBy: app });
}
