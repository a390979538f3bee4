import { cpSync } from 'node:fs';
import { driveSourceId, driveTrackId } from '@ledgerline/domain';
import { readClientFile } from '@ledgerline/google';
import { beginLogin, changeSetting, finishLogin, rateTracks } from '@ledgerline/library';
import { addSource, listSources, moveSource } from '@ledgerline/sources';
import { drivesInUse, loadSources, loadTracks, verifyReadModels } from '@ledgerline/store';
import { makeAudio, tempFolder, writeAudio } from '@ledgerline/testing';
import { OWNER } from '../../../library/src/library.fixture';
import { typeIn, valueIn } from '../../../sheet/src/household.fixture';
import { useStandIn } from '../../../sheet/src/stand-in.fixture';
import { listTrash, restoreTrack, trashTrack } from '../file-changes/trash';
import { removeSource } from './forget';
import { prune } from './prune';

const scene = useStandIn();
const ANT = driveTrackId('ant');

test("Drive's trash needs the wider grant, which a login can ask for", async () => {
  const { google } = scene;
  const home = await scene.open({ LEDGERLINE_GOOGLE_CREDENTIALS: '' });
  const logIn = async (allowTrash) => {
    const url = await beginLogin(
      home.library,
      OWNER,
      'http://127.0.0.1:1',
      await readClientFile(google.clientFile),
      allowTrash,
    );
    await finishLogin(home.library, OWNER, await google.visitConsentPage(url));
  };
  const folderId = await home.addFolder('Music', { ant: { title: 'Ant' }, bee: {} });
  const state = async () => [google.drive.item('ant').explicitlyTrashed, (await home.track('ant')).status];

  await logIn(false);
  await expect(trashTrack(home.library, OWNER, ANT)).rejects.toMatchObject({
    hint: expect.stringContaining('google login --allow-trash'),
  });
  expect(await state()).toEqual([false, 'present']);

  await logIn(true);
  await trashTrack(home.library, OWNER, ANT);
  await home.scan();
  expect([await state(), await listTrash(home.library, OWNER)]).toMatchObject([
    [true, 'missing'],
    [{ id: ANT, restorable: null }],
  ]);

  google.drive.trash(folderId);
  await expect(restoreTrack(home.library, OWNER, ANT)).rejects.toThrow('Restore the folder');
  google.drive.restore(folderId);
  await restoreTrack(home.library, OWNER, ANT);
  expect(await state()).toEqual([false, 'present']);

  const bytes = makeAudio({ tags: { title: 'Ant' }, seed: 1 });
  google.drive.replaceContent('ant', bytes);
  await home.scan();
  await trashTrack(home.library, OWNER, ANT);
  const upload = google.drive.addFile('again.mp3', folderId, bytes);
  await home.scan();
  const fileOfSong = async () => (await loadTracks(home.library.store, [ANT])).get(ANT).place.driveId;
  expect([await fileOfSong(), await listTrash(home.library, OWNER)]).toMatchObject([
    upload,
    [{ id: ANT, restorable: null }],
  ]);
  await restoreTrack(home.library, OWNER, ANT);
  await expect(restoreTrack(home.library, OWNER, ANT)).rejects.toThrow('not in the trash');
  await home.scan();
  expect(google.drive.item('ant').explicitlyTrashed).toBe(false);
  expect([await fileOfSong(), await listTrash(home.library, OWNER)]).toEqual([upload, []]);
});

test("a pruned track's row is kept, adds no track, and gives its values back when the file returns", async () => {
  const { drive } = scene.google;
  const { home, tab, folderId } = await scene.inStep();
  drive.move('ant', 'root');
  drive.trash('bee');
  await home.scan();
  await home.sync();
  const rows = tab.rows();

  expect(await prune(home.library, OWNER)).toMatchObject({ forgotten: 2 });
  expect([await home.changes(), tab.rows(), (await home.tracks()).length]).toEqual([
    { rowsPreserved: 2 },
    rows,
    1,
  ]);
  expect(await home.changes({ force: true })).toEqual({ rowsPreserved: 1, rowsRemoved: 1 });

  drive.move('ant', folderId);
  await home.scan();
  await home.sync();
  expect([(await home.track('ant')).title, valueIn(tab, 'ant', 'title')]).toEqual(['Ant', 'Ant']);
});

test('a removed Drive source stays away, keeps its tab, and has its edits and ratings when added again', async () => {
  const { home, tab, folderId } = await scene.inStep();
  const { store } = home.library;
  await home.scan();
  await home.edit('ant', { title: 'Edited' });
  await rateTracks(home.library, OWNER, [ANT], 4);
  await home.sync();
  const rows = tab.rows();

  await removeSource(home.library, OWNER, driveSourceId(folderId));
  expect([await home.changes(), await loadSources(store), await drivesInUse(store), tab.rows()]).toEqual([
    {},
    [],
    [],
    rows,
  ]);

  await addSource(home.library, OWNER, `drive:${folderId}`);
  await home.sync();
  await home.scan();
  await home.sync();
  expect([await home.track('ant'), tab.rows()]).toEqual([
    expect.objectContaining({ title: 'Edited', rating: 4 }),
    rows,
  ]);
  expect(await verifyReadModels(store)).toMatchObject({ ok: true });
});

test('a Drive folder inside or around another source is explained, at adding and afterwards', async () => {
  const { drive } = scene.google;
  const home = await scene.open();
  const outer = drive.addFolder('Family');
  const inner = drive.addFolder('Kids', drive.addFolder('Between', outer));
  await addSource(home.library, OWNER, `drive:${inner}`);
  expect((await addSource(home.library, OWNER, `drive:${outer}`)).notes).toEqual([
    { message: expect.stringContaining('"Kids" lies inside it') },
  ]);
  await home.scan();
  expect(await listSources(home.library.store, null)).toMatchObject([
    { note: expect.stringContaining('"Kids" lies inside it') },
    { note: expect.stringContaining('It lies inside "Family"') },
  ]);
});

test('a local folder keeps its tab when it is moved or added again, and on a second installation', async () => {
  const [root, copy] = [`${tempFolder()}/Disk`, `${tempFolder()}/Copy`];
  await writeAudio(`${root}/one.mp3`, { tags: { title: 'One' } });
  cpSync(root, copy, { recursive: true });
  const [home, second] = [await scene.open(), await scene.open()];
  for (const { library } of [home, second]) await changeSetting(library, OWNER, 'sheet.includeLocal', 'true');
  const settle = async (one) => [await one.sync(), await one.scan(), await one.sync()];
  const { source } = await addSource(home.library, OWNER, root);
  await home.create();
  await settle(home);
  const [{ id }] = await home.tracks();
  const tab = home.sheet.tab('Disk');
  typeIn(tab, `local:${id}`, 'title', 'Uno');
  const sheet = () => home.sheet.tabs().map((one) => [one.title, one.rows()]);
  const before = sheet();

  await moveSource(home.library, OWNER, source.id, copy);
  await settle(home);
  await removeSource(home.library, OWNER, source.id);
  await addSource(home.library, OWNER, copy);
  await settle(home);
  await second.link(home.sheet);
  await addSource(second.library, OWNER, copy);
  await settle(second);
  expect([await home.tracks(), await second.tracks()]).toMatchObject([
    [{ id, title: 'Uno' }],
    [{ id, title: 'Uno' }],
  ]);
  expect(sheet()).toEqual(before);
});
