import { Readable } from 'node:stream';
import type { DriveRef } from '@ledgerline/domain';
import { cancelled, onAbort, throwIfCancelled } from '../transport/cancellation';
import { badResponse, type Reply } from '../transport/exchange';
import { COSTS, type CallDrive } from './drive-calls';

/** Both ends are included. Without `end`, it runs to the end of the file. */
export interface DriveRange {
  start: number;
  end?: number;
}

export interface DriveStream extends Readable {
  /** The size of the whole file now, if Drive said. */
  readonly fileSize: number | null;
}

/** What one reply holds of the wanted bytes. */
interface Part {
  chunks: AsyncIterable<Buffer> | Buffer[];
  fileSize: number | null;
  /** Where to go on, if Drive chose to send less than was asked. */
  nextStart: number | null;
}

const RANGE_NOT_SATISFIABLE = 416;

export class Downloads {
  constructor(private readonly call: CallDrive) {}

  /** Exactly those bytes. There are fewer only where the file ends. */
  async readRange(ref: DriveRef, position: number, length: number, signal?: AbortSignal): Promise<Buffer> {
    const end = position + length - 1;
    const buffers: Buffer[] = [];
    for (let start = length > 0 ? position : null; start !== null;) {
      // Reading the body inside the call lets a broken transfer be retried.
      const part = await this.request(ref, start, end, signal, async (opened) => {
        const chunks: Buffer[] = [];
        for await (const chunk of opened.chunks) chunks.push(chunk);
        return { ...opened, chunks };
      });
      buffers.push(...part.chunks);
      start = part.nextStart;
    }
    return Buffer.concat(buffers);
  }

  /**
   * Resolves once Drive has agreed to send the range, which is clipped to the file. A transfer that
   * breaks or stalls later fails the stream with a GoogleError. Destroying the stream ends the request.
   */
  async openStream(ref: DriveRef, range?: DriveRange, signal?: AbortSignal): Promise<DriveStream> {
    throwIfCancelled([signal]);
    const { start = 0, end = Infinity } = range ?? {};
    const transfer = new AbortController();
    const release = onAbort([signal], () => transfer.abort());
    const open = (from: number): Promise<Part> =>
      this.request(ref, from, end, transfer.signal, (part) => Promise.resolve(part));
    const first = await open(start).catch((error: unknown) => {
      release();
      throw error;
    });

    async function* allParts(): AsyncGenerator<Buffer, void> {
      for (let part = first; ; part = await open(part.nextStart)) {
        yield* part.chunks;
        if (part.nextStart === null) return;
      }
    }

    // Readable.from would wait for a stalled read before it let go of the connection.
    const chunks = allParts();
    const stream = new Readable({
      read() {
        chunks.next().then(
          (chunk) => this.push(chunk.done ? null : chunk.value),
          (error: unknown) => this.destroy(error instanceof Error ? error : cancelled()),
        );
      },
      destroy(error, done) {
        release();
        transfer.abort();
        done(error);
      },
    });
    return Object.assign(stream, { fileSize: first.fileSize });
  }

  private request<T>(
    ref: DriveRef,
    start: number,
    end: number,
    signal: AbortSignal | undefined,
    take: (part: Part) => Promise<T>,
  ): Promise<T> {
    const isOpenEnded = end === Infinity;
    return this.call({
      subject: `the file ${ref.id}`,
      cost: COSTS.download,
      refs: [ref],
      signal,
      headers: start === 0 && isOpenEnded ? {} : { Range: `bytes=${start}-${isOpenEnded ? '' : end}` },
      alsoAccept: RANGE_NOT_SATISFIABLE,
      send: (api, options) =>
        api.files.get({ fileId: ref.id, alt: 'media', supportsAllDrives: true }, options),
      read: (reply) => take(partOf(reply, start, end)),
    });
  }
}

function partOf(reply: Reply, start: number, end: number): Part {
  const [, first, last, total] =
    /^bytes (?:(\d+)-(\d+)|\*)\/(\d+)?/.exec(reply.header('content-range') ?? '') ?? [];
  if (reply.status === RANGE_NOT_SATISFIABLE) {
    reply.close();
    if (Number(total) > start) throw badResponse(reply, 'a refusal of bytes that the file has');
    return { chunks: [], fileSize: total ? Number(total) : null, nextStart: null };
  }
  if (reply.status === 206) {
    const sent = { start: Number(first), end: Number(last) };
    if (!(sent.start <= start && start <= sent.end)) throw badResponse(reply, 'the wrong part of a file');
    const fileSize = total ? Number(total) : null;
    const hasMore = sent.end < end && (fileSize === null || sent.end + 1 < fileSize);
    return { chunks: cut(reply, sent, start, end), fileSize, nextStart: hasMore ? sent.end + 1 : null };
  }
  // A gateway's page must not be taken for the file, or the file would be noted as unreadable.
  if (reply.status !== 200 || /^(?:text\/html|application\/json)/i.test(reply.header('content-type') ?? '')) {
    throw badResponse(reply, 'a page in place of the file');
  }
  const length = reply.header('content-encoding') ? null : reply.header('content-length');
  const fileSize = length === null ? null : Number(length);
  const sent = { start: 0, end: fileSize === null ? undefined : fileSize - 1 };
  return { chunks: cut(reply, sent, start, end), fileSize, nextStart: null };
}

/** Passes on the wanted bytes of a body that holds `sent`, and hangs up if more would follow. */
async function* cut(
  reply: Reply,
  sent: DriveRange,
  start: number,
  end: number,
): AsyncGenerator<Buffer, void> {
  const last = Math.min(end, sent.end ?? Infinity);
  let position = sent.start;
  for await (const chunk of reply.body) {
    const wanted = chunk.subarray(Math.max(0, start - position), Math.max(0, last + 1 - position));
    position += chunk.length;
    if (wanted.length > 0) yield wanted;
    if (position > last && last !== sent.end) return;
  }
  if (sent.end !== undefined && position <= last) throw badResponse(reply, 'fewer bytes than it announced');
}
