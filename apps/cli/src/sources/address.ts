import { existsSync } from 'node:fs';
import { homedir } from 'node:os';
import { isAbsolute, resolve } from 'node:path';
import { invalid, parseDriveFolder, type Caller } from '@ledgerline/domain';
import { locateByName, ownSources, type Library } from '@ledgerline/library';

/** A typed folder as the library takes it: a Drive address as it is, and anything else as an absolute path. */
export function folderAddress(typed: string): string {
  if (typed.trim() === '') throw invalid('The path is empty. Give a folder.');
  if (!existsSync(typed) && parseDriveFolder(typed)) return typed;
  // A quoted tilde reaches us unexpanded.
  return resolve(existsSync(typed) ? typed : typed.replace(/^~(?=$|\/)/, () => homedir()));
}

/** The same, but text that is no path on this machine may also name a source. */
export async function placeAddress(library: Library, caller: Caller, typed: string): Promise<string> {
  const namesSource =
    !isAbsolute(typed) &&
    !existsSync(typed) &&
    locateByName(await ownSources(library, caller), typed).length > 0;
  return namesSource ? typed : folderAddress(typed);
}
