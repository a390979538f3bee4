import { mkdirSync, readdirSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { describeOnBothDatabases, describeWith, startPostgres, tempFolder } from '@ledgerline/testing';
import { readValue, writeValue } from '../coordination/key-values';
import { MIGRATIONS_TABLE } from './migrations';
import { rawSql } from './raw-sql.fixture';
import { Store } from './store';

async function refusal(url: string): Promise<string> {
  const error = await Store.open(url).then(
    (store) => store.close(),
    (error) => error,
  );
  expect(error).toMatchObject({
    name: 'LedgerlineError',
    message: expect.not.stringMatching(/\n|only-for-tests|secret/),
  });
  return error.message;
}

async function using(url: string, work = async (store: Store): Promise<unknown> => store.dialect) {
  const store = await Store.open(url);
  return work(store).finally(() => store.close());
}

const contentsOf = (folder: string) =>
  readdirSync(folder).map((name) => [name, readFileSync(join(folder, name), 'base64')]);
const markAsNewer = (url: string) =>
  rawSql(url, `INSERT INTO ${MIGRATIONS_TABLE} (name) VALUES ('9999_future')`);

describeOnBothDatabases('opening a database', (database) => {
  test('keeps what was written before', async () => {
    const url = await database.newUrl();
    await using(url, (store) => store.write((tx) => writeValue(tx, 'key', 'kept')));
    expect(await using(url, (store) => readValue(store, 'key'))).toBe('kept');
  });

  test('refuses data from a newer release', async () => {
    const url = await database.newUrl();
    await using(url);
    await markAsNewer(url);
    expect(await refusal(url)).toMatch(/newer release.*9999_future.*Upgrade/);
  });

  test.each(['recipes', 'events'])(
    "refuses another program's database with a table %s, and adds nothing",
    async (table) => {
      const url = await database.newUrl();
      await rawSql(url, `CREATE TABLE ${table} (name TEXT)`);
      expect(await refusal(url)).toMatch(/another program's.*DATABASE_URL/);
      await expect(rawSql(url, `SELECT * FROM ${MIGRATIONS_TABLE}`)).rejects.toMatchObject({
        message: expect.stringMatching(/no such table|does not exist/),
      });
    },
  );
});

describe('opening a SQLite file', () => {
  test.each([
    ['data from a newer release', (url) => using(url).then(() => markAsNewer(url)), /newer release/],
    [
      "another program's database",
      (url) => rawSql(url, 'CREATE TABLE recipes (name TEXT)'),
      /another program's/,
    ],
    [
      'a file that is no database',
      (_, file) => writeFileSync(file, 'a shopping list\n'.repeat(99)),
      /not a database/,
    ],
  ])('leaves %s byte for byte as it was', async (_, prepare, cause) => {
    const folder = tempFolder();
    const file = join(folder, 'library.db');
    await prepare(`file:${file}`, file);
    const before = contentsOf(folder);
    expect(await refusal(`file:${file}`)).toMatch(cause);
    expect(contentsOf(folder)).toEqual(before);
  });

  test('names a path that cannot hold one', async () => {
    const folder = tempFolder();
    expect(await refusal(`file:${folder}/typo/library.db`)).toMatch(/typo.*folder does not exist/);
    expect(await refusal(`file:${folder}`)).toContain(folder);
    expect(readdirSync(folder)).toEqual([]);
  });

  test('takes a path or a file URL, and makes the file private', async () => {
    const folder = join(tempFolder(), 'Björk & 100% #1');
    mkdirSync(folder);
    const file = join(folder, 'library.db');
    await using(`file:${file}`, (store) => store.write((tx) => writeValue(tx, 'key', 'kept')));
    expect(await using(pathToFileURL(file).href, (store) => readValue(store, 'key'))).toBe('kept');
    expect(statSync(file).mode & 0o777).toBe(0o600);
  });
});

test.each([
  'mysql://user:secret@127.0.0.1/music',
  'postgresql:/user:secret@127.0.0.1/music',
  'postgresql://user:secret@127.0.0.1:port/music',
  'postgresql://user:secret@127.0.0.1/music?schema=a;b',
  'library.db',
  'file:',
  'file:///music/100%/library.db',
])('refuses the address %s before it connects', async (url) => {
  expect(await refusal(url)).toContain('DATABASE_URL');
});

describeWith('postgres', 'opening a Postgres database', () => {
  let postgres;
  beforeAll(async () => void (postgres = await startPostgres()));
  afterAll(() => postgres.stop());

  test('names a wrong password, database or host', async () => {
    const url = await postgres.newUrl();
    expect(await refusal(url.replace('only-for-tests', 'secret'))).toMatch(
      /password authentication failed.*DATABASE_URL/,
    );
    expect(await refusal(`${url}_typo`)).toMatch(/_typo" does not exist/);
    expect(await refusal(`${url}?host=${tempFolder()}`)).toMatch(/ENOENT/);
    expect(await refusal(`${url}?sslrootcert=${tempFolder()}/typo.pem`)).toMatch(/typo\.pem/);
    await postgres.stop();
    expect(await refusal(url)).toMatch(new RegExp(`127.0.0.1:${postgres.port}.*ECONNREFUSED`));
    await postgres.restart();
  });

  test('keeps a library in each ?schema=, beside the tables of others', async () => {
    const url = await postgres.newUrl();
    await rawSql(url, 'CREATE TABLE events (name TEXT)');
    const lease = { name: 'work', holder: 'me', machine: 'here', pid: 1, expiresAt: 0 };
    // Raw statements and Prisma's own find their schema in different ways.
    const write = (store) =>
      store.write((tx) => writeValue(tx, 'key', 'kept').then(() => tx.prisma.lease.create({ data: lease })));
    const read = async (store) => [await readValue(store, 'key'), await store.prisma.lease.count()];
    await using(`${url}?schema=one`, write);
    expect(await using(`${url}?schema=one`, read)).toEqual(['kept', 1]);
    expect(await using(`${url}?schema=user`, read)).toEqual([null, 0]);
    expect(await rawSql(url, "SELECT tablename FROM pg_tables WHERE schemaname = 'public'")).toEqual([
      { tablename: 'events' },
    ]);
  });
});
