import { execFile } from 'node:child_process';
import { chownSync, existsSync, renameSync, statSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { derivedId, newId } from '@ledgerline/domain';
import { findPostgresProgram, serverSource, THIS_MACHINE } from './machine';
import { SmallDisks, type CommandLine } from './small-disks';
import { tempFolder } from './temp-folders';
import { TestProcess } from './test-process';
import { startContainer, startServer, type TestServer } from './test-server';

export interface TestPostgres extends TestServer {
  /** The URL of a new empty database. */
  newUrl(): Promise<string>;
  /** The disk that it runs on, if a small one was asked for and can be had. A container has none. */
  readonly disk: SmallDisks | null;
}

const USER = 'ledgerline';
const PASSWORD = 'only-for-tests';
const NOBODY = 65_534;
const CLUSTER = [
  `--username=${USER}`,
  '--auth=md5',
  '--encoding=UTF8',
  '--no-locale',
  '--wal-segsize=1',
  '--no-sync',
];
/** Most real servers do not sort by code point, so the tests' does not either where it has ICU. */
const ENGLISH_ORDER = ['--locale-provider=icu', '--icu-locale=en-US'];
const SETTINGS = ['--fsync=off', '--full_page_writes=off', '--shared_buffers=32MB', '--max_wal_size=64MB'];

/** Postgres refuses to run as root. */
const OWNER = process.getuid?.() === 0 ? { uid: NOBODY, gid: NOBODY } : null;
const AS_OWNER = { ...OWNER, cwd: '/', env: { LC_ALL: 'C', PATH: process.env['PATH'] } };
const run = promisify(execFile);

export async function startPostgres({ onSmallDisk = false } = {}): Promise<TestPostgres> {
  const isContainer = serverSource('postgres', THIS_MACHINE) === 'container';
  const server = await (isContainer ? startInContainer() : startInstalled(onSmallDisk));
  const urlOf = (name: string): string => `postgresql://${USER}:${PASSWORD}@127.0.0.1:${server.port}/${name}`;
  const newUrl = async (): Promise<string> => {
    const { default: pg } = await import('pg');
    const name = `test_${newId()}`;
    const client = new pg.Client(urlOf('postgres'));
    await client.connect();
    await client.query(`CREATE DATABASE ${name}`).finally(() => client.end());
    return urlOf(name);
  };
  return { ...server, newUrl };
}

async function startInstalled(onSmallDisk: boolean): Promise<Omit<TestPostgres, 'newUrl'>> {
  const folder = ownedFolder();
  const data = join(folder, 'data');
  const disk = onSmallDisk ? await SmallDisks.mount([folder], AS_OWNER) : null;
  const onDisk = (...line: CommandLine): CommandLine => disk?.within(...line) ?? line;
  await run(...onDisk('cp', ['-R', await templateCluster(), data]), AS_OWNER);
  const args = ['-D', data, '-h', '127.0.0.1', '-k', '', ...SETTINGS];
  const server = await startServer({
    launch: (port) =>
      new TestProcess(...onDisk(program('postgres'), [...args, '-p', String(port)]), AS_OWNER),
    ready: /ready to accept connections/,
    stopSignal: 'SIGINT',
  });
  return { ...server, disk };
}

async function startInContainer(): Promise<Omit<TestPostgres, 'newUrl'>> {
  const server = await startContainer({
    image: 'postgres:15-bookworm',
    port: 5432,
    command: ['postgres', ...SETTINGS],
    // By default the image makes a database named after the user, which an installed server lacks.
    environment: { POSTGRES_USER: USER, POSTGRES_PASSWORD: PASSWORD, POSTGRES_DB: 'postgres' },
    // The image first runs a temporary server, which does not listen on TCP.
    readyCheck: 'pg_isready --host 127.0.0.1',
    stopSignal: 'SIGINT',
  });
  return { ...server, disk: null };
}

/** `initdb` takes seconds, so its result is kept between runs and copied. */
async function templateCluster(): Promise<string> {
  const initdb = program('initdb');
  const recipe = [initdb, statSync(initdb).mtimeMs, process.getuid?.(), PASSWORD, CLUSTER, ENGLISH_ORDER];
  // The week is part of the name because systems thin out old temporary files.
  const template = join(tmpdir(), `ledgerline-postgres-${derivedId(JSON.stringify(recipe), weekNumber())}`);
  if (existsSync(template)) return template;

  const folder = ownedFolder();
  const [data, passwordFile] = [join(folder, 'data'), join(folder, 'password')];
  writeFileSync(passwordFile, PASSWORD);
  if (OWNER) chownSync(passwordFile, OWNER.uid, OWNER.gid);
  const args = ['-D', data, `--pwfile=${passwordFile}`, ...CLUSTER];
  await run(initdb, [...args, ...ENGLISH_ORDER], AS_OWNER).catch(() => run(initdb, args, AS_OWNER));
  try {
    renameSync(data, template);
  } catch (error) {
    // Another test file may have got there first.
    if (!existsSync(template)) throw error;
  }
  return template;
}

function weekNumber(): string {
  return String(Math.floor(Date.now() / (7 * 86_400_000)));
}

function ownedFolder(): string {
  const folder = tempFolder();
  if (OWNER) chownSync(folder, OWNER.uid, OWNER.gid);
  return folder;
}

function program(name: string): string {
  const path = findPostgresProgram(name);
  if (path === null) throw new Error(`Postgres is not installed: there is no ${name}.`);
  return path;
}
