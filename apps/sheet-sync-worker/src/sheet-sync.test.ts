import { changeSetting, openQueue, startRelay } from '@ledgerline/library';
import { sheetStatus } from '@ledgerline/sheet';
import { waitFor } from '@ledgerline/testing';
import { OWNER } from '../../../libs/library/src/library.fixture';
import { typeIn, valueIn } from '../../../libs/sheet/src/household.fixture';
import { useStandIn } from '../../../libs/sheet/src/stand-in.fixture';
import { startSheetSyncWorker } from '.';

const scene = useStandIn();

test('the worker pushes a burst in one write, takes edits by polling, and outlasts a trashed Sheet', async () => {
  const { home, tab } = await scene.inStep();
  const { library, google } = home;
  await changeSetting(library, OWNER, 'sheet.pollSeconds', '1');
  for (const id of ['ant', 'bee', 'cat']) await home.edit(id, { album: 'Zoo' });
  const queue = await openQueue(library);
  const apps = [startRelay(library, queue), await startSheetSyncWorker(library, queue)];
  try {
    await waitFor(() => valueIn(tab, 'cat', 'album') === 'Zoo', 'the edits to reach the Sheet');
    await home.edit('ant', { title: 'Antelope' });
    await waitFor(() => valueIn(tab, 'ant', 'title') === 'Antelope', 'a later edit to reach the Sheet');
    expect(google.requests.count('values.batchUpdate')).toBe(2);

    google.drive.trash(home.sheet.id);
    await waitFor(
      async () => (await sheetStatus(library.store)).error?.includes('trash'),
      'the trash to be noticed',
    );
    google.drive.restore(home.sheet.id);
    typeIn(tab, 'bee', 'title', 'Wasp');
    await waitFor(async () => (await home.track('bee')).title === 'Wasp', 'the cell to reach the library');
    await waitFor(
      async () => (await sheetStatus(library.store)).error === null,
      'the failure to be forgotten',
    );
  } finally {
    for (const app of apps) await app.close();
    await queue.close();
  }
});
