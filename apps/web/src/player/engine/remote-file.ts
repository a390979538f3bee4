import { ApiError, isUnreachable, request } from '../../api/client';

const BLOCK_BYTES = 512 * 1024;
const BLOCKS_KEPT = 6;

/** A file on the server, read in blocks of which only the last few are kept. */
export class RemoteFile {
  size = 0;
  private version: string | null = null;
  private readonly blocks = new Map<number, Promise<Uint8Array>>();

  private constructor(
    private readonly url: string,
    private readonly signal: AbortSignal,
  ) {}

  static async open(url: string, signal: AbortSignal): Promise<RemoteFile> {
    const file = new RemoteFile(url, signal);
    await file.block(0);
    return file;
  }

  /** Gives fewer bytes at the end of the file. */
  async read(start: number, length: number): Promise<Uint8Array> {
    const bytes = new Uint8Array(Math.max(0, Math.min(length, this.size - start)));
    for (let filled = 0; filled < bytes.length;) {
      const index = Math.floor((start + filled) / BLOCK_BYTES);
      const isInSequence = this.blocks.has(index - 1);
      const block = this.block(index);
      if (isInSequence && (index + 1) * BLOCK_BYTES < this.size) void this.block(index + 1);
      const from = start + filled - index * BLOCK_BYTES;
      const part = (await block).subarray(from, from + bytes.length - filled);
      if (part.length === 0) throw new Error('The file ended early.');
      bytes.set(part, filled);
      filled += part.length;
    }
    return bytes;
  }

  private block(index: number): Promise<Uint8Array> {
    const known = this.blocks.get(index);
    if (known) return known;
    const block = patiently(() => this.fetchBlock(index));
    // One that was fetched ahead may fail before anyone waits for it.
    block.catch(() => this.blocks.delete(index));
    this.blocks.set(index, block);
    for (const old of [...this.blocks.keys()].slice(0, -BLOCKS_KEPT)) this.blocks.delete(old);
    return block;
  }

  private async fetchBlock(index: number): Promise<Uint8Array> {
    const start = index * BLOCK_BYTES;
    const headers = { Range: `bytes=${start}-${start + BLOCK_BYTES - 1}` };
    const response = await request(this.url, { headers, signal: this.signal });
    const size = Number(response.headers.get('Content-Range')?.split('/')[1]);
    const version = response.headers.get('ETag');
    if (!size || (this.size > 0 && version !== this.version)) {
      await response.body?.cancel();
      throw new Error('The file changed, or cannot be read in parts.');
    }
    [this.size, this.version] = [size, version];
    return new Uint8Array(
      await response.arrayBuffer().catch(() => {
        throw new ApiError(0, 'The connection to Ledgerline broke off.');
      }),
    );
  }
}

/** About a minute, which outlasts the audio in hand, so a restart or a tunnel goes unheard. */
const RETRY_WAITS_MS = [250, 1000, ...Array<number>(20).fill(3000)];

/** Asks again while the server cannot be reached. */
export async function patiently<Answer>(ask: () => Promise<Answer>): Promise<Answer> {
  for (const wait of RETRY_WAITS_MS) {
    try {
      return await ask();
    } catch (error) {
      if (!isUnreachable(error)) throw error;
      await new Promise((resolve) => setTimeout(resolve, wait));
    }
  }
  return ask();
}
