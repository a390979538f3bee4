import { actorOf, driveTrackId, newBatch, sourceStream, TRACK_HEADER } from '@ledgerline/domain';
import { changeSetting, trackHistory, undoBatch } from '@ledgerline/library';
import { addSource } from '@ledgerline/sources';
import { appendEvents, loadSources, rebuildReadModels, verifyReadModels } from '@ledgerline/store';
import { describeOnBothDatabases, tempFolder, writeAudio } from '@ledgerline/testing';
import { OWNER } from '../../library/src/library.fixture';
import { listConflicts, resolveConflicts } from './conflicts';
import { AUDIO, row, tagsIn, typeIn, valueIn } from './household.fixture';
import { sheetStatus } from './link-sheet';
import { listRemovedRows, restoreRows } from './removed-rows';
import { useStandIn } from './stand-in.fixture';
import { pollSheet } from './sync-sheet';

const scene = useStandIn();
const ids = (tab) => tab.rows().map(([id]) => id);

describeOnBothDatabases('the Sheet', (database) => {
  test('edits go both ways, conflicts and removed rows can be taken back, and a rebuild keeps them', async () => {
    const { home, tab, folderId } = await scene.inStep({ DATABASE_URL: await database.newUrl() });
    const { store } = home.library;
    expect(home.sheet.tab('folders').rows()).toEqual([
      ['drive_id', 'name'],
      [folderId, 'Music'],
    ]);
    expect([tab.rows()[0], tagsIn(tab.rows()[1])]).toEqual([
      TRACK_HEADER,
      ['ant', 'Ant', 'Ada', '', '', 1999, '', 'Pop'],
    ]);

    await home.edit('ant', { title: 'Antelope', genre: null });
    await home.edit('cat', { title: 'Lion' });
    typeIn(tab, 'bee', 'year', '2001');
    typeIn(tab, 'cat', 'title', 'Tiger');
    tab.set('N1', [['mine']]);
    tab.appendRows([[...row('gone', { title: 'Gone' }), '', '', '', '', 'loved']]);
    expect(await home.changes()).toEqual({ tracksUpdated: 1, rowsUpdated: 2, rowsRemoved: 1, conflicts: 1 });
    expect(tagsIn(tab.rows()[1])).toEqual(['ant', 'Antelope', 'Ada', '', '', 1999]);
    expect([(await home.track('bee')).year, valueIn(tab, 'cat', 'title')]).toEqual([2001, 'Lion']);
    expect(await home.isAtRest()).toBe(true);
    expect((await trackHistory(home.library, OWNER, driveTrackId('cat'))).at(-1).data.sheetValue).toBe(
      'Tiger',
    );

    await rebuildReadModels(store);
    const [[conflict], [removed]] = [
      await listConflicts(home.library, OWNER),
      await listRemovedRows(home.library, OWNER),
    ];
    expect(conflict).toMatchObject({ field: 'title', sheetValue: 'Tiger', currentValue: 'Lion' });
    await resolveConflicts(home.library, OWNER, [conflict.id], 'sheet');
    tab.moveColumn('N', 'B');
    await restoreRows(home.library, OWNER, [removed.id]);
    expect(await home.changes()).toEqual({ rowsUpdated: 1, rowsPreserved: 1 });
    expect([valueIn(tab, 'cat', 'title'), tab.rows().at(-1)]).toEqual(['Tiger', ['gone', 'loved', 'Gone']]);
    expect(await sheetStatus(store)).toMatchObject({ linked: true, conflicts: 0, removedRows: 0 });
    expect((await verifyReadModels(store)).ok).toBe(true);
    expect(await home.changes({ force: true })).toEqual({ rowsRemoved: 1 });
  });
});

test('a note or a mistyped id in the index adds no source', async () => {
  const { home } = await scene.inStep();
  home.sheet.tab('folders').appendRows([
    ['TODO', 'ask for the other folder'],
    ['1mistypedMistypedMistyped', 'Jazz'],
  ]);
  const { foldersAdded, problems } = await home.sync();
  expect([foldersAdded, home.sheet.tabs().length, home.sheet.tab('folders').rows().length]).toEqual([
    0, 2, 4,
  ]);
  expect(problems).toContainEqual(
    expect.objectContaining({ message: expect.stringContaining('no folder 1mistyped') }),
  );
});

test('a new tab has a frozen header, widths, a filter and a warning on its ids, and works without them', async () => {
  const { home, tab } = await scene.inStep();
  expect(tab.layout).toMatchObject({
    frozenRowCount: 1,
    filter: expect.anything(),
    protectedRanges: Array(3).fill({ warningOnly: true }),
  });
  expect(tab.layout.columnWidths[1]).toBeGreaterThan(200);

  await home.addFolder('More', { dog: { title: 'Dog' } });
  scene.google.faults.inject('bad-request', {
    on: ({ body }) => JSON.stringify(body ?? '').includes('repeatCell'),
    times: Infinity,
  });
  expect(await home.changes()).toEqual({ rowsAdded: 1 });
});

test('one undo reverses a whole paste, in the library and then in the Sheet', async () => {
  const { home, tab } = await scene.inStep();
  const before = tab.rows();
  tab.set(
    'B2',
    ['One', 'Two', 'Three'].map((title) => [title, 'Oops', 'Oops', 'Oops']),
  );
  const { batch, tracksUpdated } = await home.sync();
  expect(tracksUpdated).toBe(3);
  await undoBatch(home.library, OWNER, batch);
  await home.sync();
  expect(tab.rows()).toEqual(before);
});

test('blanked cells and deleted rows are written again, and a cleared field stays cleared', async () => {
  const { home, tab } = await scene.inStep();
  await home.edit('ant', { genre: null });
  await home.sync();
  typeIn(tab, 'bee', 'artist', '');
  tab.deleteRows(2);
  expect(await home.changes()).toEqual({ rowsAdded: 1, rowsUpdated: 1 });
  expect([valueIn(tab, 'bee', 'artist'), valueIn(tab, 'ant', 'genre')]).toEqual(['Ben', '']);
  typeIn(tab, 'ant', 'genre', 'Pop');
  expect(await home.changes()).toEqual({ tracksUpdated: 1 });
});

test('a dry run tells what a sync then does, and changes nothing', async () => {
  const { home, tab, folderId } = await scene.inStep();
  await home.addFolder('More', { dog: { title: 'Dog' } });
  await home.edit('ant', { title: 'Antelope' });
  typeIn(tab, 'ant', 'title', 'Aardvark');
  typeIn(tab, 'bee', 'title', 'Wasp');
  tab.appendRows([['gone'], [scene.google.drive.addFile('New.mp3', folderId, AUDIO)]]);
  home.sheet.tab('folders').appendRows([[scene.google.drive.addFolder('Shared'), 'Shared']]);
  const state = async () => [
    home.sheet.tabs().map((one) => one.rows()),
    await home.events(),
    await sheetStatus(home.library.store),
  ];
  const before = await state();

  const foretold = await home.changes({ dryRun: true });
  expect(await state()).toEqual(before);
  expect(foretold).toEqual({
    foldersAdded: 1,
    tracksAdded: 1,
    tracksUpdated: 1,
    rowsAdded: 1,
    rowsUpdated: 2,
    rowsRemoved: 1,
    conflicts: 1,
  });
  expect((await home.sync({ dryRun: true })).changes).toMatchObject([
    { action: 'conflict', tab: 'Music', cell: 'B2', column: 'title', from: 'Aardvark', to: 'Antelope' },
    { action: 'take', tab: 'Music', cell: 'B3', column: 'title', from: 'Bee', to: 'Wasp' },
    { action: 'remove-row', cell: 'A5', key: 'gone' },
    { action: 'add-track', cell: 'A6' },
    { action: 'add-row', tab: null, key: 'dog' },
  ]);
  expect(await home.changes()).toEqual(foretold);
});

test('a push leaves edited cells and dead rows for a sync, and a pull writes nothing', async () => {
  const { home, tab } = await scene.inStep();
  await home.edit('ant', { title: 'Antelope' });
  typeIn(tab, 'bee', 'title', 'Wasp');
  tab.appendRows([['gone']]);
  expect(await home.changes({ mode: 'push' })).toEqual({ rowsUpdated: 1, rowsPreserved: 1 });
  await home.edit('cat', { title: 'Lion' });
  const before = tab.rows();
  expect(await home.changes({ mode: 'pull' })).toEqual({ tracksUpdated: 1, rowsPreserved: 1 });
  expect([tab.rows(), (await home.track('cat')).title]).toEqual([before, 'Lion']);
});

test('under db-wins the library keeps what it has, and blanks are still filled', async () => {
  const { home, tab } = await scene.inStep();
  await changeSetting(home.library, OWNER, 'sheet.policy', 'db-wins');
  typeIn(tab, 'cat', 'title', 'Tiger');
  typeIn(tab, 'cat', 'genre', 'Ska');
  expect(await home.changes()).toEqual({ tracksUpdated: 1, rowsUpdated: 1, conflicts: 1 });
  expect([valueIn(tab, 'cat', 'title'), (await home.track('cat')).genre]).toEqual(['Cat', 'Ska']);
});

describe('a row that is only on the Sheet', () => {
  test('adds a track if the file exists, goes if it is trashed or gone, and stays after an error', async () => {
    const { home, tab, folderId } = await scene.inStep();
    const { drive, faults } = scene.google;
    const album = drive.addFolder('Album', folderId);
    for (const id of ['live', 'trashed', 'failing']) drive.addFile(`${id}.mp3`, album, AUDIO, { id });
    drive.addFile('keyed.mp3', album, AUDIO, { id: 'keyed', resourceKey: 'key' });
    drive.trash('trashed');
    tab.appendRows([
      ['live', 'Live'],
      ['trashed'],
      ['gone'],
      ['keyed'],
      ['broken', 'Broken'],
      ['local:elsewhere'],
    ]);
    faults.inject('error-500', { on: ({ id }) => id === 'broken', times: Infinity });

    const result = await home.sync();
    expect(result).toMatchObject({
      tracksAdded: 2,
      rowsRemoved: 2,
      rowsPreserved: 2,
      problems: [{ kind: 'row-kept' }],
    });
    expect(ids(tab).slice(4)).toEqual(['live', 'keyed', 'broken', 'local:elsewhere']);
    expect(await home.track('live')).toMatchObject({ title: 'Live', location: 'Album/live.mp3' });
  });

  test('comes back with its text as text and its formulas as formulas', async () => {
    const { home, tab } = await scene.inStep();
    tab.appendRows([['gone', '=1+1']]);
    tab.type('C5', '=2+2');
    await home.sync();
    await restoreRows(home.library, OWNER, 'all');
    expect(tab.rows()[4]).toEqual(['gone', '=1+1', 4]);
  });

  test('gives its values to the track when its file came back first, but for a newer edit', async () => {
    const { home, tab, folderId } = await scene.inStep();
    tab.appendRows([row('gone', { title: 'Curated', genre: 'Old' })]);
    await home.sync();
    await home.addTracks(folderId, { gone: { title: 'TRACK 2' } });
    await home.edit('gone', { genre: 'New' });
    await home.sync();
    await restoreRows(home.library, OWNER, 'all');
    await home.sync();
    expect(
      tab
        .rows()
        .filter(([id]) => id === 'gone')
        .map(tagsIn),
    ).toEqual([['gone', 'Curated', '', '', '', '', '', 'New']]);
  });

  test('is not asked about at each background sync while it is held, but again before it goes', async () => {
    const { home, tab, folderId } = await scene.inStep();
    const { drive, requests } = scene.google;
    const poll = () => pollSheet(home.library, new AbortController().signal);
    tab.appendRows(Array.from({ length: 11 }, (_, n) => [`gone${n}`]));
    await poll();
    typeIn(tab, 'ant', 'title', 'Antelope');
    requests.clear();
    expect(await poll()).toMatchObject({ tracksUpdated: 1, rowsPreserved: 11 });
    expect(requests.count(({ id }) => id.startsWith('gone'))).toBe(0);

    drive.addFile('Back.mp3', folderId, AUDIO, { id: 'gone10' });
    tab.deleteRows(5, 5);
    expect(await poll()).toMatchObject({ tracksAdded: 1, rowsRemoved: 5 });
  });

  test('stays while its folder is out of reach', async () => {
    const { home, tab, folderId } = await scene.inStep();
    tab.appendRows([['gone']]);
    scene.google.drive.unshare(folderId);
    expect(await home.changes({ force: true })).toEqual({ rowsPreserved: 1 });
  });

  test('stays until --force if it is one of very many', async () => {
    const { home, tab, folderId } = await scene.inStep();
    tab.appendRows(Array.from({ length: 11 }, (_, n) => [`gone${n}`]));
    await home.addTracks(folderId, Object.fromEntries(Array.from({ length: 20 }, (_, n) => [`new${n}`, {}])));
    expect(await home.sync()).toMatchObject({
      rowsRemoved: 0,
      rowsPreserved: 11,
      problems: [{ kind: 'removals-held', hint: expect.stringContaining('--force') }],
    });
    expect(await home.changes({ force: true })).toEqual({ rowsRemoved: 11 });
    expect(await listRemovedRows(home.library, OWNER)).toHaveLength(11);
  });
});

test("a missing track's row is kept", async () => {
  const { home, tab } = await scene.inStep();
  scene.google.drive.trash('bee');
  await home.scan();
  await home.sync();
  expect([(await home.track('bee')).status, ids(tab)]).toEqual([
    'missing',
    ['drive_id', 'ant', 'bee', 'cat'],
  ]);
});

test('a source that was removed here does not come back from the index, and its tab is left alone', async () => {
  const { home, tab } = await scene.inStep();
  const { store } = home.library;
  const [[source], rows] = [await loadSources(store), tab.rows()];
  const removal = {
    stream: sourceStream(source.id),
    expectedVersion: 1,
    events: [{ type: 'SourceRemoved', data: source }],
  };
  await store.write((tx) => appendEvents(tx, newBatch(actorOf(OWNER)), [removal]));
  await home.addFolder('Music', { dog: { title: 'Dog' } });
  expect([await home.changes(), tab.rows()]).toEqual([{ rowsAdded: 1 }, rows]);
});

test('local folders get tabs only when asked', async () => {
  const { home } = await scene.inStep();
  const root = `${tempFolder()}/Disk`;
  await writeAudio(`${root}/one.mp3`, { tags: { title: 'One' } });
  await addSource(home.library, OWNER, root);
  await home.scan();
  await home.sync();
  expect(home.sheet.tabs()).toHaveLength(2);

  await changeSetting(home.library, OWNER, 'sheet.includeLocal', 'true');
  await home.sync();
  const { id } = (await home.tracks()).find((track) => track.title === 'One');
  typeIn(home.sheet.tab('Disk'), `local:${id}`, 'title', 'Uno');
  await home.sync();
  expect((await home.tracks()).find((track) => track.id === id).title).toBe('Uno');
});

test('an idle poll costs one request to Drive, also just after a write, and a changed Sheet is synced', async () => {
  const { home, tab } = await scene.inStep();
  const { requests } = scene.google;
  const poll = () => pollSheet(home.library, new AbortController().signal);
  await home.edit('ant', { title: 'Antelope' });
  requests.clear();
  await home.sync();
  expect(requests.count('sheets')).toBe(5);
  requests.clear();
  expect(await poll()).toBeNull();
  expect(requests.all().map(({ call }) => call)).toEqual(['files.get']);
  typeIn(tab, 'bee', 'title', 'Wasp');
  expect(await poll()).toMatchObject({ tracksUpdated: 1 });
});

test('a poll sends an edit whose own job was lost', async () => {
  const { home, tab } = await scene.inStep();
  const poll = () => pollSheet(home.library, new AbortController().signal);
  await home.edit('ant', { title: 'Antelope' });
  expect(await poll()).toMatchObject({ rowsUpdated: 1 });
  expect([valueIn(tab, 'ant', 'title'), await poll()]).toEqual(['Antelope', null]);
});
