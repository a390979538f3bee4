import { describeOnBothDatabases } from '@ledgerline/testing';
import { insertRows, raw } from './sql';
import { Store } from './store';

describeOnBothDatabases('the fast path', (database) => {
  let store;
  beforeAll(async () => {
    store = await Store.open(await database.newUrl());
    await store.write(async ({ fast }) => {
      await fast.execute`CREATE TABLE cells (whole INTEGER, part FLOAT, words TEXT)`;
      await fast.execute`INSERT INTO cells VALUES (1, 2.5, '1'), (NULL, 2, NULL)`;
    });
  });
  afterAll(() => store.close());

  test('gives text as text, and stored and computed numbers as numbers', async () => {
    expect(await store.fast.query`SELECT * FROM cells WHERE part > ${1} ORDER BY part LIMIT ${5}`).toEqual([
      { whole: null, part: 2, words: null },
      { whole: 1, part: 2.5, words: '1' },
    ]);
    expect(
      await store.fast.query`
        SELECT COUNT(*) AS "rowCount", SUM(whole) AS wholes, SUM(part) AS parts, MIN(words) AS words FROM cells`,
    ).toEqual([{ rowCount: 2, wholes: 1, parts: 4.5, words: '1' }]);
  });

  test('a statement sees later commits, also after many others have displaced it', async () => {
    const total = async () => (await store.fast.query`SELECT SUM(part) AS total FROM cells`)[0].total;
    const before = await total();
    await store.write(({ fast }) => fast.execute`INSERT INTO cells (part) VALUES (1)`);
    expect(await total()).toBe(before + 1);
    for (let n = 0; n < 300; n++) await store.fast.query`SELECT ${raw(String(n))} AS n`;
    expect(await total()).toBe(before + 1);
  });

  test('any number of rows is written whole and in order', async () => {
    const rows = Array.from({ length: 891 }, (_, whole) => ({
      whole,
      words: whole % 2 ? `it's ${whole}` : null,
    }));
    await store.write(async (tx) => {
      await tx.fast.execute`CREATE TABLE many (whole INTEGER, words TEXT)`;
      await insertRows(tx, 'many', rows);
    });
    expect(await store.fast.query`SELECT * FROM many`).toEqual(rows);
  });

  test('shares a transaction with the typed client, whose values keep their types', async () => {
    const text = { id: '007', queue: '1', name: '2.50', data: '', key: 'true', state: 'done' };
    const job = {
      ...text,
      failures: 3,
      createdAt: 1_800_000_000_000.5,
      runAt: 0,
      cancelling: true,
      pid: null,
    };
    await store.write(async ({ fast, prisma }) => {
      await prisma.job.create({ data: job });
      await fast.execute`UPDATE jobs SET failures = failures + 1`;
      expect(await prisma.job.findMany({ where: { cancelling: true }, take: 1 })).toMatchObject([
        { ...job, failures: 4 },
      ]);
    });
  });

  test('a failed transaction undoes raw and typed writes alike, and takes no more', async () => {
    let ended;
    const writeRaw = () => ended.fast.execute`INSERT INTO cells (words) VALUES ('undone')`;
    const writeTyped = () => ended.prisma.source.create({ data: { id: 'undone', state: '{}' } });
    const failing = store.write(async (tx) => {
      ended = tx;
      await writeRaw();
      await writeTyped();
      throw new Error('no');
    });
    await expect(failing).rejects.toThrow('no');
    for (const late of [writeRaw, writeTyped])
      await expect(store.write(late)).rejects.toThrow(/transaction has ended|Transaction already closed/);
    expect(await store.fast.query`SELECT * FROM cells WHERE words = 'undone'`).toEqual([]);
    expect(await store.prisma.source.count()).toBe(0);
  });

  test('a faulty statement rejects', () =>
    expect(store.fast.query`SELECT * FROM absent`).rejects.toMatchObject({
      message: expect.stringMatching(/no such table: absent|"absent" does not exist/),
    }));
});
