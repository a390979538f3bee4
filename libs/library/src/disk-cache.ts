import { mkdir, readdir, rename, rm, rmdir, stat, utimes, writeFile } from 'node:fs/promises';
import { dirname, join, sep } from 'node:path';
import { messageOf, newId } from '@ledgerline/domain';
import pLimit from 'p-limit';
import type { Library } from './library';
import { readSettings } from './settings';

/** Each has a folder of its name, and a setting for its size. */
export const CACHE_NAMES = ['covers', 'drive', 'streams'] as const;
export type CacheName = (typeof CACHE_NAMES)[number];

/** Even an empty entry takes room. */
const BLOCK_BYTES = 4096;
/** Trimming goes below the limit, so that it is not needed again at the next entry. */
const TRIM_TO = 0.8;
/** An id, or a span of bytes under one. While it is being written, another id follows. */
const ENTRY_NAME = /^[0-9a-f]{20}(\/\d+-\d+)?(\.[0-9a-f]{20})?$/;

const caches = new WeakMap<Library, Map<CacheName, DiskCache>>();

function roomFor(size: number): number {
  return Math.max(1, Math.ceil(size / BLOCK_BYTES)) * BLOCK_BYTES;
}

/** Files of which the least recently used go first. Any number of processes may share it. */
export class DiskCache {
  private readonly folder: string;
  private readonly oneAtATime = pLimit(1);
  /** As last counted, plus what this process has added since. */
  private usedBytes = Infinity;

  private constructor(
    private readonly library: Library,
    private readonly name: CacheName,
  ) {
    this.folder = join(library.config.cacheFolder, name);
  }

  static of(library: Library, name: CacheName): DiskCache {
    const own = caches.get(library) ?? new Map<CacheName, DiskCache>();
    const cache = own.get(name) ?? new DiskCache(library, name);
    caches.set(library, own.set(name, cache));
    return cache;
  }

  pathOf(key: string): string {
    return join(this.folder, key);
  }

  /** Marks an entry as just used. */
  async touch(key: string): Promise<void> {
    await utimes(this.pathOf(key), new Date(), new Date()).catch(() => undefined);
  }

  /** Where to write an entry before `keep` is given it. */
  async draftPath(key: string): Promise<string> {
    await mkdir(dirname(this.pathOf(key)), { recursive: true, mode: 0o700 });
    return `${this.pathOf(key)}.${newId()}`;
  }

  /** Never fails: what cannot be cached is made again. */
  async save(key: string, bytes: Buffer): Promise<void> {
    await this.add(key, bytes.length, null, (draft) => writeFile(draft, bytes, { flush: true }));
  }

  /** Makes a flushed draft the entry, or else removes it. Never fails. */
  async keep(key: string, draft: string, size: number): Promise<void> {
    await this.add(key, size, draft);
  }

  /** Removes every entry, and the folder if that leaves it empty. */
  async empty(): Promise<void> {
    for (const { path } of await this.entries()) await this.remove(path);
    await rmdir(this.folder).catch(() => undefined);
  }

  private add(
    key: string,
    size: number,
    written: string | null,
    write?: (draft: string) => Promise<void>,
  ): Promise<void> {
    return this.oneAtATime(async () => {
      let draft = written;
      try {
        const limit = (await readSettings(this.library.store))[`${this.name}.cacheMegabytes`] * 1_000_000;
        if (roomFor(size) <= limit * TRIM_TO) {
          draft ??= await this.draftPath(key);
          await write?.(draft);
          await rename(draft, this.pathOf(key));
          this.usedBytes += roomFor(size);
        }
        if (this.usedBytes > limit) await this.trim(limit);
      } catch (error) {
        this.library.log.warn({ folder: this.folder }, `A file could not be cached: ${messageOf(error)}`);
      }
      if (draft) await rm(draft, { force: true }).catch(() => undefined);
    });
  }

  /** Goes by the names that the cache gives, as the data folder may hold other things too. */
  private async entries(): Promise<{ path: string; room: number; usedAt: number }[]> {
    const names = await readdir(this.folder, { recursive: true }).catch(() => []);
    const entries = [];
    for (const name of names.filter((one) => ENTRY_NAME.test(one.replace(sep, '/')))) {
      const path = this.pathOf(name);
      const stats = await stat(path).catch(() => null);
      if (stats?.isFile()) entries.push({ path, room: roomFor(stats.size), usedAt: stats.mtimeMs });
    }
    return entries;
  }

  private async remove(path: string): Promise<void> {
    await rm(path, { force: true });
    if (dirname(path) !== this.folder) await rmdir(dirname(path)).catch(() => undefined);
  }

  private async trim(limit: number): Promise<void> {
    const entries = await this.entries();
    this.usedBytes = entries.reduce((sum, { room }) => sum + room, 0);
    if (this.usedBytes <= limit) return;
    for (const { path, room } of entries.sort((a, b) => a.usedAt - b.usedAt)) {
      if (this.usedBytes <= limit * TRIM_TO) break;
      await this.remove(path);
      this.usedBytes -= room;
    }
  }
}
