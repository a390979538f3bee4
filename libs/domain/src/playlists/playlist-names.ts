import { LedgerlineError } from '../errors';
import { cleanText } from '../text/text';

export const MAX_PLAYLIST_NAME_LENGTH = 255;

export function parsePlaylistName(text: string): string {
  const name = oneLine(text);
  if (name !== null && name.length <= MAX_PLAYLIST_NAME_LENGTH) return name;
  throw new LedgerlineError(
    'invalid',
    `A playlist's name has 1 to ${MAX_PLAYLIST_NAME_LENGTH} characters. Choose another name.`,
  );
}

/** A usable name from whatever an imported file says. */
export function importedPlaylistName(text: string): string {
  return oneLine(text.trim().slice(0, MAX_PLAYLIST_NAME_LENGTH)) ?? 'Untitled';
}

/** The name itself if it is free, else the first free one of `Name (2)`, `Name (3)` and so on. */
export function freePlaylistName(name: string, taken: readonly string[]): string {
  const names = new Set(taken);
  let candidate = name;
  for (let number = 2; names.has(candidate); number++) candidate = `${name} (${number})`;
  return candidate;
}

function oneLine(text: string): string | null {
  return cleanText(text.replace(/[\p{Cc}\u2028\u2029]+/gu, ' '));
}
