import { jest } from '@jest/globals';
import { readClientFile } from '@ledgerline/google';
import { readValue } from '@ledgerline/store';
import { describeOnBothDatabases, startGoogleStandIn, tempFolder } from '@ledgerline/testing';
import { readConfig } from '../config/config';
import { beginLogin, finishLogin, logout } from '../google-sign-in/login';
import { openLibrary } from '../library';
import { OWNER } from '../library.fixture';
import { sharedQuotaLedger } from './google-access';

describeOnBothDatabases('access to Google', (database) => {
  let google;
  let place;
  const opened = [];
  beforeAll(async () => {
    // With this unit, a client would repeat a refusal from memory for an hour.
    google = await startGoogleStandIn({ retryBaseMs: 60_000 });
  });
  beforeEach(async () => {
    google.reset();
    place = { LEDGERLINE_DATA: tempFolder(), DATABASE_URL: await database.newUrl() };
  });
  afterEach(async () => {
    jest.restoreAllMocks();
    for (const library of opened.splice(0)) await library.close();
  });
  afterAll(() => google.close());

  /** A library of its own on the shared database, as another process would have. */
  async function start(env = {}) {
    const warnings = [];
    const log = { debug() {}, info() {}, error() {}, warn: (_, message) => warnings.push(message) };
    const library = await openLibrary(readConfig({ ...google.env, ...place, ...env }), log);
    opened.push(library);
    const askDrive = async () => (await library.google.connect()).drive.getStartPageToken();
    return { library, warnings, askDrive, needsSignIn: () => library.google.needsSignIn() };
  }
  const withoutFile = { LEDGERLINE_GOOGLE_CREDENTIALS: undefined };

  async function login({ library }) {
    const url = await beginLogin(
      library,
      OWNER,
      'http://127.0.0.1:1',
      await readClientFile(google.clientFile),
    );
    await finishLogin(library, OWNER, await google.visitConsentPage(url));
  }

  test('without credentials it says what to do, once, and contacts nobody', async () => {
    const server = await start(withoutFile);
    await expect(server.askDrive()).rejects.toMatchObject({
      message: expect.stringMatching(/not signed in/),
      hint: expect.stringMatching(/google login.*LEDGERLINE_GOOGLE_CREDENTIALS/),
    });
    expect([await server.needsSignIn(), await server.needsSignIn()]).toEqual([true, true]);
    expect(server.warnings).toEqual([expect.stringMatching(/paused.*google login/)]);
    expect(google.requests.count()).toBe(0);
  });

  test('one client is kept, and follows the logins and logouts of another process', async () => {
    const [server, command] = [await start(withoutFile), await start(withoutFile)];
    await login(command);
    const first = await server.library.google.connect();
    expect(await server.library.google.connect()).toBe(first);
    google.oauth.revokeGrants();
    await expect(server.askDrive()).rejects.toThrow(/expired/);
    expect(await server.needsSignIn()).toBe(true);

    await login(command);
    expect(await server.needsSignIn()).toBe(false);
    await server.askDrive();
    await logout(command.library, OWNER, false);
    await expect(server.askDrive()).rejects.toThrow(/not signed in/);
  });

  test("an expired grant pauses every process, until a command's call succeeds", async () => {
    const [worker, other] = [await start(), await start()];
    google.oauth.revokeGrants();
    await expect(worker.askDrive()).rejects.toThrow(/expired/);
    google.requests.clear();
    for (const process of [worker, other, worker, other]) expect(await process.needsSignIn()).toBe(true);
    expect([worker.warnings.length, other.warnings.length, google.requests.count()]).toEqual([1, 1, 0]);

    google.oauth.restoreGrant();
    await (await start()).askDrive();
    expect([await worker.needsSignIn(), await other.needsSignIn()]).toEqual([false, false]);
    await worker.askDrive();
  });

  test('a refusal concerns only the credentials that met it', async () => {
    const user = await start();
    google.oauth.revokeGrants();
    await expect(user.askDrive()).rejects.toThrow(/expired/);
    expect(await (await start(google.envFor('service_account'))).needsSignIn()).toBe(false);
  });

  test('a paused process asks again after a quarter of an hour', async () => {
    const worker = await start();
    google.oauth.revokeGrants();
    await expect(worker.askDrive()).rejects.toThrow(/expired/);
    const [now, clock] = [Date.now(), jest.spyOn(Date, 'now')];

    clock.mockReturnValue(now + 16 * 60_000);
    expect(await worker.needsSignIn()).toBe(true);
    google.oauth.restoreGrant();
    expect(await worker.needsSignIn()).toBe(true);
    clock.mockReturnValue(now + 32 * 60_000);
    expect(await worker.needsSignIn()).toBe(false);
    expect(worker.warnings).toHaveLength(1);
  });

  test('other failures pause nothing', async () => {
    const worker = await start();
    google.faults.inject('permission-denied');
    await expect(worker.askDrive()).rejects.toThrow(/denied/);
    expect(await worker.needsSignIn()).toBe(false);
  });

  test('a wrong key pauses the work and names the cause', async () => {
    await login(await start(withoutFile));
    const elsewhere = await start({ ...withoutFile, LEDGERLINE_SECRET_KEY: 'k'.repeat(32) });
    expect(await elsewhere.needsSignIn()).toBe(true);
    await expect(elsewhere.askDrive()).rejects.toThrow(/not the one in LEDGERLINE_SECRET_KEY/);
  });

  test('processes keep one count of the quotas', async () => {
    const processes = [await start(), await start()];
    for (const process of processes) await process.askDrive();
    expect(JSON.parse(await readValue(processes[0].library.store, 'google.quota.drive'))).toHaveLength(2);

    const increase = (stored) => ({ stored: String(Number(stored) + 1), result: Number(stored) });
    const seen = await Promise.all(
      [0, 1, 0, 1, 0, 1].map((index) =>
        sharedQuotaLedger(processes[index].library.store).update('count', increase),
      ),
    );
    expect(seen.sort()).toEqual([0, 1, 2, 3, 4, 5]);
  });
});
