import { mkdir, readdir, readFile, rename, rm, stat, utimes, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { messageOf, newId } from '@ledgerline/domain';
import pLimit from 'p-limit';
import type { Library } from '../library';
import { readSettings } from '../settings/settings';

/** Bounds the memory that pictures take while they are fetched and decoded. */
const RENDERS_AT_ONCE = 3;
/** Even an empty entry takes room. */
const BLOCK_BYTES = 4096;
/** Trimming goes below the limit, so that it is not needed again at the next entry. */
const TRIM_TO = 0.8;

const caches = new WeakMap<Library, CoverCache>();

/** Goes by the names that the cache gives, as the data folder may hold other things too. */
export async function cachedCoverPaths(folder: string): Promise<string[]> {
  const names = await readdir(folder).catch(() => []);
  return names
    .filter((name) => /^[0-9a-f]{20}(\.[0-9a-f]{20})?$/.test(name))
    .map((name) => join(folder, name));
}

function roomFor(size: number): number {
  return Math.max(1, Math.ceil(size / BLOCK_BYTES)) * BLOCK_BYTES;
}

/** Resized covers on disk, of which the least recently used go first. Any number of processes may share it. */
export class CoverCache {
  private readonly folder: string;
  private readonly inTurn = pLimit(RENDERS_AT_ONCE);
  private readonly oneSaveAtATime = pLimit(1);
  private readonly underWay = new Map<string, Promise<Buffer | null>>();
  /** As last counted, plus what this process has added since. */
  private usedBytes = Infinity;

  private constructor(private readonly library: Library) {
    this.folder = join(library.config.cacheFolder, 'covers');
  }

  static of(library: Library): CoverCache {
    const cache = caches.get(library) ?? new CoverCache(library);
    caches.set(library, cache);
    return cache;
  }

  /** That `render` found no picture is remembered too, as an empty entry. */
  get(key: string, render: () => Promise<Buffer | null>): Promise<Buffer | null> {
    const result = this.underWay.get(key) ?? this.load(key, render).finally(() => this.underWay.delete(key));
    this.underWay.set(key, result);
    return result;
  }

  private async load(key: string, render: () => Promise<Buffer | null>): Promise<Buffer | null> {
    const path = join(this.folder, key);
    const kept = await readFile(path).catch(() => null);
    if (kept) {
      await utimes(path, new Date(), new Date()).catch(() => undefined);
      return kept.length > 0 ? kept : null;
    }
    const image = await this.inTurn(render);
    await this.oneSaveAtATime(() => this.save(path, image ?? Buffer.alloc(0))).catch((error: unknown) =>
      this.library.log.warn({ folder: this.folder }, `A cover could not be cached: ${messageOf(error)}`),
    );
    return image;
  }

  private async save(path: string, bytes: Buffer): Promise<void> {
    await mkdir(this.folder, { recursive: true, mode: 0o700 });
    const partial = `${path}.${newId()}`;
    try {
      await writeFile(partial, bytes, { flush: true });
      await rename(partial, path);
    } finally {
      await rm(partial, { force: true });
    }
    this.usedBytes += roomFor(bytes.length);
    const limit = (await readSettings(this.library.store))['covers.cacheMegabytes'] * 1_000_000;
    if (this.usedBytes > limit) await this.trim(limit);
  }

  private async trim(limit: number): Promise<void> {
    const entries: { path: string; room: number; usedAt: number }[] = [];
    for (const path of await cachedCoverPaths(this.folder)) {
      const stats = await stat(path).catch(() => null);
      if (stats?.isFile()) entries.push({ path, room: roomFor(stats.size), usedAt: stats.mtimeMs });
    }
    this.usedBytes = entries.reduce((sum, { room }) => sum + room, 0);
    if (this.usedBytes <= limit) return;
    for (const { path, room } of entries.sort((a, b) => a.usedAt - b.usedAt)) {
      if (this.usedBytes <= limit * TRIM_TO) break;
      await rm(path, { force: true });
      this.usedBytes -= room;
    }
  }
}
