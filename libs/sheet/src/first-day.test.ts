import { jest } from '@jest/globals';
import { driveTrackId, headlineOf } from '@ledgerline/domain';
import { trackHistory } from '@ledgerline/library';
import { STAND_IN_ADDRESS, standInServiceAccount } from '@ledgerline/testing';
import { OWNER } from '../../library/src/library.fixture';
import { typeIn } from './household.fixture';
import { sheetStatus } from './link-sheet';
import { selfTestSheet } from './self-test';
import { shareSheet, unshareSheet } from './share-sheet';
import { useStandIn } from './stand-in.fixture';
import { pollSheet } from './sync-sheet';

const scene = useStandIn();
const MINUTE = 60_000;
const ADA = { emailAddress: 'ada@example.com', me: false };

const lastEdit = async (home, id) =>
  (await trackHistory(home.library, OWNER, driveTrackId(id))).findLast(
    ({ type }) => type === 'MetadataEdited',
  );

test('while Drive lags, the Sheet is read on after each sign of life, and then left alone', async () => {
  const { home, tab } = await scene.inStep();
  const { drive, requests } = scene.google;
  jest.useFakeTimers({
    advanceTimers: true,
    doNotFake: [
      'setTimeout',
      'clearTimeout',
      'setInterval',
      'clearInterval',
      'setImmediate',
      'clearImmediate',
      'nextTick',
      'queueMicrotask',
      'hrtime',
      'performance',
    ],
  });
  const pollAfter = (minutes) => {
    jest.setSystemTime(Date.now() + minutes * MINUTE);
    requests.clear();
    return pollSheet(home.library, new AbortController().signal);
  };
  try {
    Object.assign(drive, { editor: ADA, quirks: { editLagMs: 60 * MINUTE } });
    typeIn(tab, 'ant', 'title', 'Antelope');
    expect(await pollAfter(6)).toMatchObject({ tracksUpdated: 1 });
    // Drive has not told of this edit, so whoever it names made another.
    expect((await lastEdit(home, 'ant')).data).not.toHaveProperty('googleAccount');
    expect(await pollAfter(6)).toMatchObject({ tracksUpdated: 0 });
    expect((await sheetStatus(home.library.store)).delay).toMatch(/in use/);

    typeIn(tab, 'bee', 'title', 'Wasp');
    expect([await pollAfter(6), requests.count('sheets')]).toEqual([null, 0]);
    expect((await sheetStatus(home.library.store)).delay).toMatch(/up to 10/);
    expect(await pollAfter(60)).toMatchObject({ tracksUpdated: 1 });
    const edit = await lastEdit(home, 'bee');
    expect([edit.actor, headlineOf(edit)]).toEqual(['sheet', expect.stringContaining(ADA.emailAddress)]);
  } finally {
    jest.useRealTimers();
  }
});

test('the Sheet is shared with addresses as people paste them, once each, and taken back', async () => {
  const { google } = scene;
  const { library } = (await scene.inStep()).home;
  await expect(shareSheet(library, OWNER, ['ada@example.com, ben'])).rejects.toThrow(
    /"ben" is not an e-mail/,
  );
  await expect(shareSheet(library, OWNER, ['ada@example.com'])).rejects.toThrow(/Sign in again/);

  google.oauth.grantedScopes = ['drive.readonly', 'spreadsheets', 'drive.file'];
  await (await library.google.connect()).check();
  google.requests.clear();
  await shareSheet(library, OWNER, ['Ada Lee <Ada@Example.com>; ben@example.com']);
  expect(await shareSheet(library, OWNER, ['ada@example.com'])).toMatchObject([
    { email: STAND_IN_ADDRESS, access: 'owner', removable: false },
    { email: 'ada@example.com', access: 'editor', removable: true },
    { email: 'ben@example.com' },
  ]);
  expect(google.requests.count('permissions.create')).toBe(2);
  expect(await unshareSheet(library, OWNER, ['ben@example.com'])).toHaveLength(2);
  await expect(unshareSheet(library, OWNER, ['ben@example.com'])).rejects.toThrow(/not shared with/);
});

test('a service account is told what to share, shares a spreadsheet that a person made, and names no edit as its own', async () => {
  const { google } = scene;
  const address = standInServiceAccount().client_email;
  const home = await scene.open(google.envFor('service_account'));
  await home.addFolder('Music', { ant: { title: 'Ant' } });
  const sheet = google.sheets.create('Ours');
  google.drive.unshare(sheet.id);
  await expect(home.link(sheet)).rejects.toThrow(`not shared with ${address}`);
  google.drive.share(sheet.id);
  sheet.isReadOnly = true;
  await home.link(sheet);
  await expect(home.sync()).rejects.toThrow(`${address} as an editor`);
  sheet.isReadOnly = false;
  await home.sync();

  google.drive.editor = { emailAddress: address, me: true };
  typeIn(sheet.tab('Music'), 'ant', 'title', 'Antelope');
  await home.sync();
  expect((await lastEdit(home, 'ant')).data).not.toHaveProperty('googleAccount');

  expect(await shareSheet(home.library, OWNER, ['ada@example.com'])).toHaveLength(3);
  await expect(unshareSheet(home.library, OWNER, [address])).rejects.toThrow(/keeps its access/);
  await expect(selfTestSheet(home.library, OWNER)).rejects.toThrow(`share it with ${address}`);
  await expect(selfTestSheet(home.library, OWNER, { address: sheet.url })).rejects.toThrow(/linked Sheet/);
});

test('the self-test finds each surprise that Google may hold, and tidies up', async () => {
  const { google } = scene;
  const { library } = await scene.open();
  const spare = google.sheets.create('Spare', { Mine: [['keep']] });
  const notPassed = async (options) => {
    const { checks, leftBehind } = await selfTestSheet(library, OWNER, { waitSeconds: 0, ...options });
    expect(leftBehind).toBeNull();
    return checks
      .filter(({ outcome }) => outcome !== 'passed')
      .map(({ name, outcome }) => `${name} ${outcome}`);
  };
  google.oauth.grantedScopes = ['drive.readonly', 'spreadsheets', 'drive.file'];
  expect(await notPassed({})).toEqual([]);
  expect(google.drive.item(google.sheets.all().at(-1).id).explicitlyTrashed).toBe(true);

  Object.assign(google.sheets.quirks, {
    skipsHiddenRows: true,
    appendsOverHiddenRows: true,
    formatsOnlyExistingRows: true,
  });
  google.drive.quirks.editLagMs = 3 * MINUTE;
  google.faults.inject('bad-request', { on: ({ body }) => JSON.stringify(body ?? '').includes('addTable') });
  expect(await notPassed({ address: spare.url })).toEqual([
    'write-under-filter failed',
    'append-under-filter failed',
    'table unknown',
    'plain-text failed',
    'lag unknown',
  ]);
  expect(spare.tabs().map((tab) => tab.rows())).toEqual([[['keep']]]);
});
