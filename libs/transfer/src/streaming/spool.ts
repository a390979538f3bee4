import { EventEmitter, once } from 'node:events';
import type { FileHandle } from 'node:fs/promises';

const READ_BYTES = 64 * 1024;

/** A file that one writer appends to while any number of readers follow it, each at their own pace. */
export class Spool {
  size = 0;
  private furthestRead = 0;
  private outcome: 'done' | { error: unknown } | null = null;
  private readonly changes = new EventEmitter().setMaxListeners(0);

  constructor(readonly file: FileHandle) {}

  /** How far the writer is ahead of the furthest reader. */
  get lead(): number {
    return this.size - this.furthestRead;
  }

  async append(chunk: Buffer): Promise<void> {
    await this.file.appendFile(chunk);
    this.size += chunk.length;
    this.changes.emit('change');
  }

  end(outcome: 'done' | { error: unknown }): void {
    this.outcome = outcome;
    this.changes.emit('change');
  }

  async until(condition: () => boolean, signal: AbortSignal): Promise<void> {
    while (!condition()) await once(this.changes, 'change', { signal });
  }

  /** False at the end. Throws the writer's error once there is nothing more before it. */
  async hasByte(position: number, signal: AbortSignal): Promise<boolean> {
    await this.until(() => position < this.size || this.outcome !== null, signal);
    if (position < this.size) return true;
    if (this.outcome !== 'done') throw this.outcome?.error;
    return false;
  }

  async *chunks(signal: AbortSignal): AsyncGenerator<Uint8Array> {
    for (let at = 0; await this.hasByte(at, signal);) {
      signal.throwIfAborted();
      const buffer = Buffer.allocUnsafe(Math.min(READ_BYTES, this.size - at));
      const { bytesRead } = await this.file.read(buffer, 0, buffer.length, at);
      if (bytesRead === 0) throw new Error('A stream was cut short in the cache.');
      at += bytesRead;
      this.furthestRead = Math.max(this.furthestRead, at);
      this.changes.emit('change');
      yield buffer.subarray(0, bytesRead);
    }
  }
}
