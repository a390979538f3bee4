import { derivedId, type Source } from '@ledgerline/domain';
import { ownSources } from '@ledgerline/library';
import { noSuch } from './failures';
import type { Call } from './parameters';

export interface FolderPlace {
  sourceId: string;
  /** Empty for the source itself. */
  path: string;
}

const FOLDER_ID = /^dir-([^-]+)-([\w-]*)$/;

/** Folders are not stored, so an id spells out its place. */
export function folderId({ sourceId, path }: FolderPlace): string {
  return `dir-${sourceId}-${Buffer.from(path).toString('base64url')}`;
}

export function folderWithId(id: string): FolderPlace | undefined {
  const [, sourceId, encoded = ''] = FOLDER_ID.exec(id) ?? [];
  const path = Buffer.from(encoded, 'base64url').toString();
  return sourceId === undefined || path.includes('\0') ? undefined : { sourceId, path };
}

/** The `folder` of a filter. */
export function folderFilter({ sourceId, path }: FolderPlace): string {
  return `${sourceId}/${path}`;
}

/** The protocol wants a positive 32-bit number, and apps keep it, so it follows from the source alone. */
export function musicFolderId(source: Source): number {
  return parseInt(derivedId('music-folder', source.id).slice(0, 7), 16) + 1;
}

/** The id of the source that `musicFolderId` narrows a call to. */
export async function chosenSourceId({ library, caller, parameters }: Call): Promise<string | undefined> {
  const id = parameters.optional('musicFolderId');
  // Some apps write "every folder" so.
  if (id === undefined || id === '-1' || id === '0') return undefined;
  const source = (await ownSources(library, caller)).find((one) => String(musicFolderId(one)) === id);
  if (!source) throw noSuch('music folder', id);
  return source.id;
}
