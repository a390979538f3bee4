import { actorOf, newBatch, sameData, type Source } from '@ledgerline/domain';
import { forAdmins, locationOf } from '@ledgerline/library';
import { checkedPatterns } from '@ledgerline/media';
import { joinWaitingScan, loadSkippedAudio, loadSources } from '@ledgerline/store';
import { appendSourceEvent, getSource } from './change-source';

export interface SkippedItem {
  sourceId: string;
  location: string;
  isFolder: boolean;
  reason: string;
}

/** Replaces a source's gitignore-style patterns, and asks for the scan that applies them. */
export const setIgnorePatterns = forAdmins(
  ({ store }, caller, sourceId: string, lines: readonly string[]): Promise<Source> => {
    const [patterns, actor] = [checkedPatterns(lines), actorOf(caller)];
    return store.write(async (tx) => {
      const source = await getSource(tx, sourceId);
      if (sameData(source.ignore ?? [], patterns)) return source;
      const changed = { ...source, ignore: patterns };
      await appendSourceEvent(tx, newBatch(actor), { type: 'SourceChanged', data: changed });
      await joinWaitingScan(tx, { actor, targets: [{ sourceId, paths: [''] }] });
      return changed;
    });
  },
);

/** The files and folders with audio that the last scan of them passed over, and why. */
export const listSkippedAudio = forAdmins(
  async ({ store }, _caller, sourceId?: string): Promise<SkippedItem[]> => {
    const sources = sourceId === undefined ? await loadSources(store) : [await getSource(store, sourceId)];
    const lists = sources.map(async (source) =>
      (await loadSkippedAudio(store, source.id)).map(({ path, isFolder, reason }) => ({
        sourceId: source.id,
        location: locationOf(source, path),
        isFolder,
        reason,
      })),
    );
    return (await Promise.all(lists)).flat();
  },
);
