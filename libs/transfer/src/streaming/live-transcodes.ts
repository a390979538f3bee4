import { open, rm } from 'node:fs/promises';
import { unavailable } from '@ledgerline/domain';
import { DiskCache, readSettings, type Library } from '@ledgerline/library';
import { describeFileError, MIB, writeStreamLength } from '@ledgerline/media';
import { EncoderSlots } from './encoder-slots';
import { Spool } from './spool';

/** An encoder rests when it is this far ahead of its listeners, until they have had half of that. */
const MAX_LEAD_BYTES = 16 * MIB;
/** A resting encoder takes no CPU, but it does take memory. */
const MAX_RESTING = 16;

export interface Encoder {
  /** Resolves once there is a slot. The source is opened first, so that a slow one holds none. */
  takeSlot(): Promise<void>;
  write(chunk: Buffer): Promise<void>;
  /** Aborts when the last listener leaves. */
  signal: AbortSignal;
}

export type Encode = (encoder: Encoder) => Promise<void>;

interface Transcode {
  stop: AbortController;
  started: Promise<{ spool: Spool; ended: Promise<void> }>;
  listeners: number;
}

const instances = new WeakMap<Library, LiveTranscodes>();

/**
 * The transcodes under way in this process. Each runs at full speed into a file of the cache, which its
 * listeners follow, so a slow or paused listener holds no encoder.
 */
export class LiveTranscodes {
  private readonly cache: DiskCache;
  private readonly slots = new EncoderSlots();
  private readonly underWay = new Map<string, Transcode>();
  /** The longest resting first. */
  private readonly resting = new Set<AbortController>();

  private constructor(private readonly library: Library) {
    this.cache = DiskCache.of(library, 'streams');
  }

  static of(library: Library): LiveTranscodes {
    const instance = instances.get(library) ?? new LiveTranscodes(library);
    instances.set(library, instance);
    return instance;
  }

  /** Joins the transcode with this key, or starts it. Resolves with its first bytes. */
  async listen(key: string, encode: Encode, signal: AbortSignal): Promise<AsyncIterable<Uint8Array>> {
    signal.throwIfAborted();
    const known = this.underWay.get(key);
    const transcode = known && !known.stop.signal.aborted ? known : this.begin(key, encode);
    const leave = this.join(transcode, signal);
    try {
      const { spool } = await transcode.started;
      await spool.hasByte(0, signal);
      return (async function* (): AsyncGenerator<Uint8Array> {
        try {
          yield* spool.chunks(signal);
        } finally {
          leave();
        }
      })();
    } catch (error) {
      leave();
      throw error;
    }
  }

  private join(transcode: Transcode, signal: AbortSignal): () => void {
    let hasLeft = false;
    const leave = (): void => {
      if (hasLeft) return;
      hasLeft = true;
      signal.removeEventListener('abort', leave);
      if (--transcode.listeners > 0) return;
      transcode.stop.abort();
      transcode.started
        .then(({ spool, ended }) => ended.then(() => spool.file.close()))
        .catch(() => undefined);
    };
    transcode.listeners += 1;
    signal.addEventListener('abort', leave);
    return leave;
  }

  private begin(key: string, encode: Encode): Transcode {
    const stop = new AbortController();
    const start = async (): Transcode['started'] => {
      const draft = await this.cache.draftPath(key);
      const spool = new Spool(await open(draft, 'w+'));
      return { spool, ended: this.fill(key, draft, spool, encode, stop) };
    };
    const transcode = { stop, started: start().catch(explainCacheFailure), listeners: 0 };
    this.underWay.set(key, transcode);
    return transcode;
  }

  private async fill(
    key: string,
    draft: string,
    spool: Spool,
    encode: Encode,
    stop: AbortController,
  ): Promise<void> {
    try {
      await this.inSlot(spool, encode, stop);
      await writeStreamLength(spool.file, spool.size);
      await spool.file.sync();
      await this.cache.keep(key, draft, spool.size);
      spool.end('done');
    } catch (error) {
      await rm(draft, { force: true }).catch(() => undefined);
      spool.end({ error });
    }
    if (this.underWay.get(key)?.stop === stop) this.underWay.delete(key);
  }

  private async inSlot(spool: Spool, encode: Encode, stop: AbortController): Promise<void> {
    const { signal } = stop;
    let hasSlot = false;
    const release = (): void => {
      if (hasSlot) this.slots.release();
      hasSlot = false;
    };
    const takeSlot = async (): Promise<void> => {
      await this.slots.take((await readSettings(this.library.store))['streams.maxEncoders'], signal);
      hasSlot = true;
    };
    let writing = Promise.resolve();
    const write = async (chunk: Buffer): Promise<void> => {
      await spool.append(chunk).catch(explainCacheFailure);
      if (spool.lead <= MAX_LEAD_BYTES) return;
      release();
      await this.rest(spool, stop);
      await this.slots.retake(signal);
      hasSlot = true;
    };
    try {
      await encode({ takeSlot, write: (chunk) => (writing = write(chunk)), signal });
    } catch (error) {
      stop.abort(error);
      throw error;
    } finally {
      await writing.catch(() => undefined);
      release();
    }
  }

  private async rest(spool: Spool, stop: AbortController): Promise<void> {
    const [longest] = this.resting.add(stop);
    if (this.resting.size > MAX_RESTING && longest) {
      this.resting.delete(longest);
      longest.abort(unavailable('The stream was paused for too long. Play it again.'));
    }
    try {
      await spool.until(() => spool.lead <= MAX_LEAD_BYTES / 2, stop.signal);
    } finally {
      this.resting.delete(stop);
    }
  }
}

function explainCacheFailure(error: unknown): never {
  throw unavailable(
    `A transcode cannot be written to the cache folder: ${describeFileError(error)}. Check its disk.`,
  );
}
