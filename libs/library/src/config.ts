import { homedir } from 'node:os';
import { isAbsolute, join, resolve } from 'node:path';
import { LedgerlineError } from '@ledgerline/domain';

export type Environment = Readonly<Record<string, string | undefined>>;

/** What the environment decides. Settings that people change while it runs live in the database. */
export interface Config {
  dataFolder: string;
  databaseUrl: string;
  /** The user's own XDG trash. */
  homeTrash: string;
  redisUrl: string | null;
  googleCredentialsFile: string | null;
  googleUrl: string | null;
  /** Encrypts stored secrets, in place of the key file in the data folder. */
  secretKey: string | null;
  /** The unit of every backoff wait. */
  retryBaseMs: number;
  ffmpeg: string | null;
}

export function readConfig(env: Environment): Config {
  const variable = (name: string): string | null => env[name]?.trim() || null;
  const dataFolder = resolve(
    variable('LEDGERLINE_DATA') ?? join(xdgDataHome(variable('XDG_DATA_HOME')), 'ledgerline'),
  );
  const url = (name: string, protocols: string[], example: string): string | null => {
    const value = variable(name);
    if (value === null || (URL.canParse(value) && protocols.includes(new URL(value).protocol))) return value;
    throw new LedgerlineError('invalid', `${name} is not a usable address. Write it as ${example}.`);
  };
  return {
    dataFolder,
    databaseUrl: variable('DATABASE_URL') ?? `file:${join(dataFolder, 'library.db')}`,
    homeTrash: join(xdgDataHome(variable('XDG_DATA_HOME')), 'Trash'),
    redisUrl: url('REDIS_URL', ['redis:', 'rediss:'], 'redis://host:6379'),
    googleCredentialsFile: variable('LEDGERLINE_GOOGLE_CREDENTIALS'),
    googleUrl: url('LEDGERLINE_GOOGLE_URL', ['http:', 'https:'], 'https://host:port'),
    secretKey: variable('LEDGERLINE_SECRET_KEY'),
    retryBaseMs: parseRetryBase(variable('LEDGERLINE_RETRY_BASE_MS') ?? '1000'),
    ffmpeg: variable('LEDGERLINE_FFMPEG'),
  };
}

function xdgDataHome(given: string | null): string {
  return given !== null && isAbsolute(given) ? given : join(homedir(), '.local', 'share');
}

function parseRetryBase(text: string): number {
  if (/^\d{1,6}$/.test(text)) return Math.max(1, Number(text));
  throw new LedgerlineError(
    'invalid',
    `LEDGERLINE_RETRY_BASE_MS must be a number of milliseconds, not "${text}".`,
  );
}
