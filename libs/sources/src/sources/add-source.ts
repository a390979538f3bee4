import { opendir } from 'node:fs/promises';
import { basename, isAbsolute, resolve } from 'node:path';
import {
  actorOf,
  cleanText,
  codeOf,
  isReadOnly,
  LedgerlineError,
  messageOf,
  newBatch,
  newId,
  parseDriveFolder,
} from '@ledgerline/domain';
import type { Origin, Source } from '@ledgerline/domain';
import { locateLocal, useCase } from '@ledgerline/library';
import type { Library } from '@ledgerline/library';
import { loadSources } from '@ledgerline/store';
import type { Transaction } from '@ledgerline/store';
import { describeDriveFolder } from '../drive/drive-driver';
import { appendSourceEvent, withReadOnly } from './change-source';

export interface AddedSource {
  source: Source;
  /** False when the folder already is a source, or lies inside one. */
  isNew: boolean;
}

/** Adds an absolute local folder, a Drive link or `drive:ID`, once it is seen to exist. It does not scan. */
export const addSource = useCase(
  'admin',
  async (
    library,
    caller,
    address: string,
    { readOnly = false }: { readOnly?: boolean } = {},
  ): Promise<AddedSource> => {
    const checked = await checkSource(library, address);
    const source = readOnly ? withReadOnly(checked, true) : checked;
    return library.store.write(async (tx) => {
      const added = await recordSource(tx, newBatch(actorOf(caller)), source);
      if (!readOnly || isReadOnly(added.source)) return added;
      throw new LedgerlineError(
        'conflict',
        `That folder is already covered by "${added.source.name}", which is not read-only. "ledgerline source set ${added.source.id} --read-only" changes that.`,
      );
    });
  },
);

/** The source that an address names, whether or not the library has it. Changes nothing. */
export async function checkSource(library: Library, address: string): Promise<Source> {
  const folder = parseDriveFolder(address);
  if (folder) return describeDriveFolder((await library.google.connect()).drive, folder);
  const root = await checkLocalFolder(address);
  const holder = await locateLocal(await loadSources(library.store), root);
  return holder?.source ?? { id: newId(), kind: 'local', name: cleanText(basename(root)) ?? root, root };
}

export async function recordSource(tx: Transaction, origin: Origin, source: Source): Promise<AddedSource> {
  const known = (await loadSources(tx)).find((other) => other.id === source.id || sameRoot(other, source));
  if (known) return { source: known, isNew: false };
  await appendSourceEvent(tx, origin, { type: 'SourceAdded', data: source });
  return { source, isNew: true };
}

function sameRoot(a: Source, b: Source): boolean {
  return a.kind === 'local' && b.kind === 'local' && a.root === b.root;
}

export async function checkLocalFolder(path: string): Promise<string> {
  if (!isAbsolute(path)) {
    throw new LedgerlineError(
      'invalid',
      `${JSON.stringify(path)} is neither an absolute path nor a Drive folder's link.`,
    );
  }
  try {
    await (await opendir(path)).close();
    return resolve(path);
  } catch (error) {
    if (codeOf(error) === 'ENOENT')
      throw new LedgerlineError('not-found', `The folder ${path} does not exist. Check its spelling.`);
    if (codeOf(error) === 'ENOTDIR')
      throw new LedgerlineError('invalid', `${path} is not a folder. Give the folder that holds the music.`);
    throw new LedgerlineError(
      'invalid',
      `The folder ${path} cannot be read: ${messageOf(error)}. Check its permissions.`,
    );
  }
}
