import { describeOnBothDatabases } from '@ledgerline/testing';
import { OWNER } from '../../library/src/library.fixture';
import { listConflicts } from './conflicts';
import { tagsIn, typeIn, valueIn } from './household.fixture';
import { simulate } from './simulation.fixture';
import { useStandIn } from './stand-in.fixture';

const scene = useStandIn();
const titles = (tab) => ['ant', 'bee', 'cat'].map((id) => valueIn(tab, id, 'title'));
const reverse = (tab) => () => tab.sortRows('A', { descending: true });

describeOnBothDatabases('the simulation', (database) => {
  const seeds = Array.from({ length: database.dialect === 'sqlite' ? 10 : 2 }, (_, n) => n + 1);
  test.each(seeds)('keeps every promise with seed %i', async (seed) => {
    const { broken, counts } = await simulate(scene.google, seed, { DATABASE_URL: await database.newUrl() });
    expect(broken).toEqual([]);
    expect(counts.actions).toBeGreaterThan(10);
  });
});

test('a write that a sort misplaced is repaired after a crash, before it can pass for an edit', async () => {
  const { home, tab } = await scene.inStep();
  await home.edit('ant', { title: 'Antelope' });
  const crash = new AbortController();
  scene.justBefore('values.batchUpdate', () => (reverse(tab)(), crash.abort()));
  await expect(home.sync({ signal: crash.signal })).rejects.toThrow();
  expect(titles(tab)).toEqual(['Ant', 'Bee', 'Antelope']);

  await home.restart();
  expect(await home.changes({ dryRun: true })).toEqual({ rowsUpdated: 1 });
  expect(await home.changes()).toEqual({ rowsUpdated: 1 });
  expect(titles(tab)).toEqual(['Antelope', 'Bee', 'Cat']);
});

test('a formula that a misplaced write hit comes back as a formula, and text as text', async () => {
  const { home, tab } = await scene.inStep();
  await home.edit('cat', { artist: '=3+3' });
  typeIn(tab, 'cat', 'title', '=1+1');
  await home.sync();
  await home.edit('ant', { title: 'Antelope', artist: 'Al' });
  scene.justBefore('values.batchUpdate', reverse(tab));
  await home.sync();
  expect(tagsIn(tab.rows()[1])).toEqual(['cat', 2, '=3+3']);
});

test("a row that a misplaced deletion hit comes back with the person's own cells", async () => {
  const { home, tab } = await scene.inStep();
  tab.set('N1', [['mine'], ['loved']]);
  tab.appendRows([['gone']]);
  scene.justBefore('spreadsheets.batchUpdate', reverse(tab));
  expect(await home.changes()).toEqual({ rowsRemoved: 1 });
  expect([tab.rows().length, valueIn(tab, 'ant', 'mine')]).toEqual([4, 'loved']);
});

test('rows that were appended just after the id column moved are replaced', async () => {
  const { home, tab, folderId } = await scene.inStep();
  await home.addTracks(folderId, { dog: { title: 'Dog', artist: '=1+1' } });
  scene.justBefore('spreadsheets.batchUpdate', () => tab.moveColumn('A', 'C'));
  expect(await home.changes()).toEqual({ rowsAdded: 1 });
  expect(tab.rows().slice(4).map(tagsIn)).toEqual([['Dog', '=1+1', 'dog']]);
});

test.each(['error-503', 'connection-reset', 'html-200'])(
  'an append and a deletion that land but report %s are not repeated',
  async (fault) => {
    const { home, tab, folderId } = await scene.inStep();
    tab.insertRows(2, [['gone']]);
    await home.addTracks(folderId, { dog: { title: 'Dog' } });
    scene.google.faults.inject(fault, { on: 'spreadsheets.batchUpdate', when: 'after' });
    expect(await home.changes()).toEqual({ rowsAdded: 1, rowsRemoved: 1 });
    expect(tab.rows().map(([id]) => id)).toEqual(['drive_id', 'ant', 'bee', 'cat', 'dog']);
  },
);

test('a write whose read-back failed is not taken for an edit once the library has moved on', async () => {
  const { home, tab } = await scene.inStep();
  await home.edit('ant', { title: 'Antelope' });
  scene.justBefore('values.batchUpdate', () =>
    scene.google.faults.inject('error-503', { on: 'values.batchGet', times: Infinity }),
  );
  await expect(home.sync()).rejects.toThrow(/Google Sheets/);
  scene.google.faults.clear();
  await home.edit('ant', { title: 'Ant' });
  expect(await home.changes()).toEqual({ rowsUpdated: 1 });
  expect(titles(tab)).toEqual(['Ant', 'Bee', 'Cat']);
});

test('an edit through the API during a sync beats the older cell, which is kept', async () => {
  const { home, tab } = await scene.inStep();
  typeIn(tab, 'ant', 'title', 'Older');
  const { store } = home.library;
  const write = store.write.bind(store);
  scene.justBefore('values.batchGet', () => {
    store.write = async (work) => {
      store.write = write;
      await home.edit('ant', { title: 'Newer' });
      return write(work);
    };
  });
  await home.sync();
  expect(titles(tab)[0]).toBe('Newer');
  expect(await listConflicts(home.library, OWNER)).toMatchObject([
    { sheetValue: 'Older', currentValue: 'Newer' },
  ]);
});

test('a cell that a person types between the reading and the write is kept as a conflict', async () => {
  const { home, tab } = await scene.inStep();
  await home.edit('ant', { title: 'Antelope' });
  scene.justBefore('values.batchGet', () =>
    scene.justBefore('values.batchGet', () => typeIn(tab, 'ant', 'title', 'Typed')),
  );
  await home.sync();
  expect(await listConflicts(home.library, OWNER)).toMatchObject([{ sheetValue: 'Typed' }]);
});

test.each([
  ['typed in its cell', (tab) => typeIn(tab, 'ant', 'title', 'Typed'), [{ sheetValue: 'Typed' }]],
  ['sorted', (tab) => reverse(tab)(), []],
])('a write is not resent after a refusal once a person has %s', async (_, act, conflicts) => {
  const { home, tab } = await scene.inStep();
  await home.edit('ant', { title: 'Antelope' });
  scene.google.faults.inject('rate-limit', { on: 'values.batchUpdate', times: 2 });
  scene.justBefore('values.batchUpdate', () => scene.justBefore('values.batchUpdate', () => act(tab)));
  scene.google.requests.clear();
  await home.sync();
  expect(titles(tab)).toEqual(['Antelope', 'Bee', 'Cat']);
  expect(await listConflicts(home.library, OWNER)).toMatchObject(conflicts);
  expect(scene.google.requests.count('spreadsheets.batchUpdate')).toBe(0);
});

describe('a process that loses its lease', () => {
  const loseLease = ({ library }) => library.store.write((tx) => tx.prisma.lease.deleteMany());

  test('sends no write', async () => {
    const { home, tab } = await scene.inStep();
    await home.edit('ant', { title: 'Antelope' });
    scene.justBefore('values.batchGet', () => scene.justBefore('values.batchGet', () => loseLease(home)));
    await expect(home.sync()).rejects.toThrow(/lost its lock/);
    expect(titles(tab)).toEqual(['Ant', 'Bee', 'Cat']);
  });

  test.each([
    ["in another track's row", async (_, tab) => reverse(tab)(), 'Antelope'],
    ['over a newer value', (home) => home.edit('ant', { title: 'Newer' }).then(() => home.sync()), 'Newer'],
  ])('has its write put right when that lands late %s', async (_, meanwhile, title) => {
    const { home, tab } = await scene.inStep();
    await home.edit('ant', { title: 'Antelope' });
    scene.justBefore('values.batchUpdate', async () => {
      await loseLease(home);
      await home.sync();
      await meanwhile(home, tab);
    });
    await home.sync().catch(() => null);
    await home.sync();
    expect([titles(tab), (await home.tracks()).map((track) => track.title)]).toEqual(
      Array(2).fill([title, 'Bee', 'Cat']),
    );
    expect(await listConflicts(home.library, OWNER)).toMatchObject([{ sheetValue: 'Antelope' }]);
  });
});

test('a Sheet that is shared only for viewing still gives its edits', async () => {
  const { home, tab } = await scene.inStep();
  home.sheet.isReadOnly = true;
  await home.edit('ant', { genre: 'Ska' });
  await expect(home.sync()).rejects.toThrow();
  typeIn(tab, 'bee', 'genre', 'Ska');
  await expect(home.sync()).rejects.toThrow();
  expect((await home.track('bee')).genre).toBe('Ska');
});

test('two syncs at once take turns', async () => {
  const { home, tab, folderId } = await scene.inStep();
  await home.addTracks(folderId, { dog: { title: 'Dog' } });
  const results = await Promise.all([home.sync(), home.sync()]);
  expect([results.map(({ rowsAdded }) => rowsAdded).sort(), tab.rows().length]).toEqual([[0, 1], 5]);
});

describe('two installations', () => {
  async function pair() {
    const { home, tab, folderId } = await scene.inStep();
    const other = await scene.open();
    await other.link(home.sheet);
    const settle = async () => {
      for (const one of [home, other, home]) await one.sync();
      expect([await other.isAtRest(), await home.isAtRest()]).toEqual([true, true]);
    };
    return { home, other, tab, folderId, settle };
  }

  test('agree after edits, a conflict and a cleared field', async () => {
    const { home, other, settle } = await pair();
    await home.edit('ant', { title: 'Here', genre: null });
    await other.edit('ant', { title: 'There' });
    await other.edit('bee', { year: 2001 });
    await settle();
    const seen = async (one) => (await one.tracks()).map(({ title, genre, year }) => [title, genre, year]);
    expect(await seen(home)).toEqual(await seen(other));
    expect(await listConflicts(other.library, OWNER)).toMatchObject([{ sheetValue: 'Here' }]);
  });

  test('leave one row when both add it in the same moment', async () => {
    const { home, other, tab, folderId, settle } = await pair();
    for (const one of [home, other]) await one.addTracks(folderId, { dog: { title: 'Dog' } });
    scene.justBefore('spreadsheets.batchUpdate', () => other.sync());
    await settle();
    expect(tab.rows().map(([id]) => id)).toEqual(['drive_id', 'ant', 'bee', 'cat', 'dog']);
  });

  test('do not fight over a row whose file only one of them believes in', async () => {
    const { home, other, folderId, settle } = await pair();
    await home.addTracks(folderId, { dog: { title: 'Dog' } });
    scene.google.drive.unshare('dog');
    await settle();
    expect(await other.changes()).toEqual({ rowsPreserved: 1 });
  });
});
