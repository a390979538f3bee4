import { join } from 'node:path';
import {
  actorOf,
  conflict,
  counted,
  holdsMost,
  invalid,
  localSourcesOf,
  newBatch,
  rootOf,
  Scope,
} from '@ledgerline/domain';
import type { Explanation, LocalSource, Origin, Overlap, Source } from '@ledgerline/domain';
import { forAdmins, locateLocal, pathUnder, type LeaseOptions } from '@ledgerline/library';
import {
  dropHealth,
  knownFilesIn,
  loadSources,
  loadTracksOfSource,
  saveHealth,
  someTrackIdsOfSource,
} from '@ledgerline/store';
import type { Database, Store } from '@ledgerline/store';
import { withScanLease } from '../driver/scan-queue';
import { checkLocalFolder } from '../local/local-driver';
import { moveHint } from '../local/local-reader';
import { appendSourceEvent, getSource } from './change-source';
import { FolderMusic, presenceOf } from './folder-music';

export interface MoveOptions extends LeaseOptions {
  /** Takes the folder even if it does not hold the source's music. */
  force?: boolean;
}

export interface MovedSource extends Pick<Overlap, 'tracks' | 'files' | 'found'> {
  source: LocalSource;
}

/** Points a local source at another folder. Everything that knows the source by its id stays as it is. */
export const moveSource = forAdmins(
  async (
    library,
    caller,
    sourceId: string,
    folder: string,
    options: MoveOptions = {},
  ): Promise<MovedSource> => {
    const { store } = library;
    const root = await checkLocalFolder(folder);
    return withScanLease(store, options, async (signal) => {
      const before = await getSource(store, sourceId);
      if (before.kind !== 'local') {
        throw invalid(
          'Only a local source can be moved. For music that has left Drive, add its new folder as a source.',
        );
      }
      const source = { ...before, root };
      const sources = await withInnerSources(store, before, root);
      const others = sources.filter(({ id }) => id !== sourceId);
      await assertFree(store, source, others);
      const music = new FolderMusic(library, source, others, signal);
      const overlap = await music.compare(await loadTracksOfSource(store, sourceId));
      const { tracks, files, found } = overlap;
      if (!options.force && !holdsMost(overlap)) {
        throw conflict(
          `${root} does not seem to hold the music of "${source.name}": it has ${found} of its ${counted(tracks, 'track')}. Check the folder. If you use it anyway, the others go missing.`,
          'Add --force for that.',
        );
      }
      await recordMove(store, newBatch(actorOf(caller)), sources);
      return { source, tracks, files, found };
    });
  },
);

/** Every source as it will be after a move. One inside the moved folder goes along if it is there too. */
export async function withInnerSources(db: Database, moved: LocalSource, root: string): Promise<Source[]> {
  const sources: Source[] = [];
  for (const source of await loadSources(db)) {
    const path = source.kind === 'local' ? pathUnder(moved.root, source.root) : null;
    const after = source.kind === 'local' && path !== null ? { ...source, root: join(root, path) } : null;
    sources.push(after && (await presenceOf(after)) !== 'absent' ? after : source);
  }
  return sources;
}

/** Records those of the sources whose folder differs. The caller holds the scan lease. */
export function recordMove(store: Store, origin: Origin, sources: readonly Source[]): Promise<void> {
  return store.write(async (tx) => {
    for (const current of localSourcesOf(await loadSources(tx))) {
      const root = rootOf(sources.find(({ id }) => id === current.id)) ?? current.root;
      if (root === current.root) continue;
      await appendSourceEvent(tx, origin, { type: 'SourceChanged', data: { ...current, root } });
      await dropHealth(tx, current.id);
    }
  });
}

/** A file can have only one track, so no other source may have read the folder. */
async function assertFree(
  db: Database,
  { root, name }: LocalSource,
  others: readonly Source[],
): Promise<void> {
  const holder = await locateLocal(others, root);
  if (!holder) return;
  const { source, path } = holder;
  const known = await knownFilesIn(db, source.id, new Scope([path]));
  if (path !== '' && known.every(({ status }) => status === 'missing')) return;
  throw invalid(
    `${root} ${path === '' ? 'is' : 'is part of'} the source "${source.name}" already. To give it to "${name}", remove that source first.`,
    `"ledgerline source remove ${source.id}" does so.`,
  );
}

/** Marks the local sources offline whose folders are absent or empty, as after a restore on another machine. */
export const markAbsentSources = forAdmins(
  async ({ store }): Promise<(Explanation & { source: LocalSource })[]> => {
    const absent = [];
    for (const source of localSourcesOf(await loadSources(store))) {
      const presence = await presenceOf(source);
      if (presence === 'there' || (await someTrackIdsOfSource(store, source.id, 1)).length === 0) continue;
      const cause = {
        message: `"${source.name}" is offline, and its tracks are kept: ${source.root} ${presence === 'absent' ? 'does not exist' : 'shows no files'}.`,
        hint: moveHint(source),
      };
      await store.write((tx) => saveHealth(tx, source.id, 'offline', cause));
      absent.push({ ...cause, source });
    }
    return absent;
  },
);
