import { conflict, invalid, messageOf } from '@ledgerline/domain';
import {
  assertDatabaseIdle,
  isEmptyLibrary,
  knownFormats,
  refileAlbums,
  replaceTables,
  withholdOlderAddresses,
  writeValue,
} from '@ledgerline/store';
import { INSTALLATION_KEY } from '../jobs/open-queue';
import { adoptKey, keyIdOf, readKeyText } from '../secrets/secret-key';
import { forAdmins } from '../use-case';
import { readBackupHeader, readBackupPages, type BackupHeader } from './backup-file';
import { restoreEncodingFiles } from './encoding-files';
import { BACKUP_ATTEMPT_KEY, keepBackup } from './kept-backups';

export interface Restored {
  events: number;
  /** When the backup was made. */
  createdAt: string;
  /** Where the library that was here before is kept. */
  replaced: string | null;
  /** False when the Google sign-in, app passwords and webhook secrets are sealed under a key that is not here. */
  hasKey: boolean;
}

/** Reads the whole file before anything changes, and then fills the database in one transaction. */
export const restoreBackup = forAdmins(
  async (library, _caller, file: string, force: boolean = false): Promise<Restored> => {
    const { store, config } = library;
    const refuse = (error: unknown): never => {
      const reason = messageOf(error).replace(/\.$/, '');
      throw invalid(`Nothing was restored from ${file}. ${reason}. Check the file, or take another backup.`);
    };
    const header = await checkWhole(file).catch(refuse);
    const formats = await knownFormats();
    if (!formats.includes(header.format)) {
      throw conflict(`${file} is from a newer release of Ledgerline. Upgrade to restore it.`);
    }
    await assertDatabaseIdle(store);
    const isEmpty = await isEmptyLibrary(store);
    if (!isEmpty && !force) {
      throw conflict(
        'This library is not empty. Restore into a new one, or force the restore to replace it; it is backed up first.',
        'Add --force for that.',
      );
    }
    const replaced = isEmpty ? null : (await keepBackup(library, { label: 'before-restore' })).path;
    await restoreEncodingFiles(config.encoding, header.encodingFiles);

    const events = await store.write(async (tx) => {
      await assertDatabaseIdle(tx);
      const count = await replaceTables(tx, readBackupPages(file)).catch(refuse);
      if (header.format !== formats.at(-1)) {
        await withholdOlderAddresses(tx);
        await refileAlbums(tx);
      }
      // The library that was backed up may still run, and the two must not take each other's jobs from one Redis.
      await writeValue(tx, INSTALLATION_KEY, null);
      await writeValue(tx, BACKUP_ATTEMPT_KEY, null);
      return count;
    });
    if (header.key !== undefined) await adoptKey(config, header.key);
    const hasKey = header.keyId === null || header.keyId === keyIdOf(await readKeyText(config));
    return { events, createdAt: header.createdAt, replaced, hasKey };
  },
);

async function checkWhole(file: string): Promise<BackupHeader> {
  const header = await readBackupHeader(file);
  const pages = readBackupPages(file);
  while (!(await pages.next()).done);
  return header;
}
