import { driveTrackId } from '@ledgerline/domain';
import { editKeywords, editTrack } from '@ledgerline/library';
import { addSource, scanNow } from '@ledgerline/sources';
import { tempFolder, writeAudio } from '@ledgerline/testing';
import { OWNER } from '../../library/src/library.fixture';
import { listConflicts } from './conflicts';
import { cellOf, typeIn, valueIn } from './household.fixture';
import { readState } from './sheet-state';
import { useStandIn } from './stand-in.fixture';
import { pollSheet, syncSheetInBackground } from './sync-sheet';

const scene = useStandIn();
const signal = new AbortController().signal;
const idOf = (n) => `file${String(n).padStart(3, '0')}`;
const [FIRST, SECOND, LAST] = [0, 1, 199].map(idOf);
const inBackground = (home) => syncSheetInBackground(home.library, signal);
const reverse = (tab) => tab.sortRows('A', { descending: true });
const wholeReadings = () =>
  scene.google.requests.count(({ query }) => query.getAll('ranges').includes("'Music'"));

/** 200 rows in step, with a column of a person's own. */
async function largeSheet(prepare?) {
  const home = await scene.open();
  const tracks = Array.from({ length: 200 }, (_, n) => [
    idOf(n),
    { title: `Song ${idOf(n)}`, artist: 'Ada', year: 1999 },
  ]);
  await home.addFolder('Music', Object.fromEntries(tracks));
  await home.create();
  await home.sync();
  const tab = home.sheet.tab('Music');
  tab.set('N1', [['mine']]);
  typeIn(tab, LAST, 'mine', 'loved');
  prepare?.(tab);
  await home.sync();
  await home.edit(FIRST, { title: 'Edited' });
  scene.google.requests.clear();
  return { home, tab };
}

test('an edit reaches its cell without a reading of the tab, or a journal that holds it', async () => {
  const { home, tab } = await largeSheet();
  let journal;
  scene.justBefore('values.batchUpdate', async () => {
    journal = JSON.stringify(await readState(home.library.store, 'sheet.writes'));
  });
  typeIn(tab, SECOND, 'artist', 'Typed');
  expect(await inBackground(home)).toMatchObject({ rowsUpdated: 1, tracksUpdated: 0 });
  await home.edit(LAST, { year: null, genre: 'Ska' });
  await inBackground(home);
  expect([valueIn(tab, FIRST, 'title'), valueIn(tab, LAST, 'year'), valueIn(tab, LAST, 'genre')]).toEqual([
    'Edited',
    '',
    'Ska',
  ]);
  expect([wholeReadings(), journal.match(/Song file\d+/g)]).toEqual([0, [`Song ${FIRST}`]]);

  expect(await pollSheet(home.library, signal)).toMatchObject({ rowsUpdated: 0, tracksUpdated: 1 });
});

test('a sync that a person asks for reads the tab once, and takes its edits', async () => {
  const { home, tab } = await largeSheet();
  typeIn(tab, SECOND, 'artist', 'Typed');
  expect([await home.changes(), wholeReadings()]).toEqual([{ rowsUpdated: 1, tracksUpdated: 1 }, 1]);
});

test('a row that is not as it was synced gets the whole merge', async () => {
  const { home, tab } = await largeSheet();
  typeIn(tab, FIRST, 'title', 'Typed');
  await inBackground(home);
  expect(await listConflicts(home.library, OWNER)).toMatchObject([{ sheetValue: 'Typed' }]);
});

test('a slip is held, and its cells are left, although the library has edited one of their tracks', async () => {
  const { home, tab } = await largeSheet();
  const titles = () => tab.rows().map((cells) => [cells[1]]);
  tab.set('B2', titles().slice(1).reverse());
  const slipped = titles();
  expect(await inBackground(home)).toMatchObject({ held: 1, tracksUpdated: 0 });
  await home.edit(SECOND, { title: 'Edited too' });
  expect([(await inBackground(home)).held, titles()]).toEqual([1, slipped]);
});

test.each([
  ['a synced cell', reverse],
  ['a cell that no sync has taken', reverse, (tab) => typeIn(tab, LAST, 'title', 'Typed')],
  ['a formula in another column', (tab) => (reverse(tab), tab.moveColumn('F', 'B'))],
  ["a person's own cell", (tab) => (reverse(tab), tab.moveColumn('N', 'B'))],
  ["another row's id", (tab) => (reverse(tab), tab.moveColumn('A', 'B'))],
  ['a row of notes', (tab) => tab.sortRows('C')],
  ['the header', (tab) => tab.insertRows(1)],
])('%s that the write hits is put back, even after a crash', async (_, move, type = undefined) => {
  const { home, tab } = await largeSheet((made) => {
    typeIn(made, LAST, 'year', '=1998+1');
    made.appendRows([['', '', 'A note']]);
  });
  type?.(tab);
  let expected;
  const crash = new AbortController();
  scene.justBefore('values.batchUpdate', () => {
    move(tab);
    const [row, column] = cellOf(tab, FIRST, 'title');
    expected = tab.rows('FORMULA');
    expected[row - 1][column - 1] = 'Edited';
    crash.abort();
  });
  await expect(syncSheetInBackground(home.library, crash.signal)).rejects.toThrow();
  expect([wholeReadings(), valueIn(tab, FIRST, 'drive_id')]).toEqual([0, FIRST]);
  await home.sync();
  expect(tab.rows('FORMULA')).toEqual(expected);
  expect((await home.track(LAST)).title).toBe(type ? 'Typed' : `Song ${LAST}`);
});

test('what the Sheet cannot show costs no request', async () => {
  const { home, tab } = await scene.inStep();
  const root = `${tempFolder()}/Disk`;
  await writeAudio(`${root}/one.mp3`, { tags: { title: 'One' } });
  await addSource(home.library, OWNER, root);
  await scanNow(home.library, OWNER, [root]);
  const { id } = (await home.tracks()).find((track) => track.title === 'One');
  await editTrack(home.library, OWNER, id, { title: 'Uno' });
  await home.edit('ant', { composer: 'Bach' });
  await editKeywords(home.library, OWNER, [driveTrackId('ant')], { add: ['zoo'] });
  scene.google.requests.clear();
  expect([await inBackground(home), scene.google.requests.all()]).toEqual([null, []]);

  await home.edit('ant', { albumArtist: 'Ada' });
  await inBackground(home);
  expect(valueIn(tab, 'ant', 'album_artist')).toBe('Ada');
});
