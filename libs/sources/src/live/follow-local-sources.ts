import { localSourcesOf, readSettings, startLoop } from '@ledgerline/library';
import type { Library, RunningApp } from '@ledgerline/library';
import { pause } from '@ledgerline/queue';
import type { JobQueue } from '@ledgerline/queue';
import { loadSources } from '@ledgerline/store';
import { queueScan } from '../scan/request-scan';
import { LocalFollower } from './local-follower';

const TICK_MS = 500;

/** Asks for a scan of each local source at the start, and of whatever changes in one afterwards. */
export function followLocalSources(library: Library, queue: JobQueue): RunningApp {
  const { store, log } = library;
  const followers = new Map<string, LocalFollower>();

  const loop = startLoop(library, 'Watching the local folders', async (signal) => {
    const settings = await readSettings(store);
    const sources = localSourcesOf(await loadSources(store));
    for (const [sourceId, follower] of followers) {
      if (sources.some(({ id }) => id === sourceId)) continue;
      followers.delete(sourceId);
      await follower.close();
    }
    for (const source of sources) {
      const follower = followers.get(source.id) ?? new LocalFollower(source, log);
      followers.set(source.id, follower);
      const paths = await follower.due(settings);
      if (paths.length === 0) continue;
      await queueScan(library, queue, { actor: 'scanner', targets: [{ sourceId: source.id, paths }] }).catch(
        (error: unknown) => {
          for (const path of paths) follower.note(path);
          throw error;
        },
      );
    }
    await pause(TICK_MS, signal);
  });

  return {
    close: async () => {
      await loop.close();
      await Promise.all([...followers.values()].map((follower) => follower.close()));
    },
  };
}
