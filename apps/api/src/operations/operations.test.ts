import { gunzipSync } from 'node:zlib';
import { readConfig, startRelay } from '@ledgerline/library';
import { writeValue } from '@ledgerline/store';
import { describeWith, startRedis, tempFolder, waitFor } from '@ledgerline/testing';
import { diagnose } from '@ledgerline/upkeep';
import { problemDetail, startTestApi } from '../api.fixture';

let api;
beforeAll(async () => (api = await startTestApi()));
afterAll(() => api.close());

const metrics = async (from = api) => (await from.call('GET', '/metrics')).text();

test('metrics tell the lag of the relay, the depth of the queues and the use of the quota', async () => {
  await api.addTrack('a.mp3');
  const draws = JSON.stringify([
    [Date.now() + 60_000, 7],
    [1, 100],
  ]);
  await api.library.store.write((tx) => writeValue(tx, 'google.quota.sheets-reads', draws));
  const before = await metrics();
  expect(before).toContain('ledgerline_relay_lag_events 2\n');
  expect(before).toContain('ledgerline_google_quota_used{quota="sheetsReads"} 7\n');

  const relay = startRelay(api.library, api.queue);
  await waitFor(async () => (await metrics()).includes('ledgerline_relay_lag_events 0\n'), 'the relay');
  await relay.close();
  // The catch-up job, and one batch of events.
  expect(await metrics()).toContain('ledgerline_queue_jobs{queue="sheet-sync",state="waiting"} 2\n');
  expect(await metrics()).toMatch(
    /^ledgerline_http_request_seconds_count\{method="GET",route="\/metrics",status="200"\} \d/m,
  );
});

test('a request gets an id of its own unless it brings a usable one, and its address is not logged', async () => {
  const idOf = async (id) =>
    (await api.call('GET', '/api/tracks/hush?q=hush', { headers: { 'X-Request-Id': id } })).headers.get(
      'X-Request-Id',
    );
  expect(await idOf('proxy-1')).toBe('proxy-1');
  expect(await idOf('two words')).toMatch(/^[0-9a-f]{20}$/);
  await waitFor(() => api.logs.some((line) => line.includes('"requestIds":["proxy-1"]')), 'the log');
  expect(api.logs.join()).not.toContain('hush');
});

test('a backup is made, listed and downloaded, and no other file is', async () => {
  const { name } = await api.json('POST', '/api/backups');
  expect((await api.json('GET', '/api/backups')).items).toMatchObject([{ name }]);
  const bytes = await (await api.call('GET', `/api/backups/${name}`)).arrayBuffer();
  expect(gunzipSync(bytes).toString()).toContain('"table":"events"');
  await problemDetail(api.call('GET', '/api/backups/..%2Flibrary.db'), 404);
});

test.each([
  [{ DATABASE_URL: `file:${tempFolder()}/absent/library.db` }, 'Database', /Check DATABASE_URL/],
  [{ LEDGERLINE_FFMPEG: `${tempFolder()}/absent` }, 'ffmpeg', /Point it at ffmpeg/],
  [{ LEDGERLINE_GOOGLE_CREDENTIALS: `${tempFolder()}/absent.json` }, 'Google', /Check its path/],
  [{ LEDGERLINE_DATA: '/dev/null/data' }, 'Disk', /set LEDGERLINE_DATA/],
])('the doctor says how to mend fault %#', async (env, name, mend) => {
  const checks = await diagnose(readConfig({ LEDGERLINE_DATA: tempFolder(), ...env }));
  expect(checks).toContainEqual({ name, state: 'failed', message: expect.stringMatching(mend) });
});

describeWith('redis', 'when Redis goes down', () => {
  test('the server stays ready, and readiness, metrics and the doctor say so', async () => {
    const redis = await startRedis();
    const apart = await startTestApi({ REDIS_URL: redis.url });
    const failed = async () =>
      (await apart.json('POST', '/api/doctor')).items.filter(({ state }) => state === 'failed');
    expect(await apart.json('GET', '/readyz', { as: null })).toEqual({ status: 'ready' });
    expect(await failed()).toEqual([]);
    await redis.stop();
    expect(await apart.json('GET', '/readyz', { as: null })).toEqual({ status: 'degraded' });
    expect(await metrics(apart)).toContain('ledgerline_queue_up 0\n');
    expect(await failed()).toMatchObject([
      { name: 'Redis', message: expect.stringContaining('Check REDIS_URL') },
    ]);
    await apart.close();
  });
});
