import { createWriteStream } from 'node:fs';
import { mkdtemp, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { isAbsolute, join } from 'node:path';
import { pipeline } from 'node:stream/promises';
import {
  actorOf,
  chunks,
  decideAbsence,
  derivedId,
  groupBy,
  invalid,
  MAGNATUNE_ID,
  newBatch,
  notFound,
  parseWebUrl,
  webAddress,
} from '@ledgerline/domain';
import type { Actor, Origin, RemoteTrack, RemoteTrackInput } from '@ledgerline/domain';
import { changeTracks, forAdmins, forListeners, readSettings, type Library } from '@ledgerline/library';
import { fetchAddress, MAX_CATALOGUE_BYTES, readCatalogue } from '@ledgerline/media';
import { countTracksByType, trackIdsOfSource, withLease, type Store } from '@ledgerline/store';
import { forgetContents, putRemoteTracks, REMOTE_TRACKS_PER_WRITE } from '../remote-tracks/put-remote-tracks';

export const CATALOGUE_LEASE = 'catalogue';

export interface Catalogue {
  id: string;
  tracks: number;
  /** Tracks that it once listed, and no longer does. */
  missing: number;
}

export const listCatalogues = forListeners(async ({ store }): Promise<Catalogue[]> => {
  const counts = groupBy(await countTracksByType(store, 'catalogue-track'), ({ sourceId }) => sourceId);
  return [...counts].map(([id, own]) => ({
    id,
    tracks: own.find(({ status }) => status === 'present')?.count ?? 0,
    missing: own.find(({ status }) => status === 'missing')?.count ?? 0,
  }));
});

export const removeCatalogue = forAdmins(
  async (library, caller, name: string): Promise<{ id: string; removed: number }> => {
    const { store } = library;
    const id = (await listCatalogues(library, caller)).find(
      (catalogue) => catalogue.id === name.toLowerCase(),
    )?.id;
    if (id === undefined) {
      throw notFound(
        `There is no catalogue ${JSON.stringify(name)}.`,
        '"ledgerline catalogue list" shows them.',
      );
    }
    const removed = await withLease(store, CATALOGUE_LEASE, {}, () =>
      forgetContents(store, newBatch(actorOf(caller)), id),
    );
    return { id, removed };
  },
);

const DOWNLOAD_LIMITS = { maxBytes: MAX_CATALOGUE_BYTES, timeoutMs: 600_000 };

export interface CatalogueSummary {
  id: string;
  added: number;
  updated: number;
  unchanged: number;
  /** Tracks that the catalogue no longer lists. */
  missing: number;
  /** Tracks with no usable address, or listed twice. */
  skipped: number;
}

export interface CatalogueOptions {
  encoding?: string;
  signal?: AbortSignal;
  /** In place of the store's, for a preview. */
  write?: Store['write'];
}

/** Imports the catalogue at an http or https address, or in the file with this absolute path. */
export const addCatalogue = forAdmins(
  async (library, caller, address: string, options: CatalogueOptions = {}): Promise<CatalogueSummary> => {
    if (isAbsolute(address)) return importCatalogue(library, actorOf(caller), address, options);
    const url = parseWebUrl(address);
    if (!url) {
      throw invalid("A catalogue is a file's absolute path, or an http or https address. Give one.");
    }
    const allowLocal = (await readSettings(library.store))['network.allowLocal'];
    // A zip is read from its end, so it must be on disk first.
    const folder = await mkdtemp(join(tmpdir(), 'ledgerline-catalogue-'));
    try {
      const file = join(folder, 'download');
      await fetchAddress(url, { ...DOWNLOAD_LIMITS, allowLocal, signal: options.signal }, ({ body }) =>
        pipeline(body, createWriteStream(file)),
      );
      return await importCatalogue(library, actorOf(caller), file, options);
    } finally {
      await rm(folder, { recursive: true, force: true });
    }
  },
);

/** The file is read through once before anything is stored, so one that is cut off or malformed changes nothing. */
export async function importCatalogue(
  { store }: Library,
  actor: Actor,
  file: string,
  { encoding, signal, write = (work) => store.write(work) }: CatalogueOptions = {},
): Promise<CatalogueSummary> {
  let hasTracks = false;
  for await (const { url } of readCatalogue(file, encoding)) {
    signal?.throwIfAborted();
    hasTracks ||= webAddress(url) !== undefined;
  }
  if (!hasTracks) {
    throw invalid(
      'The catalogue lists no track with an http or https address, so nothing was changed. Get a fresh copy.',
    );
  }
  return withLease(store, CATALOGUE_LEASE, { signal }, (held) =>
    recordCatalogue(store, write, newBatch(actor), readCatalogue(file, encoding), held),
  );
}

async function recordCatalogue(
  store: Store,
  write: Store['write'],
  origin: Origin,
  tracks: AsyncIterable<RemoteTrackInput>,
  signal: AbortSignal,
): Promise<CatalogueSummary> {
  const summary = { id: MAGNATUNE_ID, added: 0, updated: 0, unchanged: 0, missing: 0, skipped: 0 };
  const listed = new Set<string>();
  const waiting: RemoteTrack[] = [];
  const writeWaiting = async (): Promise<void> => {
    signal.throwIfAborted();
    const batch = waiting.splice(0);
    const { added, updated } = await write((tx) => putRemoteTracks(tx, origin, batch, 'replace'));
    summary.added += added;
    summary.updated += updated;
    summary.unchanged += batch.length - added - updated;
  };
  for await (const track of tracks) {
    const remote = libraryItemOf(track);
    if (!remote || listed.has(remote.id)) {
      summary.skipped++;
      continue;
    }
    listed.add(remote.id);
    if (waiting.push(remote) === REMOTE_TRACKS_PER_WRITE) await writeWaiting();
  }
  await writeWaiting();

  const present = await trackIdsOfSource(store, MAGNATUNE_ID, { status: 'present' });
  const withdrawn = present.filter((id) => !listed.has(id));
  for (const ids of chunks(withdrawn, REMOTE_TRACKS_PER_WRITE)) {
    await write((tx) => changeTracks(tx, origin, ids, (track) => (track ? decideAbsence(track) : [])));
  }
  return { ...summary, missing: withdrawn.length };
}

function libraryItemOf({ url, ...facts }: RemoteTrackInput): RemoteTrack | null {
  const path = webAddress(url);
  if (!path) return null;
  const id = derivedId('catalogue-track', MAGNATUNE_ID, path);
  return { ...facts, id, type: 'catalogue-track', place: { sourceId: MAGNATUNE_ID, path } };
}
