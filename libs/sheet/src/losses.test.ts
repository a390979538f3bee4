import { DRIVE_PLAYER_HEADER } from '@ledgerline/domain';
import { loadSources } from '@ledgerline/store';
import { AUDIO, row, typeIn, valueIn } from './household.fixture';
import { TRACKS, useStandIn } from './stand-in.fixture';

// The ways in which a simpler sync loses data.
const scene = useStandIn();

test("a person's edit is not reverted, here or by a second installation", async () => {
  const { home, tab } = await scene.inStep();
  const other = await scene.open();
  await other.link(home.sheet);
  typeIn(tab, 'ant', 'title', 'Antelope');
  for (const one of [home, other, home]) await one.sync();
  expect([
    valueIn(tab, 'ant', 'title'),
    (await home.track('ant')).title,
    (await other.track('ant')).title,
  ]).toEqual(Array(3).fill('Antelope'));
});

test('a failure at any write leaves every row in place, and only changed cells are sent', async () => {
  const { home, tab, folderId } = await scene.inStep();
  const { faults, requests } = scene.google;
  tab.appendRows([['local:elsewhere', 'Only here']]);
  await home.edit('ant', { title: 'Antelope' });
  await home.addTracks(folderId, { dog: { title: 'Dog' } });
  for (const on of ['values.batchUpdate', 'spreadsheets.batchUpdate']) {
    faults.inject('error-500', { on, times: Infinity });
    await expect(home.sync()).rejects.toThrow(/Google Sheets/);
    faults.clear();
    expect(tab.rows().map(([id]) => id)).toEqual(['drive_id', 'ant', 'bee', 'cat', 'local:elsewhere']);
  }
  expect(requests.all('values.batchUpdate').at(-1).body.data).toEqual([
    { range: "'Music'!B2:B2", values: [['Antelope']] },
  ]);
});

test('added columns, formulas, the order of rows and duplicate rows survive a write', async () => {
  const { home, tab } = await scene.inStep();
  tab.set('N1', [['mine'], ['loved']]);
  tab.type('N3', '=1+1');
  tab.sortRows('A', { descending: true });
  tab.appendRows([row('cat', { title: 'Second thoughts' })]);
  const expected = tab.rows('FORMULA');
  expected[3][1] = 'Antelope';
  await home.edit('ant', { title: 'Antelope' });
  await home.sync();
  expect(tab.rows('FORMULA')).toEqual(expected);
});

test('rows below a gap are read, and a renamed id header stops the tab instead of emptying it', async () => {
  const { home, tab } = await scene.inStep();
  tab.insertRows(3, 2);
  typeIn(tab, 'cat', 'title', 'Lion');
  expect(await home.changes()).toEqual({ tracksUpdated: 1 });

  tab.set('A1', [['file']]);
  await home.edit('ant', { title: 'Antelope' });
  expect(await home.sync()).toMatchObject({ complete: false, problems: [{ kind: 'tab', tab: 'Music' }] });
  expect(await home.isAtRest()).toBe(true);
  tab.set('A1', [['drive_id']]);
  expect(await home.changes()).toEqual({ rowsUpdated: 1 });
});

test.each(['error-500', 'html-200', 'cut-off-200', 'empty-200', 'unparsable-range', 'permission-denied'])(
  'a tab whose reading ends in %s is not taken to be empty',
  async (fault) => {
    const { home } = await scene.inStep();
    const { faults, requests } = scene.google;
    const events = await home.events();
    requests.clear();
    faults.inject(fault, { on: 'values.batchGet', times: Infinity });
    await expect(home.sync()).rejects.toThrow();
    expect([
      requests.count(({ isWrite, service }) => isWrite && service === 'sheets'),
      await home.events(),
    ]).toEqual([0, events]);
  },
);

test('folders of one name, or named like the index, get a tab each, and a renamed folder keeps its tab', async () => {
  const { home, folderId } = await scene.inStep();
  await home.addFolder('Music?', { dog: { title: 'Dog' } });
  await home.addFolder('folders', { eel: { title: 'Eel' } });
  await home.sync();
  scene.google.drive.rename(folderId, 'Tunes');
  home.sheet.tab('folders').set('B2', [['Tunes']]);
  await home.scan();
  await home.sync();
  expect(Object.fromEntries(home.sheet.tabs().map((tab) => [tab.title, tab.rows().length]))).toEqual({
    folders: 4,
    Music: 4,
    'Music (2)': 2,
    'folders (2)': 2,
  });
});

test('text is not parsed on its way into a cell', async () => {
  const home = await scene.open();
  await home.addFolder('Music', { ant: { title: '007', artist: '1/2', album: '=1+1' } });
  await home.link(scene.google.sheets.create('Mine', { Music: [DRIVE_PLAYER_HEADER] }));
  await home.sync();
  await home.edit('ant', { title: '=2+2', artist: '0042' });
  await home.sync();
  expect(home.sheet.tab('Music').rows()[1]).toEqual(['ant', '=2+2', '0042', '=1+1']);
});

test('one edit blanks nothing, finds its column in an older layout, and spares a row that moved into its place', async () => {
  const home = await scene.open();
  await home.addFolder('Music', TRACKS);
  const header = DRIVE_PLAYER_HEADER.toSpliced(8, 0, 'composer');
  await home.link(
    scene.google.sheets.create('Old', {
      Music: [header, [...row('ant', { album: 'Kept' }).with(8, 'Bach')], row('cat').concat('Purrs')],
    }),
  );
  await home.sync({ mode: 'push' });
  const tab = home.sheet.tab('Music');
  await home.edit('ant', { comment: 'Small' });
  scene.justBefore('values.batchUpdate', () => tab.sortRows('A', { descending: true }));
  await home.sync({ mode: 'push' });
  expect(['album', 'composer', 'comment'].map((column) => valueIn(tab, 'ant', column))).toEqual([
    'Kept',
    'Bach',
    'Small',
  ]);
  expect(valueIn(tab, 'cat', 'comment')).toBe('Purrs');
});

test('long text is never cut: it goes whole, or stays where it is', async () => {
  const { home, tab, folderId } = await scene.inStep();
  const [long, tooLongForField, tooLongForCell] = [9000, 20_000, 60_000].map((length) => 'x'.repeat(length));
  tab.appendRows([
    row(scene.google.drive.addFile('New.mp3', folderId, AUDIO, { id: 'new' }), { title: long }),
  ]);
  typeIn(tab, 'ant', 'comment', tooLongForField);
  await home.addTracks(folderId, { dog: { title: long, comment: tooLongForCell } });
  expect((await home.sync()).problems.map(({ cell }) => cell)).toEqual(['I2', 'I6']);
  expect([(await home.track('new')).title, valueIn(tab, 'dog', 'title')]).toEqual([long, long]);
  expect([valueIn(tab, 'ant', 'comment'), (await home.track('dog')).comment]).toEqual([
    tooLongForField,
    tooLongForCell,
  ]);
  expect(await home.isAtRest()).toBe(true);
});

test('folders survive a restart after a pull, and their removal from the index', async () => {
  const { home } = await scene.inStep();
  const other = await scene.open();
  await other.addFolder('Mine');
  await other.link(home.sheet);
  await other.restart();
  home.sheet.tab('folders').deleteRows(2);
  await other.sync();
  expect((await loadSources(other.library.store)).map(({ name }) => name)).toEqual(['Mine', 'Music']);
  expect([(await other.tracks()).length, home.sheet.tab('folders').rows().length]).toEqual([3, 3]);
});
