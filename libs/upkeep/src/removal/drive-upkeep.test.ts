import { driveSourceId, driveTrackId } from '@ledgerline/domain';
import { readClientFile } from '@ledgerline/google';
import { beginLogin, finishLogin } from '@ledgerline/library';
import { addSource } from '@ledgerline/sources';
import { drivesInUse, loadSources, verifyReadModels } from '@ledgerline/store';
import { OWNER } from '../../../library/src/library.fixture';
import { valueIn } from '../../../sheet/src/household.fixture';
import { useStandIn } from '../../../sheet/src/stand-in.fixture';
import { listTrash, restoreTrack, trashTrack } from '../file-changes/trash';
import { prune, removeSource } from './forget';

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

test('a removed Drive source stays away, keeps its tab, and gets its edits back from it when added again', async () => {
  const { home, tab, folderId } = await scene.inStep();
  const { store } = home.library;
  await home.scan();
  await home.edit('ant', { title: 'Edited' });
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
  expect([(await home.track('ant')).title, tab.rows()]).toEqual(['Edited', rows]);
  expect(await verifyReadModels(store)).toMatchObject({ ok: true });
});
