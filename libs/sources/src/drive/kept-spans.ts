import { readdir, readFile, rm } from 'node:fs/promises';
import type { DiskCache } from '@ledgerline/library';
import { MIB } from '@ledgerline/media';
import type { ByteRange } from '../driver/source-driver';

const SPAN_BYTES = MIB;

export type FetchRange = (range: ByteRange) => Promise<AsyncIterable<Uint8Array>>;

/** The parts of one version of a remote file that have been fetched, each a cache item. */
export class KeptSpans {
  private constructor(
    private readonly cache: DiskCache,
    private readonly version: string,
    /** By their start. They may overlap. */
    private spans: ByteRange[],
  ) {}

  static async load(cache: DiskCache, version: string): Promise<KeptSpans> {
    const names = await readdir(cache.pathOf(version)).catch(() => []);
    const spans = names.flatMap((name) => {
      const [, start, end] = /^(\d+)-(\d+)$/.exec(name) ?? [];
      return start && end ? [{ start: Number(start), end: Number(end) }] : [];
    });
    return new KeptSpans(
      cache,
      version,
      spans.sort((a, b) => a.start - b.start),
    );
  }

  get isEmpty(): boolean {
    return this.spans.length === 0;
  }

  covers({ start, end }: ByteRange): boolean {
    let next = start;
    for (const span of this.spans) if (span.start <= next) next = Math.max(next, span.end + 1);
    return next > end;
  }

  async forget(): Promise<void> {
    await rm(this.cache.pathOf(this.version), { recursive: true, force: true });
  }

  /** Fetches exactly what is not kept, and keeps that too. */
  async *read({ start, end }: ByteRange, fetch: FetchRange): AsyncGenerator<Uint8Array> {
    for (let at = start; at <= end;) {
      const span = this.spans.findLast((one) => one.start <= at && at <= one.end);
      if (span) {
        const bytes = await this.bytesOf(span);
        if (!bytes) continue;
        yield bytes.subarray(at - span.start, end + 1 - span.start);
        at = span.end + 1;
      } else {
        const next = this.spans.find((one) => one.start > at)?.start ?? Infinity;
        const gap = { start: at, end: Math.min(end, next - 1) };
        yield* this.keeping(gap, await fetch(gap));
        at = gap.end + 1;
      }
    }
  }

  private keyOf({ start, end }: ByteRange): string {
    return `${this.version}/${start}-${end}`;
  }

  /** Null for a span that was trimmed away meanwhile. */
  private async bytesOf(span: ByteRange): Promise<Buffer | null> {
    const bytes = await readFile(this.cache.pathOf(this.keyOf(span))).catch(() => null);
    if (bytes?.length === span.end - span.start + 1) {
      await this.cache.touch(this.keyOf(span));
      return bytes;
    }
    this.spans = this.spans.filter((one) => one !== span);
    return null;
  }

  private async *keeping(gap: ByteRange, chunks: AsyncIterable<Uint8Array>): AsyncGenerator<Uint8Array> {
    const held: Uint8Array[] = [];
    let [start, next] = [gap.start, gap.start];
    const save = async (): Promise<void> => {
      const key = this.keyOf({ start, end: next - 1 });
      start = next;
      if (held.length > 0) await this.cache.save(key, Buffer.concat(held.splice(0)));
    };
    try {
      for await (const chunk of chunks) {
        held.push(chunk);
        next += chunk.length;
        // Saved before it is yielded, so that a request which follows at once finds it in the cache.
        if (next - start >= SPAN_BYTES || next > gap.end) await save();
        yield chunk;
      }
    } finally {
      await save();
    }
  }
}
