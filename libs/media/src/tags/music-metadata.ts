import type * as MusicMetadata from 'music-metadata';
import { OutsideFailure } from '../reading/audio-file';

export interface DecodedItem {
  id: string;
  value: unknown;
}

let loading: Promise<typeof MusicMetadata> | undefined;

/**
 * Parses bytes in memory with the parser for `extension`, or gives null when it throws. The library gets
 * excerpts, never the file: it would fetch every cover and every tail, and hide a failed read.
 */
export async function parseExcerpt(
  bytes: Buffer,
  extension: string,
  options: MusicMetadata.IOptions = {},
): Promise<MusicMetadata.IAudioMetadata | null> {
  loading ??= import('music-metadata').catch((cause: unknown) => {
    throw new OutsideFailure('The tag reader could not be loaded', { cause });
  });
  const { parseBuffer } = await loading;
  return parseBuffer(bytes, { path: extension }, { skipPostHeaders: true, ...options }).catch(() => null);
}

/** Decodes the items of a tag, which `wrap` puts in their envelope. A damaged item costs only itself. */
export async function decodeItems(
  items: Buffer[],
  extension: string,
  wrap: (items: Buffer[]) => Buffer,
): Promise<DecodedItem[]> {
  if (items.length === 0) return [];
  const parsed = await parseExcerpt(wrap(items), extension);
  if (parsed) return Object.values(parsed.native).flat();
  if (items.length === 1) return [];
  const half = items.length >> 1;
  return [
    ...(await decodeItems(items.slice(0, half), extension, wrap)),
    ...(await decodeItems(items.slice(half), extension, wrap)),
  ];
}
