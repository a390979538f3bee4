import { access, constants } from 'node:fs/promises';
import { BUILT_IN_PROFILE_NAMES, builtInEncoding, explain, unique } from '@ledgerline/domain';
import {
  backupFolder,
  forAdmins,
  googleStatus,
  latestBackupAttempt,
  listBackups,
  openLibrary,
  openQueue,
  readSettings,
} from '@ledgerline/library';
import type { Config, Library } from '@ledgerline/library';
import {
  describeFileError,
  findFfmpeg,
  findFfprobe,
  HOW_TO_GET_FFMPEG,
  MIB,
  requireEncoders,
} from '@ledgerline/media';
import { listSources } from '@ledgerline/sources';
import { describeDatabase, lastPosition, loadSources } from '@ledgerline/store';
import { freeBytes } from './gauges';

export const CHECK_STATES = ['ok', 'warning', 'failed'] as const;

export interface Check {
  name: string;
  state: (typeof CHECK_STATES)[number];
  /** What was found and, unless all is well, how to mend it. */
  message: string;
  hint?: string;
}

type Finding = Omit<Check, 'name'>;

const OLDEST_NODE = [20, 19] as const;
const SCANT_BYTES = 100 * MIB;
const LOW_BYTES = 1024 * MIB;

/** Opens the library itself, so that it can report one that does not open. */
export async function diagnose(config: Config): Promise<Check[]> {
  let library: Library;
  try {
    library = await openLibrary(config);
  } catch (error) {
    return [...(await checkMachine(config)), { name: 'Database', state: 'failed', ...explain(error) }];
  }
  return checkInstallation(library).finally(() => library.close());
}

export async function checkInstallation(library: Library): Promise<Check[]> {
  return [
    ...(await checkMachine(library.config)),
    await check('Database', () => database(library)),
    await check('Redis', () => redis(library)),
    await check('Google', () => google(library)),
    await check('Sources', () => sources(library)),
    await check('Backups', () => backups(library)),
  ];
}

export const examineInstallation = forAdmins((library) => checkInstallation(library));

async function checkMachine(config: Config): Promise<Check[]> {
  return [
    await check('Node', () => checkNode(process.versions.node)),
    // Only encoding needs ffmpeg, so its absence is a warning unless a path to it was configured.
    await check('ffmpeg', () => ffmpeg(config), config.ffmpeg === null ? 'warning' : 'failed'),
    await check('Disk', () => disk(config.dataFolder)),
  ];
}

async function check(
  name: string,
  find: () => Finding | Promise<Finding>,
  onError: Check['state'] = 'failed',
): Promise<Check> {
  try {
    return { name, ...(await find()) };
  } catch (error) {
    return { name, state: onError, ...explain(error) };
  }
}

function checkNode(version: string): Finding {
  const [major = 0, minor = 0] = version.split('.').map(Number);
  if ((major - OLDEST_NODE[0] || minor - OLDEST_NODE[1]) >= 0)
    return { state: 'ok', message: `Version ${version}.` };
  return {
    state: 'failed',
    message: `Version ${version} is too old. Install Node ${OLDEST_NODE.join('.')} or later.`,
  };
}

async function ffmpeg(config: Config): Promise<Finding> {
  const { path, origin } = await findFfmpeg(config.ffmpeg);
  if (origin === 'bundled')
    return {
      state: 'warning',
      message: `The bundled build is from 2018 and has no ffprobe. ${HOW_TO_GET_FFMPEG}`,
    };
  await requireEncoders(config.ffmpeg, BUILT_IN_PROFILE_NAMES.map(builtInEncoding));
  await findFfprobe(config.ffmpeg);
  return { state: 'ok', message: `${path} can make every built-in format.` };
}

async function disk(folder: string): Promise<Finding> {
  try {
    await access(folder, constants.W_OK);
  } catch (error) {
    return {
      state: 'failed',
      message: `Cannot write to ${folder}: ${describeFileError(error)}. Mend its permissions, or set LEDGERLINE_DATA.`,
    };
  }
  return judgeFreeSpace(folder, await freeBytes(folder));
}

function judgeFreeSpace(folder: string, bytes: number): Finding {
  const found = `${folder} has ${(bytes / LOW_BYTES).toFixed(1)} GiB free.`;
  if (bytes >= LOW_BYTES) return { state: 'ok', message: found };
  return {
    state: bytes < SCANT_BYTES ? 'failed' : 'warning',
    message: `${found} Free some room, or move LEDGERLINE_DATA.`,
  };
}

async function database({ store, config }: Library): Promise<Finding> {
  await store.write(() => Promise.resolve());
  return {
    state: 'ok',
    message: `Using ${describeDatabase(config.databaseUrl)}, with ${await lastPosition(store)} events.`,
  };
}

async function redis(library: Library): Promise<Finding> {
  const { redisUrl } = library.config;
  if (redisUrl === null) return { state: 'ok', message: 'Not used: jobs are kept in the database.' };
  const queue = await openQueue(library);
  const workers = await queue.workers().finally(() => queue.close());
  const found = `${new URL(redisUrl).host} answers. Workers running: ${workers.length}.`;
  return workers.length > 0
    ? { state: 'ok', message: found }
    : { state: 'warning', message: found, hint: 'Start "ledgerline serve" or "ledgerline worker NAME".' };
}

async function google(library: Library): Promise<Finding> {
  const { state, message, hint, missingScopes } = await googleStatus(library, { check: true });
  if (state === 'signed-out' && !(await loadSources(library.store)).some(({ kind }) => kind === 'drive')) {
    return { state: 'ok', message: 'Not signed in, which only Drive and the Sheet need.' };
  }
  if (state !== 'signed-in') return { state: 'failed', message: message ?? state, hint };
  if (!missingScopes?.length) return { state: 'ok', message: 'Signed in.' };
  return {
    state: 'warning',
    message: `The sign-in lacks ${missingScopes.join(', ')}. Sign in again, and allow all.`,
    hint: 'Run "ledgerline google login".',
  };
}

async function sources({ store }: Library): Promise<Finding> {
  const all = await listSources(store, null);
  const ailing = all.filter(({ message }) => message !== null);
  if (ailing.length > 0)
    return {
      state: 'warning',
      message: ailing.map(({ name, message }) => `${name}: ${message}`).join(' '),
      hint: unique(ailing.flatMap(({ hint }) => hint ?? [])).join(' ') || undefined,
    };
  if (all.length === 0)
    return { state: 'ok', message: 'None yet.', hint: '"ledgerline scan FOLDER" adds one.' };
  return { state: 'ok', message: 'No scan has found a fault.' };
}

async function backups(library: Library): Promise<Finding> {
  const failure = (await latestBackupAttempt(library.store))?.error;
  if (failure) return { state: 'warning', message: `The latest one failed. ${failure}` };
  const hours = (await readSettings(library.store))['backup.everyHours'];
  if (hours === 0)
    return {
      state: 'warning',
      message: 'None is scheduled. Set backup.everyHours.',
      hint: '"ledgerline config set backup.everyHours 24" makes one a day.',
    };
  const [latest] = await listBackups(library);
  const plan = `A server writes one to ${await backupFolder(library)} every ${hours} hours.`;
  return { state: 'ok', message: latest ? `${plan} The latest is from ${latest.createdAt}.` : plan };
}
