import { DRIVE_PLAYER_HEADER, driveSourceId, driveTrackId, TRACK_HEADER } from '@ledgerline/domain';
import { changeSetting, undoBatch } from '@ledgerline/library';
import { makeAudio } from '@ledgerline/testing';
import { OWNER } from '../../library/src/library.fixture';
import { addColumns, listColumns } from './add-columns';
import { listConflicts } from './conflicts';
import { typeIn, valueIn } from './household.fixture';
import { TRACKS, useStandIn } from './stand-in.fixture';

const scene = useStandIn();
const [PATH, LINK] = TRACK_HEADER.slice(-2);

test('a header that names a field is synced both ways', async () => {
  const { home, tab } = await scene.inStep();
  await home.edit('ant', { composer: 'Bach', compilation: true });
  tab.set('N1', [['Composer', 'COMPILATION']]);
  typeIn(tab, 'bee', 'compilation', 'TRUE');
  typeIn(tab, 'bee', 'disc_number', '2');
  expect(await home.changes()).toEqual({ tracksUpdated: 1, rowsUpdated: 1 });
  expect(tab.rows()[1].slice(13)).toEqual(['Bach', true]);
  expect(await home.track('bee')).toMatchObject({ compilation: true, discNumber: 2 });
  expect(await home.isAtRest()).toBe(true);
});

test('the path and the link follow the library, and nothing is taken from them', async () => {
  const { home, tab } = await scene.inStep();
  tab.set('N1', [['link'], ['my own']]);
  typeIn(tab, 'ant', PATH, 'typed');
  await changeSetting(home.library, OWNER, 'sheet.appUrl', 'http://nas:4747/');
  expect(await home.changes()).toEqual({ rowsUpdated: 3 });
  expect(tab.rows()[1].slice(11)).toEqual([
    'ant.mp3',
    `http://nas:4747/tracks?q=id:${driveTrackId('ant')}`,
    'my own',
  ]);
});

test('two installations with different addresses come to rest', async () => {
  const { home, tab } = await scene.inStep();
  await changeSetting(home.library, OWNER, 'sheet.appUrl', 'http://here');
  await home.sync();
  const other = await scene.open();
  await other.link(home.sheet);
  expect([await other.isAtRest(), valueIn(tab, 'ant', LINK)]).toEqual([
    true,
    expect.stringContaining('here'),
  ]);
  await changeSetting(other.library, OWNER, 'sheet.appUrl', 'http://there');
  for (const one of [other, home, other, home]) await one.sync();
  expect([await other.isAtRest(), await home.isAtRest()]).toEqual([true, true]);
});

test('a cell that says (clear) clears its field on every installation, until it is undone', async () => {
  const home = await scene.open();
  const folderId = await home.addFolder('Music');
  const tags = { title: 'Ant', genre: 'Pop' };
  scene.google.drive.addFile('Ant.mp3', folderId, makeAudio({ tags }), { id: 'ant' });
  await home.scan();
  await home.create();
  await home.sync();
  const [tab, other, later] = [home.sheet.tab('Music'), await scene.open(), await scene.open()];
  await other.link(home.sheet);
  const genres = async () => {
    for (const one of [other, later, home]) await one.sync();
    return [
      ...(await Promise.all([home, other, later].map((one) => one.track('ant')))).map(({ genre }) => genre),
    ];
  };

  typeIn(tab, 'ant', 'genre', ' (Clear)');
  const { batch } = await home.sync();
  await later.link(home.sheet);
  await later.sync();
  await later.scan();
  expect([await genres(), valueIn(tab, 'ant', 'genre')]).toEqual([[null, null, null], ' (Clear)']);
  expect(await home.isAtRest()).toBe(true);

  await undoBatch(home.library, OWNER, batch);
  await home.sync();
  expect([await genres(), await listConflicts(home.library, OWNER)]).toEqual([['Pop', 'Pop', 'Pop'], []]);
});

test("columns are added after a person's own, once, and are filled", async () => {
  const home = await scene.open();
  await home.addFolder('Music', TRACKS);
  await home.addFolder('More', { dog: { title: 'Dog', discNumber: 2 } });
  await home.link(scene.google.sheets.create('Old', { Music: [DRIVE_PLAYER_HEADER] }));
  await home.sync();
  const tab = home.sheet.tab('Music');
  tab.set('J2', [['under no header']]);
  await home.edit('ant', { discNumber: 1 });
  const add = (columns, title) => addColumns(home.library, OWNER, { columns, tab: title });

  await expect(add(['disc', 'colour'])).rejects.toThrow(/"colour" cannot be a column.*album_artist/);
  await expect(add(['disc'], 'folders')).rejects.toThrow(/No tab of tracks.*"Music"/);
  expect((await add(['Disc', 'path', 'disc_number'])).added).toEqual([
    { tab: 'Music', headers: ['disc_number', PATH] },
  ]);
  expect(tab.rows()[1].slice(9)).toEqual(['under no header', 1, 'ant.mp3']);
  expect((await add(['disc'])).added).toEqual([]);
  await add(['composer'], 'more');
  expect((await listColumns(home.library, OWNER)).columns).toContainEqual(
    expect.objectContaining({ name: 'composer', tabs: ['More'] }),
  );
});

test('the Sheet, bases and pending journal of the first release sync on unchanged', async () => {
  const home = await scene.open();
  const folderId = await home.addFolder('Music', { ant: TRACKS.ant, bee: TRACKS.bee });
  const rows = [
    ['ant', 'Ant', 'Ada', '', '', 1999, '', 'Pop', '', 'loved'],
    ['bee', 'Bee', 'Ben', '', '', '', '', 'Folk'],
  ];
  const header = [...DRIVE_PLAYER_HEADER, 'path'];
  const folders = [
    ['drive_id', 'name'],
    [folderId, 'Music'],
  ];
  await home.link(scene.google.sheets.create('Old', { folders, Tunes: [header, ...rows] }));
  const tab = home.sheet.tab('Tunes');
  await home.edit('ant', { title: 'Antelope' });

  // As that release stored them. Its write was under way when a sort sent it to the wrong row, and it was killed.
  const blank = { album: null, trackNumber: null, durationMs: null, comment: null };
  const bases = {
    ant: { values: { title: 'Ant', artist: 'Ada', year: 1999, genre: 'Pop', ...blank } },
    bee: { values: { title: 'Bee', artist: 'Ben', year: null, genre: 'Folk', ...blank } },
  };
  const counts = {
    foldersAdded: 0,
    tracksAdded: 0,
    tracksUpdated: 0,
    rowsAdded: 2,
    rowsUpdated: 0,
    rowsRemoved: 0,
  };
  const state = {
    'sheet.tabs': { [driveSourceId(folderId)]: tab.sheetId, index: home.sheet.tab('folders').sheetId },
    'sheet.writes': [
      {
        tabId: tab.sheetId,
        isRepair: false,
        before: [header, ...rows],
        cells: [{ row: 1, column: 1, value: 'Antelope' }],
        appended: [],
        deleted: [],
      },
    ],
    'sheet.lastSync': {
      at: '2026-01-01T00:00:00.000Z',
      result: {
        ...counts,
        rowsPreserved: 0,
        conflicts: 0,
        problems: [],
        complete: true,
        batch: null,
        dryRun: false,
      },
      version: '1',
      position: 0,
      settings: 'merge false',
      recheckAt: null,
      absent: { files: [], until: 0 },
    },
  };
  await home.library.store.write(async ({ prisma }) => {
    for (const [key, base] of Object.entries(bases))
      await prisma.sheetBase.create({ data: { key, state: JSON.stringify(base) } });
    for (const [key, value] of Object.entries(state))
      await prisma.keyValue.create({ data: { key, value: JSON.stringify(value) } });
  });
  tab.sortRows('A', { descending: true });
  tab.set('B2', [['Antelope']]);
  await home.edit('bee', { artist: 'Bo' });
  typeIn(tab, 'ant', 'genre', 'Ska');

  expect(await home.changes()).toEqual({ rowsUpdated: 2, tracksUpdated: 1 });
  expect(tab.rows()).toEqual([header, rows[1].with(2, 'Bo'), rows[0].with(1, 'Antelope').with(7, 'Ska')]);
  expect([(await home.track('bee')).title, await home.isAtRest()]).toEqual(['Bee', true]);
});
