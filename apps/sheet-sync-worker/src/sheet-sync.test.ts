import { newBatch } from '@ledgerline/domain';
import { changeSetting, openQueue, relayCheckpoint, startRelay } from '@ledgerline/library';
import { pollSheet, sheetStatus } from '@ledgerline/sheet';
import { putEpisodes, putStations } from '@ledgerline/sources';
import { lastPosition } from '@ledgerline/store';
import { describeWith, startRedis, waitFor } from '@ledgerline/testing';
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

test('podcast episodes and stations start no sync', () => ignoresEpisodes({}));

describeWith('redis', 'on BullMQ', () => {
  let redis;
  beforeAll(async () => void (redis = await startRedis()));
  afterAll(() => redis.stop());

  test('podcast episodes and stations start no sync', () => ignoresEpisodes({ REDIS_URL: redis.url }));

  test('an edit whose batch an emptied Redis lost still reaches the Sheet', async () => {
    const { home, tab } = await scene.inStep({ REDIS_URL: redis.url });
    const { library } = home;
    await changeSetting(library, OWNER, 'sheet.pollSeconds', '86400');
    const queue = await openQueue(library);
    const apps = [startRelay(library, queue)];
    try {
      await home.edit('ant', { title: 'Antelope' });
      await relayed(library);
      await redis.flush();
      apps.push(await startSheetSyncWorker(library, queue));
      await waitFor(() => valueIn(tab, 'ant', 'title') === 'Antelope', 'the edit to reach the Sheet');
    } finally {
      for (const app of apps) await app.close();
      await queue.close();
    }
  });
});

function relayed({ store }) {
  return waitFor(async () => (await relayCheckpoint(store)) === (await lastPosition(store)), 'the relay');
}

async function ignoresEpisodes(env) {
  const { library, google } = (await scene.inStep(env)).home;
  await changeSetting(library, OWNER, 'sheet.pollSeconds', '86400');
  const queue = await openQueue(library);
  const jobs = () => queue.list({ queue: 'sheet-sync', limit: 100 });
  const apps = [startRelay(library, queue)];
  try {
    await relayed(library);
    apps.push(await startSheetSyncWorker(library, queue));
    const before = await waitFor(async () => {
      const all = await jobs();
      return all.every(({ state }) => state === 'done') && all;
    }, 'the first sync');
    google.requests.clear();

    const feedUrl = 'http://localhost/feed';
    const episodes = Array.from({ length: 600 }, (_, number) => ({
      feedUrl,
      url: `http://localhost/${number}.mp3`,
    }));
    await library.store.write(async (tx) => {
      expect((await putEpisodes(tx, newBatch('scanner'), episodes)).added).toBe(600);
      await putStations(tx, newBatch('scanner'), [{ url: 'http://localhost/radio' }]);
    });
    await relayed(library);
    expect([await jobs(), google.requests.all()]).toEqual([before, []]);
    expect(await pollSheet(library, new AbortController().signal)).toBeNull();
  } finally {
    for (const app of apps) await app.close();
    await queue.close();
  }
}
