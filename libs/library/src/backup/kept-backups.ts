import { readdir, rm, stat } from 'node:fs/promises';
import { join } from 'node:path';
import { messageOf, notFound, type Schedule, type Settings } from '@ledgerline/domain';
import { isEmptyLibrary, readValue, writeValue, type Database } from '@ledgerline/store';
import type { Library } from '../library';
import { prepareBackupFolder, readSettings } from '../settings';
import { forAdmins } from '../use-case';
import { DRAFT_SUFFIX, writeBackup, type WrittenBackup } from './write-backup';

type Host = Pick<Library, 'store' | 'config'>;

export interface KeptBackup {
  name: string;
  path: string;
  size: number;
  createdAt: string;
}

const KEPT_NAME = /^ledgerline-[\dT-]{23}Z-(scheduled|manual|before-restore)\.backup$/;
const HOUR_MS = 3_600_000;

export async function backupFolder({ store, config }: Host): Promise<string> {
  return (await readSettings(store))['backup.folder'] || join(config.dataFolder, 'backups');
}

export interface BackupAttempt {
  at: string;
  error: string | null;
}

export const BACKUP_ATTEMPT_KEY = 'backup.latestAttempt';

/** How the latest backup into the backup folder went. */
export async function latestBackupAttempt(db: Database): Promise<BackupAttempt | null> {
  return (await readValue<BackupAttempt>(db, BACKUP_ATTEMPT_KEY)) ?? null;
}

/** Writes a backup into the backup folder, under a name that tells when and why. */
export async function keepBackup(
  host: Host,
  { label, signal }: { label: 'scheduled' | 'manual' | 'before-restore'; signal?: AbortSignal },
): Promise<WrittenBackup> {
  const folder = await backupFolder(host);
  const time = new Date().toISOString().replace(/[:.]/g, '-');
  // A database whose disk is full can note nothing, and can still be backed up to another.
  const note = (error: string | null): Promise<void> =>
    host.store
      .write((tx) => writeValue(tx, BACKUP_ATTEMPT_KEY, { at: new Date().toISOString(), error }))
      .catch(() => undefined);
  try {
    await prepareBackupFolder(folder);
    const written = await writeBackup(host, join(folder, `ledgerline-${time}-${label}.backup`), { signal });
    await note(null);
    return written;
  } catch (error) {
    if (!signal?.aborted) await note(messageOf(error));
    throw error;
  }
}

export const backUpNow = forAdmins(
  (library, _caller, options: { label: 'scheduled' | 'manual' | 'before-restore'; signal?: AbortSignal }) =>
    keepBackup(library, options),
);

/** Newest first. */
export async function listBackups(host: Host): Promise<KeptBackup[]> {
  const folder = await backupFolder(host);
  const names = (await readdir(folder).catch(() => [])).filter((name) => KEPT_NAME.test(name));
  const backups: KeptBackup[] = [];
  for (const name of names.sort().reverse()) {
    const found = await stat(join(folder, name)).catch(() => null);
    if (found)
      backups.push({
        name,
        path: join(folder, name),
        size: found.size,
        createdAt: found.mtime.toISOString(),
      });
  }
  return backups;
}

export const getBackup = forAdmins(async (host, _caller, name: string): Promise<KeptBackup> => {
  const backup = (await listBackups(host)).find((one) => one.name === name);
  if (backup) return backup;
  throw notFound(`There is no backup ${JSON.stringify(name)} in the backup folder.`);
});

export function backupSchedules(settings: Settings): Schedule[] {
  const hours = settings['backup.everyHours'];
  return hours === 0 ? [] : [{ job: { name: 'backup.run', data: {} }, everyMs: hours * HOUR_MS }];
}

/** Older scheduled backups go only once a new one is whole. */
export async function runScheduledBackup(host: Host, signal: AbortSignal): Promise<void> {
  if (await isEmptyLibrary(host.store)) return;
  await keepBackup(host, { label: 'scheduled', signal });
  const scheduled = (await listBackups(host)).filter(({ name }) => name.endsWith('-scheduled.backup'));
  for (const { path } of scheduled.slice((await readSettings(host.store))['backup.keep']))
    await rm(path, { force: true });
  await removeStaleDrafts(await backupFolder(host));
}

/** A killed process leaves its draft behind. */
async function removeStaleDrafts(folder: string): Promise<void> {
  for (const name of await readdir(folder)) {
    if (!name.startsWith('.ledgerline-') || !name.endsWith(DRAFT_SUFFIX)) continue;
    const found = await stat(join(folder, name)).catch(() => null);
    if (found && Date.now() - found.mtimeMs > HOUR_MS) await rm(join(folder, name), { force: true });
  }
}

export const getBackups = forAdmins(async (library) => ({
  items: await listBackups(library),
  folder: await backupFolder(library),
}));
