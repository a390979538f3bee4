import type { RemoteFile } from './remote-file';

export function textAt(bytes: Uint8Array, at: number, length: number): string {
  return String.fromCharCode(...bytes.subarray(at, at + length));
}

/** An unsigned big-endian number. */
export function numberAt(bytes: Uint8Array, at: number, length: number): number {
  return bytes.subarray(at, at + length).reduce((sum, byte) => sum * 256 + byte, 0);
}

export function joinBytes(parts: readonly Uint8Array[]): Uint8Array<ArrayBuffer> {
  const joined = new Uint8Array(parts.reduce((sum, part) => sum + part.length, 0));
  let at = 0;
  for (const part of parts) {
    joined.set(part, at);
    at += part.length;
  }
  return joined;
}

/** A copy. */
export function bytesOf(source: AllowSharedBufferSource = new Uint8Array()): Uint8Array<ArrayBuffer> {
  const view = ArrayBuffer.isView(source) ? source : new Uint8Array(source);
  return new Uint8Array(view.buffer, view.byteOffset, view.byteLength).slice();
}

/** The part of a file that a demuxer is shown, so that it need not read all that comes before. */
export interface Excerpt {
  header: Uint8Array;
  start: number;
  /** The time in the track that the excerpt's own time 0 stands for. */
  seconds: number;
  /** How much of the last packets is the encoder's padding. */
  paddingSamples: number;
}

export const WHOLE_FILE: Excerpt = { header: new Uint8Array(), start: 0, seconds: 0, paddingSamples: 0 };

/** Where the file goes on after any ID3v2 tags, which may hold megabytes of pictures. */
export async function afterId3(file: RemoteFile, start = 0): Promise<number> {
  const head = await file.read(start, 10);
  if (textAt(head, 0, 3) !== 'ID3') return start;
  const size = head.subarray(6).reduce((sum, byte) => sum * 128 + byte, 0);
  const hasFooter = numberAt(head, 5, 1) & 0x10;
  return afterId3(file, start + 10 + size + (hasFooter ? 10 : 0));
}
