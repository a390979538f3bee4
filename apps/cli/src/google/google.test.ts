import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import {
  makeAudio,
  PROJECT_FOLDER,
  runLedgerline,
  STAND_IN_SECRET,
  startGoogleStandIn,
  startLedgerline,
  tempFolder,
  waitFor,
} from '@ledgerline/testing';

const CONSENT_LINK = /^http\S+\/auth\?\S+(?=\n)/m;

let google;
let env;
let printed;
beforeAll(async () => {
  google = await startGoogleStandIn({ retryBaseMs: 10 });
});
beforeEach(() => {
  google.reset();
  env = {
    ...google.env,
    LEDGERLINE_GOOGLE_CREDENTIALS: undefined,
    LEDGERLINE_DATA: tempFolder(),
    LEDGERLINE_DEBUG: '1',
  };
  printed = '';
});
afterEach(() => {
  const data = env.LEDGERLINE_DATA;
  const stored = readdirSync(data).map((name) => readFileSync(join(data, name), 'latin1'));
  for (const text of [printed, ...stored]) {
    expect([STAND_IN_SECRET, 'PRIVATE KEY'].filter((secret) => text.includes(secret))).toEqual([]);
  }
});
afterAll(() => google.close());

async function run(args, options) {
  const result = await runLedgerline(args, env, options);
  printed += result.stdout + result.stderr;
  return result;
}

async function loginInBrowser(...flags) {
  const login = startLedgerline(['google', 'login', '--json', ...flags], env);
  const address = await google.visitConsentPage((await login.printed(CONSENT_LINK))[0]);
  expect((await fetch(new URL('/favicon.ico', address))).status).toBe(400);
  const page = await (await fetch(address)).text();
  const code = await login.exited();
  printed += login.stdout + login.stderr + page;
  return { code, page, stdout: login.stdout };
}

test('a pasted address signs in, and logout revokes the grant', async () => {
  const args = [join(PROJECT_FOLDER, 'bin', 'ledgerline'), 'google', 'login', '--client', google.clientFile];
  const login = spawn(process.execPath, args, { env, timeout: 60_000 });
  for (const output of [login.stdout, login.stderr]) output.on('data', (text) => (printed += text));
  const [link] = await waitFor(() => CONSENT_LINK.exec(printed), 'the link');
  login.stdin.write(`\n ${await google.visitConsentPage(link)}\r\n`);
  expect((await once(login, 'close'))[0]).toBe(0);
  expect(printed).toContain('Signed in to Google');

  expect((await run(['google', 'logout', '--json'])).json()).toEqual({ removed: true, revoked: true });
  expect(google.requests.all(({ call }) => call === 'revoke')).toMatchObject([{ status: 200 }]);
  expect(await run(['google', 'status'])).toMatchObject({
    code: 0,
    stdout: expect.stringMatching(/not signed in/),
  });
});

test('a refused consent, or a wrong paste from a script, ends the login with exit 1', async () => {
  google.oauth.consent = 'deny';
  expect(await loginInBrowser('--client', google.clientFile)).toMatchObject({
    code: 1,
    page: expect.stringMatching(/access_denied/),
  });
  const pasted = await run(['google', 'login', '--client', google.clientFile], { input: 'nonsense\n' });
  expect(pasted).toMatchObject({ code: 1, stderr: expect.stringMatching(/holds no sign-in code/) });
});

test('a service account is stored, and names the address to share with', async () => {
  const file = google.envFor('service_account').LEDGERLINE_GOOGLE_CREDENTIALS;
  const { stdout } = await run(['google', 'login', '--service-account', file]);
  expect(stdout).toContain(`with ${JSON.parse(readFileSync(file, 'utf8')).client_email}`);
});

test('a server pauses when the grant expires, and catches up after a new login', async () => {
  const folder = google.drive.addFolder('Music');
  google.drive.addFile('1.mp3', folder, makeAudio({ tags: { title: 'First' } }));
  const login = await loginInBrowser('--client', google.clientFile);
  expect(JSON.parse(login.stdout)).toMatchObject({ state: 'signed-in', missingScopes: [] });
  await run(['source', 'add', `drive:${folder}`]);
  await run(['scan']);
  const { spreadsheetId } = (await run(['sheet', 'create', '--json'])).json();
  await run(['sheet', 'sync']);
  await run(['config', 'set', 'drive.pollSeconds', '1']);
  await run(['config', 'set', 'sheet.pollSeconds', '1']);
  const titles = () =>
    google.sheets
      .get(spreadsheetId)
      .tab('Music')
      .rows()
      .slice(1)
      .map((row) => row[1]);

  const server = startLedgerline(['serve', '--port', '0'], env);
  try {
    await server.url();
    await waitFor(() => google.requests.count(({ call }) => call.startsWith('changes')) > 2, 'some polls');
    google.oauth.revokeGrants();
    await server.printed(/is paused.*google login/);
    const [track] = (await run(['find', '--json'])).json();
    await run(['edit', track.id, 'title=Edited meanwhile']);
    expect(await run(['google', 'status'])).toMatchObject({
      code: 1,
      stderr: expect.stringMatching(/expired/),
    });

    expect((await loginInBrowser()).code).toBe(0);
    await waitFor(() => titles().includes('Edited meanwhile'), 'the edit to reach the Sheet');
    google.drive.addFile('2.mp3', folder, makeAudio({ seed: 2, tags: { title: 'Second' } }));
    await waitFor(() => titles().includes('Second'), 'a new file to reach the Sheet');
    expect(server.stderr.match(/is paused/g)).toHaveLength(1);
  } finally {
    await server.stop();
    printed += server.stdout + server.stderr;
  }
});
