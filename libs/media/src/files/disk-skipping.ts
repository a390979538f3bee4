import { readdirSync, readFileSync, statSync } from 'node:fs';
import { sep } from 'node:path';
import { IGNORE_FILE, isClutter, NO_MEDIA_FILE } from '@ledgerline/domain';
import { isAnyAudioName } from './file-names';
import { ignoreFileTooLarge, MAX_IGNORE_FILE_BYTES, type Markers } from './ignore-rules';

/** A snapshot or a program's data can be vast, and every scan meets it. */
const MOST_FOLDERS_SEARCHED = 500;

/** `name` has one character for each byte. */
function inside(folder: string | Buffer, name: string): Buffer {
  return Buffer.concat([Buffer.from(folder), Buffer.from(sep + name, 'latin1')]);
}

/** What a folder with these names in it says about skipping. */
export function markersIn(folder: string | Buffer, names: readonly string[]): Markers {
  const hasNoMedia = names.includes(NO_MEDIA_FILE);
  if (!names.includes(IGNORE_FILE)) return { hasNoMedia };
  const path = inside(folder, IGNORE_FILE);
  const stats = statSync(path);
  if (stats.size > MAX_IGNORE_FILE_BYTES) throw ignoreFileTooLarge();
  return { hasNoMedia, ignoreFile: stats.isFile() ? readFileSync(path) : undefined };
}

/** Whether there is audio in a folder or below it. What cannot be read holds none. */
export function holdsAudio(folder: string | Buffer): boolean {
  const waiting = [folder];
  for (let searched = 0, next; searched < MOST_FOLDERS_SEARCHED && (next = waiting.pop()); searched++) {
    try {
      for (const entry of readdirSync(next, { withFileTypes: true, encoding: 'latin1' })) {
        if (isClutter(entry.name)) continue;
        if (entry.isDirectory()) waiting.push(inside(next, entry.name));
        else if (isAnyAudioName(entry.name)) return true;
      }
    } catch {
      // Such as lost+found, which only root may read.
    }
  }
  return false;
}
