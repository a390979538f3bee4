import { join } from 'node:path';
import { tempFolder } from '@ledgerline/testing';
import { insertRows, raw, sql } from './sql';
import { Store } from './store';

let store;
beforeAll(async () => {
  store = await Store.open(`file:${join(tempFolder(), 'library.db')}`);
  await store.write(async ({ prisma }) => {
    await prisma.$executeRaw`CREATE TABLE cells (whole INTEGER, part REAL, words TEXT, flag BOOLEAN)`;
    await prisma.$executeRaw`INSERT INTO cells VALUES (1, 2.5, '1', true), (NULL, 2, NULL, false)`;
  });
});
afterAll(() => store.close());

test.each([
  sql`SELECT * FROM cells`,
  sql`SELECT COUNT(*) AS n, SUM(part) AS sum, MAX(whole) AS most, MIN(words) AS least FROM cells`,
  sql`SELECT whole AS "renamedCell" FROM (SELECT * FROM cells) WHERE flag = ${true} AND part > ${1} LIMIT ${5}`,
  sql`SELECT words FROM cells WHERE words IS ${null}`,
])('a prepared read gives what Prisma gives: $sql', async (query) => {
  const expected = await store.snapshot(({ prisma }) => prisma.$queryRaw(query));
  expect(expected).not.toHaveLength(0);
  expect(await store.prisma.$queryRaw(query)).toEqual(expected);
});

test('a statement sees later commits, also after many others have displaced it', async () => {
  const total = async () => (await store.prisma.$queryRaw`SELECT SUM(part) AS total FROM cells`)[0].total;
  const before = await total();
  await store.write(({ prisma }) => prisma.$executeRaw`INSERT INTO cells (part) VALUES (1)`);
  expect(await total()).toBe(before + 1);
  for (let n = 0; n < 300; n++) await store.prisma.$queryRaw`SELECT ${raw(String(n))}`;
  expect(await total()).toBe(before + 1);
});

test('any number of rows is written whole and in order', async () => {
  const rows = Array.from({ length: 391 }, (_, whole) => ({
    whole,
    words: whole % 2 ? `it's ${whole}` : null,
  }));
  await store.write(async (tx) => {
    await tx.prisma.$executeRaw`CREATE TABLE many (whole INTEGER, words TEXT)`;
    await insertRows(tx, 'many', rows);
  });
  expect(await store.prisma.$queryRaw`SELECT * FROM many ORDER BY rowid`).toEqual(rows);
});

test('a failed transaction undoes raw and model writes alike, and takes no more', async () => {
  let ended;
  const failing = store.write(async ({ prisma }) => {
    ended = prisma;
    await prisma.$executeRaw`INSERT INTO cells (words) VALUES ('undone')`;
    await prisma.source.create({ data: { id: 'undone', state: '{}' } });
    throw new Error('no');
  });
  await expect(failing).rejects.toThrow('no');
  const late = () => ended.$executeRaw`INSERT INTO cells (words) VALUES ('undone')`;
  await expect(store.write(late)).rejects.toThrow('The transaction has ended.');
  expect(await store.prisma.$queryRaw`SELECT * FROM cells WHERE words = 'undone'`).toEqual([]);
  expect(await store.prisma.source.count()).toBe(0);
});

test('a faulty statement rejects', () =>
  expect(store.prisma.$queryRaw`SELECT * FROM absent`).rejects.toMatchObject({
    message: 'no such table: absent',
  }));
