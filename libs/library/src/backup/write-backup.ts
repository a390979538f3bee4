import { createWriteStream } from 'node:fs';
import { rename, rm, stat } from 'node:fs/promises';
import { basename, dirname, join, resolve } from 'node:path';
import { pipeline } from 'node:stream/promises';
import { createGzip } from 'node:zlib';
import { codeOf, conflict, newId, unavailable } from '@ledgerline/domain';
import { describeFileError } from '@ledgerline/media';
import { dumpTables, knownFormats, lastPosition } from '@ledgerline/store';
import type { Library } from '../library';
import { keyIdOf, readKeyText } from '../secrets/secret-key';
import { forAdmins } from '../use-case';
import { BACKUP_MARK, backupLines, readBackupHeader, type BackupHeader } from './backup-file';
import { readEncodingFiles } from './encoding-files';

export const DRAFT_SUFFIX = '.draft';

export interface BackupOptions {
  /** Puts the key to the stored secrets into the file, so that whoever has the file has those too. */
  withKey?: boolean;
  signal?: AbortSignal;
}

export interface WrittenBackup {
  path: string;
  size: number;
  events: number;
}

/** Copies one moment of the library, while others go on writing. The file appears whole or not at all. */
export async function writeBackup(
  { store, config }: Pick<Library, 'store' | 'config'>,
  file: string,
  { withKey = false, signal }: BackupOptions = {},
): Promise<WrittenBackup> {
  const path = resolve(file);
  await refuseOtherFile(path);
  const key = await readKeyText(config);
  const header: BackupHeader = {
    is: BACKUP_MARK,
    format: (await knownFormats()).at(-1) ?? '',
    createdAt: new Date().toISOString(),
    keyId: keyIdOf(key),
    encodingFiles: await readEncodingFiles(config.encoding),
    ...(withKey && key !== null && { key }),
  };
  const draft = join(dirname(path), `.${basename(path).slice(0, 50)}.${newId()}${DRAFT_SUFFIX}`);
  try {
    const events = await store.snapshot(async (snapshot) => {
      const out = createWriteStream(draft, { flags: 'wx', mode: 0o600, flush: true });
      await pipeline(backupLines(header, dumpTables(snapshot)), createGzip(), out, { signal });
      return lastPosition(snapshot);
    });
    await rename(draft, path);
    return { path, size: (await stat(path)).size, events };
  } catch (error) {
    await rm(draft, { force: true }).catch(() => undefined);
    const code = codeOf(error);
    if (!code?.startsWith('E')) throw error;
    const cause = code === 'ENOENT' ? 'its folder does not exist' : describeFileError(error);
    throw unavailable(`Cannot write ${path}: ${cause}. Choose another place.`);
  }
}

export const backUpTo = forAdmins((library, _caller, file: string, options?: BackupOptions) =>
  writeBackup(library, file, options),
);

/** An older backup may be replaced, but a slip of the hand must not replace the database or a song. */
async function refuseOtherFile(path: string): Promise<void> {
  const found = await stat(path).catch(() => null);
  if (!found || (found.isFile() && (found.size === 0 || (await readBackupHeader(path).catch(() => null)))))
    return;
  throw conflict(`${path} exists and is not a backup. Give the name of a new file.`);
}
