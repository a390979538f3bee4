import type { ByteSource } from '@ledgerline/domain';

const KIB = 1024;

interface ReadPlan {
  /** The size of a read at the start of the file. */
  head(fileSize: number): number;
  /** The least that any other read fetches. */
  block: number;
  /** A read that starts this near the end goes on to the end, where indexes and trailing tags are. */
  tail: number;
}

const PLANS: Record<'disk' | 'network', ReadPlan> = {
  disk: { head: () => 64 * KIB, block: 32 * KIB, tail: 64 * KIB },
  // A request costs more than its bytes, so the first one tries to reach past a cover to the audio.
  network: {
    head: (fileSize) => Math.min(Math.max(Math.floor(fileSize / 25), 64 * KIB), 576 * KIB),
    block: 64 * KIB,
    tail: 768 * KIB,
  },
};

const MAX_CACHED_BYTES = 4096 * KIB;

interface Block {
  start: number;
  end: number;
  bytes: Promise<Uint8Array>;
  arrived?: Uint8Array;
}

/** Turns many small reads of one file into a few large ones. Callers must not change the bytes it gives. */
export function bufferedSource(source: ByteSource, kind: 'disk' | 'network'): ByteSource {
  const { size } = source;
  const plan = PLANS[kind];
  let blocks: Block[] = [];

  function fetchBlock(start: number, wantedEnd: number): Block {
    const ahead = start + (start === 0 ? plan.head(size) : plan.block);
    let end = Math.max(wantedEnd, ahead);
    if (size - end <= plan.block || (size - start <= plan.tail && start > size / 2)) end = size;
    // Trailing tags are read backwards, so a read at the very end also takes what comes before it.
    let from = end === size ? Math.max(0, Math.min(start, size - plan.block)) : start;
    for (const other of blocks) {
      if (other.end <= start) from = Math.max(from, other.end);
      else end = Math.min(end, other.start);
    }
    const block: Block = { start: from, end, bytes: source.read(from, end - from) };
    block.bytes.then(
      (bytes) => (block.arrived = bytes),
      () => (blocks = blocks.filter((other) => other !== block)),
    );
    const cached = blocks.reduce((sum, other) => sum + other.end - other.start, 0);
    blocks = cached > MAX_CACHED_BYTES ? [block] : [...blocks, block];
    return block;
  }

  function read(position: number, length: number): Promise<Uint8Array> {
    const end = Math.min(position + length, size);
    for (const { start, arrived } of blocks) {
      if (arrived && start <= position && position < end && end <= start + arrived.length)
        return Promise.resolve(arrived.subarray(position - start, end - start));
    }
    return gather(position, end);
  }

  async function gather(position: number, end: number): Promise<Uint8Array> {
    const parts: Uint8Array[] = [];
    for (let at = position; at < end;) {
      const block = blocks.find((held) => held.start <= at && at < held.end) ?? fetchBlock(at, end);
      const partEnd = Math.min(end, block.end);
      const part = (await block.bytes).subarray(at - block.start, partEnd - block.start);
      parts.push(part);
      // The file has shrunk since it was listed.
      if (part.length < partEnd - at) break;
      at = partEnd;
    }
    return parts.length === 1 && parts[0] ? parts[0] : Buffer.concat(parts);
  }

  return { size, read };
}
