import { driveTrackId } from '@ledgerline/domain';
import { changeSetting, undoBatch } from '@ledgerline/library';
import { reversalsOf, verifyReadModels } from '@ledgerline/store';
import { OWNER } from '../../library/src/library.fixture';
import { listConflicts } from './conflicts';
import { typeIn, valueIn } from './household.fixture';
import { listHolds, listInvalidCells, resetInvalidCells, resolveHolds } from './review-holds';
import { simulateSlips } from './simulation.fixture';
import { useStandIn } from './stand-in.fixture';

const scene = useStandIn();
const TITLES = ['Tide', 'Ember', 'Willow', 'Anchor', 'Moss', 'Kite'];
const KEYS = TITLES.map((_, at) => `song${at}`);
const column = (values) => values.map((value) => [value]);

async function album() {
  const home = await scene.open();
  const tags = (title, at) => ({ title, artist: 'Ada', album: 'Shore', trackNumber: at + 1, year: 1999 });
  await home.addFolder('Music', Object.fromEntries(TITLES.map((title, at) => [KEYS[at], tags(title, at)])));
  await home.create();
  await home.sync();
  const tab = home.sheet.tab('Music');
  return {
    home,
    tab,
    before: tab.rows(),
    titles: () => Promise.all(KEYS.map(async (key) => (await home.track(key)).title)),
    holds: () => listHolds(home.library, OWNER),
    resolve: (verdict) => resolveHolds(home.library, OWNER, 'all', verdict),
  };
}

test.each([1, 2, 3])('the simulation of slips keeps every promise with seed %i', async (seed) => {
  const { broken, counts } = await simulateSlips(scene.google, seed);
  expect(broken).toEqual([]);
  expect(counts.slips + counts.massEdits).toBeGreaterThan(0);
});

test('a sorted column waits with a note, while the rest syncs, until it is undone in the Sheet', async () => {
  const { home, tab, titles, holds } = await album();
  tab.set('B2', column(TITLES.toSorted()));
  typeIn(tab, 'song0', 'genre', 'Folk');
  await home.edit('song1', { year: 2000 });
  expect(await home.changes({ dryRun: true })).toMatchObject({ held: 1, tracksUpdated: 1 });
  expect(await holds()).toEqual([]);

  await home.edit('song0', { title: 'Tides' });
  expect(await home.changes()).toEqual({ held: 1, tracksUpdated: 1, rowsUpdated: 1 });
  await home.sync({ mode: 'push' });
  await home.sync({ mode: 'pull' });
  expect([valueIn(tab, 'song0', 'title'), valueIn(tab, 'song1', 'year')]).toEqual(['Anchor', 2000]);
  const [hold] = await holds();
  expect(hold).toMatchObject({ kind: 'permuted', tab: 'Music', total: 5 });
  expect(hold.cells[0]).toMatchObject({ cell: 'B2', title: 'Tides', before: 'Tide', after: 'Anchor' });
  expect(tab.note('A1')).toMatch(/held 5 cells[^]*B2 was “Tide”, and is “Anchor”/);
  expect(await home.isAtRest()).toBe(true);

  tab.set('B2', column(TITLES.slice(0, 4)));
  await home.sync();
  expect(await holds()).toMatchObject([{ id: hold.id, total: 2 }]);
  tab.set('B6', column(TITLES.slice(4)));
  expect((await home.sync()).held).toBe(0);
  expect([tab.note('A1'), await listConflicts(home.library, OWNER)]).toEqual([undefined, []]);
  expect(await titles()).toEqual(['Tides', ...TITLES.slice(1)]);
});

test('a slip whose first cells were taken is withdrawn whole, and accepting takes it under either policy', async () => {
  const { home, tab, titles, holds, resolve } = await album();
  tab.set('B3', column(TITLES.slice(0, 2)));
  expect(await home.changes()).toEqual({ tracksUpdated: 2 });
  tab.set('B5', column(TITLES.slice(2, 5)));
  await home.sync();
  expect([await titles(), await holds()]).toMatchObject([TITLES, [{ kind: 'shifted', total: 5 }]]);

  await changeSetting(home.library, OWNER, 'sheet.policy', 'db-wins');
  await resolve('accept');
  expect([await titles(), await holds()]).toEqual([['Tide', ...TITLES.slice(0, 5)], []]);
  await expect(resolveHolds(home.library, OWNER, ['gone'], 'accept')).rejects.toThrow(/Nothing is held/);
});

test('rejecting puts back junk rows, people’s own cells, ids and the header', async () => {
  const { home, tab, titles, holds, resolve } = await album();
  tab.set('N1', column(['mine', 'loved', '', 'skip']));
  await home.sync();
  const before = tab.rows();
  const rest = before.slice(1).map((cells) => [...cells.slice(1), ''].slice(0, 13));
  const slips = [
    ['shifted', () => tab.set('B3', rest)],
    ['ids', () => tab.set('A2', column(TITLES))],
    ['header', () => tab.set('B1', column(TITLES))],
  ];
  for (const [kind, slip] of slips) {
    slip();
    expect(await home.changes()).toEqual({ held: 1 });
    expect(await holds()).toMatchObject([{ kind }]);
    await resolve('reject');
    expect([tab.rows(), await titles(), await holds()]).toEqual([before, TITLES, []]);
  }
});

test('people’s own cells come back after a paste over them, a sort without them, and an accepted slip’s undo', async () => {
  const { home, tab, titles, resolve } = await album();
  const whole = () =>
    tab
      .rows()
      .slice(1)
      .map((cells) => [...cells, ''].slice(0, 14));
  const plain = tab.rows();
  tab.set('B2', plain.slice(1));
  await home.sync();
  await resolve('reject');
  expect(tab.rows()).toEqual(plain);

  tab.set('N1', column(['mine', 'loved', '', 'skip', '', '', 'old']));
  tab.set('J2', column(['Ada', 'Ben', 'Cy', 'Di', 'Eve', 'Cy']));
  await home.sync();
  const before = tab.rows();
  tab.set('B2', whole());
  await home.sync();
  await resolve('reject');
  expect(tab.rows()).toEqual(before);

  const sorted = before.slice(1).toSorted((a, b) => a[1].localeCompare(b[1]));
  tab.set(
    'A2',
    sorted.map((cells) => cells.slice(0, 9)),
  );
  await home.sync();
  await resolve('reject');
  expect(tab.rows().slice(1)).toEqual(sorted);

  tab.set(
    'B3',
    whole().map((cells) => cells.slice(1)),
  );
  await home.sync();
  const { batch } = await resolve('accept');
  tab.sortRows('A');
  await undoBatch(home.library, OWNER, batch);
  await home.sync();
  expect([tab.rows(), await titles(), await home.isAtRest()]).toEqual([before, TITLES, true]);
});

test('rejecting keeps the notes that were typed beside a slip, and waits while the tab has no header', async () => {
  const { home, tab, before, holds, resolve } = await album();
  tab.set('A2', column(TITLES));
  tab.set('N1', column(['mine', 'loved']));
  await home.sync();
  await resolve('reject');
  expect([tab.rows()[1], await holds()]).toEqual([[...before[1], 'loved'], []]);

  const noted = tab.rows();
  tab.set(
    'B3',
    noted.slice(1).map((cells) => [...cells.slice(1), ''].slice(0, 13)),
  );
  await home.sync();
  tab.set('A1', [['oops']]);
  tab.insertRows(2);
  await resolve('reject');
  tab.deleteRows(2);
  tab.set('A1', [['drive_id']]);
  await home.sync();
  expect(tab.rows()).toEqual(noted);
});

test('a mark that clears is held when it is filled over titles or restored, and not when it is filled over a year', async () => {
  const { home, tab, titles, holds, resolve } = await album();
  tab.set('F2', column(TITLES.map(() => '(clear)')));
  expect(await home.changes()).toEqual({ tracksUpdated: 6 });
  const cleared = tab.rows();
  tab.set(
    'B2',
    TITLES.map(() => ['(clear)', '(clear)']),
  );
  expect(await home.changes()).toEqual({ held: 1 });
  expect(await holds()).toMatchObject([{ kind: 'filled', total: 12 }]);
  await resolve('reject');
  expect([tab.rows(), await titles()]).toEqual([cleared, TITLES]);

  for (const key of KEYS) await home.edit(key, { year: 2001 });
  await home.sync();
  tab.set('A1', cleared);
  expect(await home.changes()).toEqual({ held: 1 });
  expect(await holds()).toMatchObject([{ kind: 'reverted', total: 6 }]);
});

test('a restored version does not take back the edits that were made in the app', async () => {
  const { home, tab, before, holds, resolve } = await album();
  for (const key of KEYS.slice(0, 3)) await home.edit(key, { artist: `Guest of ${key}` });
  await home.sync();
  const edited = tab.rows();
  tab.set('A1', before);
  await home.sync();
  expect(await holds()).toMatchObject([{ kind: 'reverted', total: 3 }]);
  await resolve('reject');
  expect(tab.rows()).toEqual(edited);
});

test('undoing a paste clears its invalid cells, row by row or all at once', async () => {
  const { home, tab, before, resolve } = await album();
  tab.set(
    'C2',
    before.slice(1).map((cells) => cells.slice(1, 5)),
  );
  await home.sync();
  const { batch } = await resolve('accept');
  expect(await listInvalidCells(home.library, OWNER)).toHaveLength(6);

  await expect(undoBatch(home.library, OWNER, batch, false, ['other'])).rejects.toThrow(/did not change/);
  await undoBatch(home.library, OWNER, batch, false, [driveTrackId('song2')]);
  await home.sync();
  expect([tab.rows()[3], valueIn(tab, 'song1', 'track_number')]).toEqual([before[3], 'Shore']);
  expect((await reversalsOf(home.library.store, [batch])).size).toBe(0);

  expect(await undoBatch(home.library, OWNER, batch)).toMatchObject({ tracksChanged: 5 });
  expect((await home.sync()).problems).toEqual([]);
  expect(tab.rows()).toEqual(before);
  expect(await verifyReadModels(home.library.store)).toMatchObject({ differences: [] });
});

test('error text is never a value, and each such cell can get the library’s back', async () => {
  const { home, tab, before, titles } = await album();
  tab.set('B2', column(['#REF!', '#N/A', 'Loading...']));
  expect((await home.sync()).problems).toHaveLength(3);
  const [first] = await listInvalidCells(home.library, OWNER);
  expect(first).toMatchObject({ cell: 'B2', value: '#REF!', libraryValue: 'Tide' });
  await resetInvalidCells(home.library, OWNER, [first.id]);
  expect([tab.value('B2'), tab.value('B3')]).toEqual(['Tide', '#N/A']);
  expect(await resetInvalidCells(home.library, OWNER, 'all')).toEqual({ reset: 2 });
  expect([tab.rows(), await titles()]).toEqual([before, TITLES]);
});
