import { readFile } from 'node:fs/promises';
import { DiskCache } from '@ledgerline/library';
import type { Library } from '@ledgerline/library';
import pLimit from 'p-limit';

/** Bounds the memory that pictures take while they are fetched and decoded. */
const RENDERS_AT_ONCE = 3;

const caches = new WeakMap<Library, CoverCache>();

/** Resized covers on disk. Each is rendered once, however many ask for it meanwhile. */
export class CoverCache {
  private readonly inTurn = pLimit(RENDERS_AT_ONCE);
  private readonly underWay = new Map<string, Promise<Buffer | null>>();

  private constructor(private readonly disk: DiskCache) {}

  static of(library: Library): CoverCache {
    const cache = caches.get(library) ?? new CoverCache(DiskCache.of(library, 'covers'));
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
    const kept = await readFile(this.disk.pathOf(key)).catch(() => null);
    if (kept) {
      await this.disk.touch(key);
      return kept.length > 0 ? kept : null;
    }
    const image = await this.inTurn(render);
    await this.disk.save(key, image ?? Buffer.alloc(0));
    return image;
  }
}
