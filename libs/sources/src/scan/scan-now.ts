import { lstat, stat } from 'node:fs/promises';
import { dirname, isAbsolute, resolve } from 'node:path';
import { actorOf, invalid, notFound, parseRemoteAddress, Scope } from '@ledgerline/domain';
import type { ScanTarget, Source } from '@ledgerline/domain';
import { foldersNamed, forAdmins, locateByName, locateLocal, type Library } from '@ledgerline/library';
import { knownFilesIn, loadSources, presentTrackIds } from '@ledgerline/store';
import { withScanLease } from '../driver/scan-queue';
import { addSource, checkSource, type AddedSource } from '../sources/add-source';
import { runScan, type ScanOptions, type ScanOutcome } from './scan-run';

export interface ScanNowOptions extends ScanOptions {
  allowEmpty?: boolean;
  signal?: AbortSignal;
  /** A folder outside every source was taken in. */
  onAdded?: (added: AddedSource) => void;
}

/**
 * Scans in this process, and waits. An address is an absolute path, a Drive folder, or a source's name with
 * any path under it; none means every source. A folder outside every source becomes one.
 */
export const scanNow = forAdmins(
  async (
    library,
    caller,
    addresses: readonly string[] = [],
    options: ScanNowOptions = {},
  ): Promise<ScanOutcome> => {
    const movedIds: string[] = [];
    const onAdded = (added: AddedSource): void => {
      if (added.hasMoved) movedIds.push(added.source.id);
      options.onAdded?.(added);
    };
    const targets = (await adoptTargets(library, caller, addresses, { ...options, onAdded })).map(
      (target) => ({
        ...target,
        allowEmpty: options.allowEmpty,
      }),
    );
    const outcome = await withScanLease(library.store, options, (signal) =>
      runScan(library, { actor: actorOf(caller), targets }, options, signal),
    );
    // A track keeps its path under a source that has moved, but for the person its file has moved.
    for (const id of movedIds) {
      const moved = Math.min(outcome.counts.unchanged, (await presentTrackIds(library.store, id)).length);
      outcome.counts.unchanged -= moved;
      outcome.counts.moved += moved;
    }
    return outcome;
  },
);

/** Checks every address before it adds any source, so one mistyped address changes nothing. */
export const adoptTargets = forAdmins(
  async (
    library,
    caller,
    addresses: readonly string[],
    options: ScanNowOptions = {},
  ): Promise<ScanTarget[]> => {
    const known = await loadSources(library.store);
    if (addresses.length === 0) return known.map((source) => ({ sourceId: source.id, paths: [''] }));

    const newcomers: string[] = [];
    for (const address of addresses) {
      if (await isNewSource(library, known, address)) newcomers.push(address);
    }
    // Outer folders first, so that an inner one is found to be covered.
    for (const address of newcomers.sort((a, b) => a.length - b.length)) {
      const added = await addSource(library, caller, address, options);
      options.onAdded?.(added);
    }

    const sources = await loadSources(library.store);
    const folders = await Promise.all(addresses.map((address) => foldersNamed(sources, address)));
    return folders.flat().map(({ source, path }) => ({ sourceId: source.id, paths: [path] }));
  },
);

async function isNewSource(library: Library, sources: readonly Source[], address: string): Promise<boolean> {
  if (!isAbsolute(address)) {
    if (locateByName(sources, address).length > 0) return false;
    if (!parseRemoteAddress(address)) throw notFound(`There is no source named ${JSON.stringify(address)}.`);
  } else if (await isInSource(library, sources, resolve(address))) return false;
  await checkSource(library, address);
  return true;
}

async function isInSource(library: Library, sources: readonly Source[], absolute: string): Promise<boolean> {
  const holder = await locateLocal(sources, absolute);
  if (!holder) {
    if (!(await stat(absolute).catch(() => null))?.isFile()) return false;
    throw invalid(
      `${absolute} is a file outside every source. Scan its folder, ${dirname(absolute)}, to add that.`,
    );
  }
  // A path that is not there is still worth a scan if the library has tracks under it.
  const exists = holder.path === '' || (await lstat(absolute).catch(() => null)) !== null;
  if (exists || (await knownFilesIn(library.store, holder.source.id, new Scope([holder.path]))).length > 0)
    return true;
  throw notFound(`${absolute} does not exist. Check its spelling.`);
}
