import { readFileSync } from 'node:fs';
import { STAND_IN_SECRET, startGoogleStandIn } from '@ledgerline/testing';
import { problemDetail, startTestApi } from '../api.fixture';

let google;
let api;
beforeAll(async () => {
  google = await startGoogleStandIn();
});
beforeEach(async () => {
  google.reset();
  api = await startTestApi({ LEDGERLINE_GOOGLE_URL: google.url });
});
afterEach(async () => {
  await api.close();
  expect(api.logs.join()).not.toContain(STAND_IN_SECRET);
});
afterAll(() => google.close());

const client = () => readFileSync(google.clientFile, 'utf8');
const consent = async (json) =>
  google.visitConsentPage((await api.json('POST', '/api/google/login', { json })).url);
const finish = (address) => api.call('POST', '/api/google/login/finish', { json: { address } });
const state = async () => (await api.json('GET', '/api/google')).state;

test('a login survives a wrong paste, works once, and remembers its client', async () => {
  expect(await api.json('GET', '/api/google')).toMatchObject({ state: 'signed-out', hasClient: false });
  expect(await problemDetail(api.call('POST', '/api/google/login'), 400)).toMatch(/client/);

  const older = await consent({ client: client() });
  const address = await consent({ client: client() });
  expect(await problemDetail(finish(older), 400)).toMatch(/another sign-in/);
  const status = await (await finish(address)).text();
  expect(JSON.parse(status)).toMatchObject({ state: 'signed-in', origin: 'login', hasClient: true });
  expect(status).not.toContain(STAND_IN_SECRET);
  await problemDetail(finish(address), 409);

  google.oauth.revokeGrants();
  expect(await api.json('POST', '/api/google/check')).toMatchObject({
    message: expect.stringMatching(/7 days/),
  });
  expect(await state()).toBe('expired');
  await finish(await consent({}));
  expect(await api.json('POST', '/api/google/check')).toMatchObject({
    state: 'signed-in',
    missingScopes: [],
  });
});

test('a refused consent stores nothing', async () => {
  google.oauth.consent = 'deny';
  expect(await problemDetail(finish(await consent({ client: client() })), 403)).toMatch(/access_denied/);
  expect(await state()).toBe('signed-out');
});

test('logout keeps a sign-in that it cannot revoke, unless forced', async () => {
  await finish(await consent({ client: client() }));
  google.faults.inject('error-503', { on: ({ service }) => service === 'oauth', times: Infinity });
  expect(await api.json('POST', '/api/google/check')).toMatchObject({ state: 'unreachable' });
  expect(await problemDetail(api.call('POST', '/api/google/logout'), 503)).toMatch(/is kept/);
  expect(await state()).toBe('signed-in');
  const forced = await api.json('POST', '/api/google/logout', { json: { force: true } });
  expect([forced, await state()]).toEqual([{ removed: true, revoked: false }, 'signed-out']);
});

test('a logout can leave the Cloud project’s other sign-ins alone, and an editor is told that the Sheet waits', async () => {
  await finish(await consent({ client: client() }));
  await api.json('POST', '/api/sheet');
  await api.json('POST', '/api/sheet/share', { json: { emails: ['ada@example.com'] } });
  expect(await api.json('POST', '/api/google/logout', { json: { revoke: false } })).toEqual({
    removed: true,
    revoked: false,
  });
  expect([await state(), google.requests.count('revoke')]).toEqual(['signed-out', 0]);
  expect((await api.json('GET', '/api/attention', { as: 'editor' })).items).toMatchObject([
    { detail: expect.stringContaining('sign in to Google') },
  ]);
});

test('each way that a first login goes wrong names its remedy', async () => {
  const begin = (path) =>
    api.call('POST', '/api/google/login', { json: { client: readFileSync(path, 'utf8') } });
  expect(await problemDetail(begin(google.clientFileWithoutSecret), 400)).toMatch(/add a new secret/);
  const key = google.envFor('service_account').LEDGERLINE_GOOGLE_CREDENTIALS;
  expect(await problemDetail(begin(key), 400)).toMatch(/a service account's key/);
  google.oauth.isTestUser = false;
  expect(await problemDetail(finish(await consent({ client: client() })), 403)).toMatch(/test users/);
  Object.assign(google.oauth, { isTestUser: true, clientSecret: 'another' });
  expect(await problemDetail(finish(await consent({ client: client() })), 503)).toMatch(/add a new secret/);
});

test('a service account is stored only once Google accepts it', async () => {
  const credentials = readFileSync(google.envFor('service_account').LEDGERLINE_GOOGLE_CREDENTIALS, 'utf8');
  const put = (text) => api.call('PUT', '/api/google/credentials', { json: { credentials: text } });
  await problemDetail(put(client()), 400);
  google.faults.inject('invalid-grant');
  await problemDetail(put(credentials), 503);
  expect(await state()).toBe('signed-out');
  expect(await (await put(credentials)).json()).toMatchObject({
    state: 'signed-in',
    type: 'service_account',
    account: JSON.parse(credentials).client_email,
  });

  const { id } = google.sheets.create('Ours');
  await api.json('POST', '/api/sheet/link', { json: { address: id } });
  google.drive.trash(id);
  await api.call('POST', '/api/sheet/sync');
  const [lost] = (await api.json('GET', '/api/attention')).items;
  expect(lost.remedies.map(({ label }) => label)).toEqual(['Sync again', 'Link another Sheet']);
});
