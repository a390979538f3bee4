import { createHmac } from 'node:crypto';
import { mkdir } from 'node:fs/promises';
import { join } from 'node:path';
import { createWebhookSecret } from '@ledgerline/library';
import { tempFolder } from '@ledgerline/testing';
import { OWNER } from '../../../../libs/library/src/library.fixture';
import { keepChannelsOpen, saveCursor } from '../../../../libs/sources/src/drive/drive-feeds';
import { problemDetail, startTestApi } from '../api.fixture';

let api;
let secret;
beforeAll(async () => {
  api = await startTestApi();
  await createSecret('another');
  ({ secret } = await createSecret('downloader'));
});
afterAll(() => api.close());

const createSecret = (name) => api.json('POST', '/api/webhooks/secrets', { json: { name } });
const rescan = (options) => api.call('POST', '/api/webhooks/rescan', options);
const bearing = (text) => ({ as: null, headers: { Authorization: `Bearer ${text}` } });
const now = () => Math.floor(Date.now() / 1000);

function signed(key, body, timestamp = now()) {
  const signature = createHmac('sha256', key).update(`${timestamp}.${body}`).digest('hex');
  const headers = {
    'X-Ledgerline-Timestamp': String(timestamp),
    'X-Ledgerline-Signature': `sha256=${signature}`,
  };
  return { as: null, body, headers };
}

test('a burst from a user, a secret and a signature becomes one scan', async () => {
  await mkdir(join(api.root, 'né'));
  const responses = await Promise.all([
    rescan({ as: 'editor', json: { sourceId: api.sourceId } }),
    rescan(bearing(secret)),
    rescan(signed(secret, ` {"paths":  ${JSON.stringify([join(api.root, 'né')])}}\n`)),
    rescan(signed(secret, '', now() - 200)),
  ]);
  expect(responses.map((response) => response.status)).toEqual([202, 202, 202, 202]);
  const ids = new Set(await Promise.all(responses.map(async (response) => (await response.json()).jobId)));
  expect(ids.size).toBe(1);
  expect(await api.json('GET', `/api/scans/${[...ids][0]}`, { as: 'editor' })).toMatchObject({
    state: 'waiting',
  });
});

test.each([
  ['another secret', () => signed('wrong', '{}'), /matches no/],
  ['another body', () => ({ ...signed(secret, '{}'), body: '{ }' }), /matches no/],
  ['an old timestamp', () => signed(secret, '{}', now() - 400), /within 300/],
  ['a future timestamp', () => signed(secret, '{}', now() + 900), /within 300/],
  ['a timestamp that is no number', () => signed(secret, '{}', 'now'), /timestamp/],
  ['too few digits', () => ({ as: null, headers: { 'X-Ledgerline-Signature': 'sha256=ab' } }), /64/],
])('refuses a signature with %s', async (_, options, cause) => {
  expect(await problemDetail(rescan(options()), 401)).toMatch(cause);
});

test('a signature cannot be given a fresh timestamp', async () => {
  const options = signed(secret, '{}', now() - 100);
  options.headers['X-Ledgerline-Timestamp'] = String(now());
  await problemDetail(rescan(options), 401);
});

test('a secret sealed under another key is logged, and still works as a bearer token', async () => {
  const config = { ...api.library.config, secretKey: 'k'.repeat(32) };
  const foreign = await createWebhookSecret({ ...api.library, config }, OWNER, 'foreign');
  await problemDetail(rescan(signed(foreign.secret, '{}')), 401);
  expect(api.logs.join('\n')).toMatch(/foreign.*LEDGERLINE_SECRET_KEY/);
  expect((await rescan(bearing(foreign.secret))).status).toBe(202);
});

test("only an admin's token may pass allowEmpty", async () => {
  const json = { allowEmpty: true };
  await problemDetail(rescan({ as: 'editor', json }), 403);
  await problemDetail(rescan({ ...bearing(secret), json }), 403);
  await problemDetail(rescan(signed(secret, JSON.stringify(json))), 403);
  expect((await rescan({ json })).status).toBe(202);
});

test('refuses paths outside every source, unknown sources and misspelt fields', async () => {
  const refused = (json, status) => problemDetail(rescan({ ...bearing(secret), json }), status);
  await refused({ paths: [tempFolder()] }, 400);
  await refused({ paths: [`${api.root}/../elsewhere`] }, 400);
  await refused({ paths: [`${api.root}/a\0b`] }, 400);
  await refused({ paths: api.root }, 400);
  await refused({ path: api.root }, 400);
  await refused({ sourceId: 'nothing' }, 404);
  expect((await api.json('GET', '/api/sources')).items).toHaveLength(1);
});

test('a revoked secret works neither way, and none is ever listed', async () => {
  const { secret: text, ...listed } = await createSecret('Brief');
  await problemDetail(api.call('POST', '/api/webhooks/secrets', { json: { name: 'brief' } }), 409);
  expect((await api.json('GET', '/api/webhooks/secrets')).items).toContainEqual(listed);
  expect((await api.call('DELETE', `/api/webhooks/secrets/${listed.id}`)).status).toBe(204);
  await problemDetail(rescan(bearing(text)), 401);
  await problemDetail(rescan(signed(text, '{}')), 401);
});

test("a notification with Drive's empty body prompts a poll, if its channel and token are right", async () => {
  let channel;
  const watchChanges = async (request) => ({ ...(channel = request), resourceId: 'resource' });
  await api.json('PUT', '/api/config/server.publicUrl', { json: { value: 'https://127.0.0.1' } });
  await api.library.store.write((tx) => saveCursor(tx, null, '1'));
  await keepChannelsOpen(api.library, { watchChanges }, [null], new AbortController().signal);
  const notify = (id, token) =>
    api.call('POST', '/api/webhooks/drive', {
      as: null,
      headers: { 'Content-Type': 'application/json', 'X-Goog-Channel-ID': id, 'X-Goog-Channel-Token': token },
    });
  const isPollDue = async () =>
    (await api.queue.list({ limit: 10 })).some(({ name }) => name === 'scan.poll-drive');

  await problemDetail(notify(channel.id, 'wrong'), 403);
  await problemDetail(notify('unknown', channel.token), 403);
  expect(await isPollDue()).toBe(false);
  expect((await notify(channel.id, channel.token)).status).toBe(204);
  expect(await isPollDue()).toBe(true);
});
