import { rm, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { scanNow } from '@ledgerline/sources';
import { describeOnBothDatabases, makeAudio, tempFolder } from '@ledgerline/testing';
import { OWNER } from '../../library/src/library.fixture';
import { cellOf, typeIn, valueIn } from './household.fixture';
import { listRemovedRows } from './removed-rows';
import { useStandIn } from './stand-in.fixture';

const scene = useStandIn();
const bytesOf = (title) => makeAudio({ tags: { title, artist: 'Ada' } });
const upload = (id, title, folderId) =>
  scene.google.drive.addFile(`${title}.mp3`, folderId, bytesOf(title), { id });
const keysOf = (tab) =>
  tab
    .rows()
    .slice(1)
    .map(([key]) => key);

/** Music holds ant, bee and cat. A person has a note on ant, and has edited its genre since the last sync. */
async function start(env = {}, note = 'loved') {
  const home = await scene.open(env);
  const [folderId, otherId] = [await home.addFolder('Music'), await home.addFolder('Other')];
  for (const id of ['ant', 'bee', 'cat']) upload(id, id.toUpperCase(), folderId);
  await home.scan();
  await home.create();
  await home.sync();
  const tab = home.sheet.tab('Music');
  tab.set('N1', [['mine'], [note]]);
  typeIn(tab, 'ant', 'genre', 'Typed');
  const { id } = await home.track('ant');
  const song = async () => (await home.tracks()).find((track) => track.id === id);
  return { home, tab, folderId, otherId, song };
}

describeOnBothDatabases('the row of a song that is uploaded again', (database) => {
  test.each(['after the old file went', 'before the old file went'])('follows it, %s', async (order) => {
    const { home, tab, folderId, song } = await start({ DATABASE_URL: await database.newUrl() });
    upload('ant2', 'ANT', folderId);
    if (order.startsWith('before')) await home.scan().then(() => home.sync());
    await home.edit('ant', { year: 1999 });
    typeIn(tab, 'ant', 'comment', 'Late');
    scene.google.drive.trash('ant');
    await home.scan();
    await home.sync();

    expect(keysOf(tab)).toEqual(['ant2', 'bee', 'cat']);
    expect(['mine', 'genre', 'year'].map((name) => valueIn(tab, 'ant2', name))).toEqual([
      'loved',
      'Typed',
      1999,
    ]);
    expect(await song()).toMatchObject({ driveId: 'ant2', genre: 'Typed', comment: 'Late', year: 1999 });
    expect([(await home.tracks()).length, await home.isAtRest()]).toEqual([3, true]);
    typeIn(tab, 'ant2', 'year', 2001);
    expect(await home.changes()).toEqual({ tracksUpdated: 1 });
    expect(await song()).toMatchObject({ year: 2001 });
  });
});

test('a row finds its song after two uploads, although the first file is back', async () => {
  const { home, tab, folderId, song } = await start();
  for (const [from, to] of [
    ['ant', 'ant2'],
    ['ant2', 'ant3'],
  ]) {
    scene.google.drive.trash(from);
    upload(to, 'ANT', folderId);
    await home.scan();
  }
  scene.google.drive.restore('ant');
  await home.scan();
  await home.sync();
  expect(keysOf(tab)).toEqual(['ant3', 'bee', 'cat', 'ant']);
  expect([valueIn(tab, 'ant3', 'mine'), valueIn(tab, 'ant', 'genre')]).toEqual(['loved', '']);
  typeIn(tab, 'ant', 'genre', 'Other');
  await home.sync();
  expect([await song(), await home.isAtRest()]).toMatchObject([{ genre: 'Typed' }, true]);
});

test.each([
  ['moves to the tab of its new source', '', [['bee', 'cat'], ['ant2']]],
  ['stays where it is if it has cells of its own', 'loved', [['ant2', 'bee', 'cat'], []]],
])('a row %s', async (_, note, keys) => {
  const { home, tab, otherId, song } = await start({}, note);
  scene.google.drive.trash('ant');
  upload('ant2', 'ANT', otherId);
  await home.scan();
  await home.sync();
  expect([keysOf(tab), keysOf(home.sheet.tab('Other'))]).toEqual(keys);
  expect(await listRemovedRows(home.library, OWNER)).toMatchObject(
    note ? [] : [{ key: 'ant', reason: 'continued' }],
  );
  expect([await song(), await home.isAtRest()]).toMatchObject([{ genre: 'Typed' }, true]);
});

test('a row follows its song to a disk and back', async () => {
  const { home, tab, folderId, song } = await start();
  const root = tempFolder();
  for (const title of ['ANT', 'DOG']) await writeFile(join(root, `${title}.mp3`), bytesOf(title));
  scene.google.drive.trash('ant');
  await home.scan();
  await scanNow(home.library, OWNER, [root]);
  await home.sync();
  expect([keysOf(tab)[0], await home.isAtRest()]).toEqual([`local:${(await song()).id}`, true]);

  await rm(join(root, 'ANT.mp3'));
  upload('ant2', 'ANT', folderId);
  await home.scan();
  await home.sync();
  expect([keysOf(tab), valueIn(tab, 'ant2', 'mine')]).toEqual([['ant2', 'bee', 'cat'], 'loved']);
});

test.each([
  ['a sort', (tab) => tab.sortRows('A', { descending: true })],
  ['a moved column', (tab) => tab.moveColumn('A', 'C')],
  ['a new row', (tab) => tab.insertRows(2)],
  ['an edit', (tab) => tab.type(cellOf(tab, 'ant', 'year'), 2001)],
])('new keys reach their own rows despite %s during the write', async (_, act) => {
  const { home, tab, folderId } = await start();
  for (const id of ['ant', 'cat']) {
    scene.google.drive.trash(id);
    upload(`${id}2`, id.toUpperCase(), folderId);
  }
  await home.scan();
  scene.justBefore('values.batchUpdate', () => act(tab));
  await home.sync();
  expect(['ant2', 'bee', 'cat2'].map((key) => valueIn(tab, key, 'title'))).toEqual(['ANT', 'BEE', 'CAT']);
  expect([valueIn(tab, 'ant2', 'mine'), tab.rows().filter((cells) => cells.length > 0).length]).toEqual([
    'loved',
    4,
  ]);
  expect((await home.tracks()).map(({ title }) => title).sort()).toEqual(['ANT', 'BEE', 'CAT']);
  expect(await home.isAtRest()).toBe(true);
});
