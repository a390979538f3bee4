import { LedgerlineError, type ByteSource } from '@ledgerline/domain';
import type { ExtraTags } from './extra-tags';

/** Whatever sizes and counts a file declares, reading it stops at these. */
export const MAX_READ_BYTES = 16 * 1024 * 1024;
const MAX_TOTAL_BYTES = 64 * 1024 * 1024;
const MAX_READS = 50_000;

export interface Span {
  start: number;
  end: number;
}

/** Carries a failure that is not the file's fault past the code that tolerates damage. */
export class OutsideFailure extends Error {}

/** A file as the format readers see it: in Buffers, and within limits. */
export class AudioFile {
  readonly size: number;
  private reads = 0;
  private bytesRead = 0;

  constructor(
    private readonly source: ByteSource,
    /** Where the readers put pictures, lyrics and ids. Absent in a scan. */
    readonly extras?: ExtraTags,
  ) {
    this.size = source.size;
  }

  /** Gives fewer bytes where the file ends, and none outside it or once a limit is passed. */
  async read(position: number, length: number): Promise<Buffer> {
    const available = Math.min(length, this.size - position);
    if (position < 0 || !(available > 0) || available > MAX_READ_BYTES) return Buffer.alloc(0);
    this.reads += 1;
    this.bytesRead += available;
    if (this.reads > MAX_READS || this.bytesRead > MAX_TOTAL_BYTES) return Buffer.alloc(0);
    try {
      const bytes = await this.source.read(position, available);
      return Buffer.isBuffer(bytes) ? bytes : Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length);
    } catch (cause) {
      throw new OutsideFailure('The file could not be read', { cause });
    }
  }

  readSpan({ start, end }: Span, most = MAX_READ_BYTES): Promise<Buffer> {
    return this.read(start, Math.min(end - start, most));
  }
}

/** Runs `work` on the file. A failure of the source comes out as the very error that it threw. */
export async function withAudioFile<T>(
  source: ByteSource,
  work: (file: AudioFile) => Promise<T>,
  extras?: ExtraTags,
): Promise<T> {
  try {
    return await work(new AudioFile(source, extras));
  } catch (error) {
    throw error instanceof OutsideFailure ? error.cause : error;
  }
}

/** Readers simply throw when they run off the end of a damaged structure; this turns that into undefined. */
export async function unlessDamaged<T>(reading: Promise<T>): Promise<T | undefined> {
  try {
    return await reading;
  } catch (error) {
    if (error instanceof OutsideFailure) throw error;
    return undefined;
  }
}

/** The bytes were read, and are not audio. Reading them again will not help until the file changes. */
export class UnreadableAudioError extends LedgerlineError {
  override readonly name: string = 'UnreadableAudioError';

  constructor(readonly reason: string) {
    super('invalid', `${reason}. Finish copying it or replace it, then scan again.`);
  }
}
