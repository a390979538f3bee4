import { DRIVE_PLAYER_HEADER } from '@ledgerline/domain';
import { row, typeIn, valueIn } from './household.fixture';
import { TRACKS, useStandIn } from './stand-in.fixture';

const scene = useStandIn();

test.each([
  ['sorted', (tab) => tab.sortRows('B', { descending: true })],
  ['sorted with its header', (tab) => tab.sortRows('A', { headerRows: 0 })],
  ['renamed', (tab) => tab.rename("Mum's U2!")],
  [
    'given other columns',
    (tab) => (tab.insertColumn('A'), tab.set('A1', [['mine'], ['=1+1']]), tab.moveColumn('B', 'F')),
  ],
  [
    'given headers in another case',
    (tab) => tab.set('A1', [[' Drive ID ', 'TITLE', 'Artist', 'Album', 'Track Number']]),
  ],
  ['given a title row', (tab) => tab.insertRows(1, [['music'], []])],
  [
    'given gaps and notes',
    (tab) => tab.insertRows(3, [[], ['Side two'], ['TODO'], ['', 'a note'], DRIVE_PLAYER_HEADER]),
  ],
  ['given a duplicate row', (tab) => tab.appendRows([tab.rows()[3]])],
  ['given numbers as text', (tab) => tab.set('F2', [[' 1999 ']])],
  ['stripped of a column', (tab) => tab.deleteColumn('H')],
])('a tab that was %s needs no change, and goes on working', async (_, rearrange) => {
  const { home, tab, folderId } = await scene.inStep();
  rearrange(tab);
  expect(await home.isAtRest()).toBe(true);

  await home.edit('ant', { title: 'Antelope' });
  await home.addTracks(folderId, { dog: { title: 'Dog', artist: 'Di' } });
  typeIn(tab, 'bee', 'artist', 'Bo');
  expect(await home.changes()).toEqual({ tracksUpdated: 1, rowsUpdated: 1, rowsAdded: 1 });
  expect([
    valueIn(tab, 'ant', 'title'),
    valueIn(tab, 'dog', 'artist'),
    (await home.track('bee')).artist,
  ]).toEqual(['Antelope', 'Di', 'Bo']);
  expect(await home.isAtRest()).toBe(true);
});

test('rows that disagree are left and reported whatever their order, and a later edit of one counts', async () => {
  const { home, tab } = await scene.inStep();
  tab.appendRows([row('ant', { title: 'Other' })]);
  expect((await home.sync()).problems).toMatchObject([{ kind: 'duplicate', cell: 'A5' }]);
  tab.sortRows('B', { descending: true });
  expect([await home.isAtRest(), (await home.track('ant')).title]).toEqual([true, 'Ant']);

  tab.type('B5', 'Antelope');
  await home.sync();
  expect([await home.isAtRest(), (await home.track('ant')).title, tab.value('B2')]).toEqual([
    true,
    'Antelope',
    'Other',
  ]);
});

test('invalid cells and formulas are left and reported, and a valid result counts', async () => {
  const { home, tab } = await scene.inStep();
  typeIn(tab, 'ant', 'year', 'soon');
  typeIn(tab, 'ant', 'track_number', '1/12');
  typeIn(tab, 'bee', 'year', '=2000+1');
  typeIn(tab, 'bee', 'title', '=VLOOKUP(A1)', '#N/A');
  const before = tab.rows('FORMULA');
  expect((await home.sync()).problems.map(({ cell }) => cell).sort()).toEqual(['B3', 'E2', 'F2', 'F3']);
  expect(await home.track('ant')).toMatchObject({ year: 1999, trackNumber: null });
  expect(await home.track('bee')).toMatchObject({ year: 2001, title: 'Bee' });

  await home.edit('bee', { year: 2020 });
  await home.edit('ant', { year: 2020 });
  expect([await home.isAtRest(), tab.rows('FORMULA')]).toEqual([true, before]);
});

test.each(['007', '1/2', '=1+1', 'TRUE', "'Tis", '+1', '1e3', '50%'])(
  'the title %s stays text, in a new row and in an edit',
  async (title) => {
    const { home, tab, folderId } = await scene.inStep();
    await home.addTracks(folderId, { dog: { title } });
    await home.edit('ant', { title });
    expect((await home.sync()).problems).toEqual([]);
    expect([valueIn(tab, 'dog', 'title'), valueIn(tab, 'ant', 'title')]).toEqual([title, title]);
    expect(await home.isAtRest()).toBe(true);

    const other = await scene.open();
    await other.link(home.sheet);
    expect((await other.track('dog')).title).toBe(title);
  },
);

test.each(['1999', '1/2', 'TRUE', '50%', '1,000', '4:33'])(
  '%s, typed where Sheets parses it, arrives as it is shown',
  async (typed) => {
    const home = await scene.open();
    await home.addFolder('Music', TRACKS);
    await home.link(scene.google.sheets.create('Mine', { Music: [DRIVE_PLAYER_HEADER] }));
    await home.sync();
    typeIn(home.sheet.tab('Music'), 'ant', 'title', typed);
    await home.sync();
    expect([(await home.track('ant')).title, await home.isAtRest()]).toEqual([typed, true]);
  },
);

test('awkward folder names each get a tab, which a new machine finds under any title', async () => {
  const names = [
    'U2',
    "Guns N' Roses",
    'Live',
    'live',
    'folders',
    'AC/DC',
    '???',
    'x'.repeat(120),
    'X'.repeat(120),
  ];
  const home = await scene.open();
  for (const [n, name] of names.entries()) await home.addFolder(name, { [`file${n}`]: { title: name } });
  await home.create();
  expect(await home.changes()).toEqual({ rowsAdded: names.length });
  expect(home.sheet.tabs().map((tab) => tab.title)).toEqual(
    expect.arrayContaining(['folders', 'U2', "Guns N' Roses", 'folders (2)', 'ACDC', 'Folder']),
  );
  expect(home.sheet.tabs().map((tab) => tab.rows().length)).toEqual([
    names.length + 1,
    ...names.map(() => 2),
  ]);

  home.sheet.tab('U2').rename('Irish');
  home.sheet.tab('folders').rename('Index');
  const other = await scene.open();
  await other.link(home.sheet);
  expect([await other.tracks(), await other.isAtRest()]).toEqual([
    await home
      .tracks()
      .then((all) => all.map(({ id, title, sourceId }) => expect.objectContaining({ id, title, sourceId }))),
    true,
  ]);
});

test('1,200 rows go into a 1,000-row tab', async () => {
  const home = await scene.open();
  await home.addFolder(
    'Music',
    Object.fromEntries(Array.from({ length: 1200 }, (_, n) => [`file${n}`, { title: `Song ${n}` }])),
  );
  await home.link(scene.google.sheets.create('Mine', { Music: [DRIVE_PLAYER_HEADER] }));
  expect(await home.changes()).toEqual({ rowsAdded: 1200 });
  await home.edit('file1199', { title: 'Last' });
  await home.sync();
  expect([
    home.sheet.tab('Music').rows().length,
    valueIn(home.sheet.tab('Music'), 'file1199', 'title'),
  ]).toEqual([1201, 'Last']);
});

test("a person's own tab is left alone, even if it has a folder's name", async () => {
  const home = await scene.open();
  await home.addFolder('Music', TRACKS);
  await home.link(scene.google.sheets.create('Mine', { Music: [['To buy'], ['A piano']] }));
  await home.sync();
  expect([home.sheet.tab('Music').rows(), home.sheet.tab('Music (2)').rows().length]).toEqual([
    [['To buy'], ['A piano']],
    4,
  ]);
});

test('a deleted tab or index is made again, and the library stays as it is', async () => {
  const { home, tab } = await scene.inStep();
  const [rows, events] = [tab.rows(), await home.events()];
  home.sheet.addTab('Notes');
  tab.delete();
  home.sheet.tab('folders').delete();
  expect(await home.changes()).toEqual({ rowsAdded: 3 });
  expect([
    home.sheet.tab('Music').rows(),
    home.sheet.tab('folders').rows().length,
    await home.events(),
  ]).toEqual([rows, 2, events]);
});

test.each([
  ['trash', /in the trash/],
  ['delete', /was not found/],
  ['unshare', /was not found/],
])('after a %s of the spreadsheet, nothing is read or changed', async (action, message) => {
  const { home, tab } = await scene.inStep();
  typeIn(tab, 'ant', 'title', 'Antelope');
  const events = await home.events();
  scene.google.drive[action](home.sheet.id);
  scene.google.requests.clear();
  await expect(home.sync()).rejects.toThrow(message);
  expect([scene.google.requests.count('sheets'), await home.events()]).toEqual([0, events]);
});
