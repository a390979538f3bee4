import { homedir } from 'node:os';
import { isAbsolute, join, resolve } from 'node:path';
import { invalid } from '@ledgerline/domain';
import { readEncodingConfig, type EncodingConfig } from './encoding-folders';

export type Environment = Readonly<Record<string, string | undefined>>;

/** What the environment decides. Settings that people change while it runs live in the database. */
export interface Config {
  dataFolder: string;
  /** Holds only what can be made again. */
  cacheFolder: string;
  databaseUrl: string;
  /** The user's own XDG trash. */
  homeTrash: string;
  redisUrl: string | null;
  googleCredentialsFile: string | null;
  googleUrl: string | null;
  /** Drive's units a minute, for a Cloud project whose quota is not the usual one. */
  driveQuota: number | null;
  /** Encrypts stored secrets, in place of the key file in the data folder. */
  secretKey: string | null;
  /** The unit of every backoff wait. */
  retryBaseMs: number;
  ffmpeg: string | null;
  encoding: EncodingConfig;
}

export function readConfig(env: Environment): Config {
  const variable = (name: string): string | null => env[name]?.trim() || null;
  const chosenFolder = variable('LEDGERLINE_DATA');
  const dataFolder = resolve(chosenFolder ?? xdgFolder(variable('XDG_DATA_HOME'), '.local/share'));
  const url = (name: string, protocols: string[], example: string): string | null => {
    const value = variable(name);
    if (value === null || (URL.canParse(value) && protocols.includes(new URL(value).protocol))) return value;
    throw invalid(`${name} is not a usable address. Write it as ${example}.`);
  };
  return {
    dataFolder,
    cacheFolder: chosenFolder ? join(dataFolder, 'cache') : xdgFolder(variable('XDG_CACHE_HOME'), '.cache'),
    databaseUrl: variable('DATABASE_URL') ?? `file:${defaultDatabaseFile(dataFolder)}`,
    homeTrash: xdgFolder(variable('XDG_DATA_HOME'), '.local/share', 'Trash'),
    redisUrl: url('REDIS_URL', ['redis:', 'rediss:'], 'redis://host:6379'),
    googleCredentialsFile: variable('LEDGERLINE_GOOGLE_CREDENTIALS'),
    googleUrl: url('LEDGERLINE_GOOGLE_URL', ['http:', 'https:'], 'https://host:port'),
    driveQuota: parseDriveQuota(variable('LEDGERLINE_DRIVE_QUOTA')),
    secretKey: variable('LEDGERLINE_SECRET_KEY'),
    retryBaseMs: parseRetryBase(variable('LEDGERLINE_RETRY_BASE_MS') ?? '1000'),
    ffmpeg: variable('LEDGERLINE_FFMPEG'),
    encoding: readEncodingConfig(
      variable,
      xdgFolder(variable('XDG_DATA_HOME'), '.local/share', 'gstreamer-1.0'),
      chosenFolder && dataFolder,
    ),
  };
}

export function defaultDatabaseFile(dataFolder: string): string {
  return join(dataFolder, 'library.db');
}

function xdgFolder(given: string | null, underHome: string, name = 'ledgerline'): string {
  return join(given !== null && isAbsolute(given) ? given : join(homedir(), underHome), name);
}

function parseDriveQuota(text: string | null): number | null {
  if (text === null) return null;
  if (/^[1-9]\d{3,9}$/.test(text)) return Number(text);
  throw invalid(`LEDGERLINE_DRIVE_QUOTA must be a number of units a minute, at least 1000, not "${text}".`);
}

function parseRetryBase(text: string): number {
  if (/^\d{1,6}$/.test(text)) return Math.max(1, Number(text));
  throw invalid(`LEDGERLINE_RETRY_BASE_MS must be a number of milliseconds, not "${text}".`);
}
