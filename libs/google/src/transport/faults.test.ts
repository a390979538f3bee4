import { inspect } from 'node:util';
import { FAULT_NAMES, freePort, STAND_IN_SECRET, startGoogleStandIn, waitFor } from '@ledgerline/testing';
import { createGoogle } from '../google';
import { failureOf, useStandIn } from '../stand-in.fixture';
import { exchange } from './exchange';

const { standIn, connect } = await useStandIn();

const APPEND = [
  {
    appendCells: {
      sheetId: 0,
      fields: '*',
      rows: [{ values: [{ userEnteredValue: { stringValue: 'x' } }] }],
    },
  },
];
const CALLS = {
  'files.list': ({ drive }) => drive.listChildren({ id: 'root' }),
  'files.get': ({ drive }) => drive.getFile({ id: 'root' }),
  'changes.list': ({ drive }) => drive.listChanges('1'),
  'files.download': ({ drive }) =>
    drive.readRange({ id: standIn.drive.addFile('a', 'root', Buffer.alloc(9)) }, 0, 9),
  'values.batchGet': ({ sheets }) =>
    sheets.batchGetValues(standIn.sheets.create('L').id, ['A1'], { render: 'FORMULA' }),
  'spreadsheets.batchUpdate': ({ sheets }) => sheets.batchUpdate(standIn.sheets.create('L').id, APPEND),
  token: (google) => google.check(),
};
const READS = Object.keys(CALLS).filter((call) => call !== 'spreadsheets.batchUpdate');
const BOTH = ['files.list', 'values.batchGet'];
const BATCH = ['spreadsheets.batchUpdate'];

/** For a fault that never stops: the calls to try, our name for it, and how many requests are made. */
const EXPECTED = {
  unauthenticated: [[...BOTH, ...BATCH], 'sign-in-needed', 2],
  'rate-limit': [[...BOTH, ...BATCH], 'rate-limited', 8],
  'user-rate-limit-403': [['files.list', 'files.download'], 'rate-limited', 8],
  'rate-limit-403': [['files.get'], 'rate-limited', 8],
  'daily-limit': [['files.list'], 'quota-spent', 1],
  'storage-quota': [['files.list'], 'quota-spent', 1],
  'permission-denied': [[...BOTH, 'files.get'], 'forbidden', 1],
  'app-not-authorized': [['files.get'], 'forbidden', 1],
  'download-quota': [['files.download'], 'file-refused', 1],
  'automated-queries': [['files.download'], 'rate-limited', 8],
  'abusive-file': [['files.download'], 'file-refused', 1],
  'not-downloadable': [['files.download'], 'file-refused', 1],
  'scope-insufficient': [BOTH, 'setup', 1],
  'api-disabled': [BOTH, 'setup', 1],
  'not-found': [['files.download', 'values.batchGet'], 'not-found', 1],
  'bad-request': [BOTH, 'bad-request', 1],
  'page-token-refused': [['changes.list'], 'cursor-refused', 1],
  'incomplete-search': [['files.list'], 'incomplete', 1],
  'unparsable-range': [['values.batchGet'], 'tab-missing', 1],
  'no-grid': [BATCH, 'tab-missing', 1],
  'exceeds-grid': [['values.batchGet'], 'outside-grid', 1],
  'after-last-row': [BATCH, 'outside-grid', 1],
  'title-taken': [BATCH, 'title-refused', 1],
  'title-too-long': [BATCH, 'title-refused', 1],
  'cell-too-large': [BATCH, 'bad-request', 1],
  'invalid-grant': [['token'], 'sign-in-needed', 1],
  'invalid-client': [['token'], 'sign-in-needed', 1],
  'error-500': [READS, 'unavailable', 5],
  'error-502': [READS, 'unavailable', 5],
  'error-503': [BOTH, 'unavailable', 5],
  'error-504': [BOTH, 'unavailable', 5],
  'html-404': [READS, 'bad-response', 5],
  'html-200': [READS, 'bad-response', 5],
  'cut-off-200': [READS, 'bad-response', 5],
  'empty-200': [READS, 'bad-response', 5],
  'connection-reset': [READS, 'unavailable', 5],
  'reset-mid-body': [READS, 'unavailable', 5],
  'short-range': [['files.download'], 'bad-response', 5],
};
const SILENCES = ['hang', 'stall-mid-body'];

function expectFitToShow(error) {
  expect(error.message).toMatch(/^[^\n]+\. [^\n]+\.$/);
  expect(error).not.toHaveProperty('cause');
  expect(inspect(error, { depth: null, showHidden: true })).not.toContain(STAND_IN_SECRET);
}

it('covers the whole catalogue', () => {
  expect([...Object.keys(EXPECTED), ...SILENCES].sort()).toEqual([...FAULT_NAMES].sort());
});

it.each(
  Object.entries(EXPECTED).flatMap(([name, [calls, fault, requests]]) =>
    calls.map((call) => [name, call, fault, requests]),
  ),
)('%s on %s is %s after %i requests', async (name, call, fault, requests) => {
  standIn.faults.inject(name, { on: call, times: Infinity });
  const error = await failureOf(CALLS[call](connect()));
  expect(error).toMatchObject({ fault, mayHaveLanded: false });
  expect(standIn.requests.count(call)).toBe(requests);
  expectFitToShow(error);
});

it.each(SILENCES)('gives up on %s after a second time-out', async (name) => {
  // Its own stand-in, because an abandoned request may arrive after the test.
  const silent = await startGoogleStandIn();
  silent.faults.inject(name, { times: Infinity });
  const google = createGoogle({ ...silent.clientOptions(), timeoutMs: 200 });
  const error = await failureOf(CALLS['files.list'](google)).finally(() => silent.close());
  expect(error).toMatchObject({ fault: 'unavailable', reason: 'timeout' });
  expect(silent.requests.count('drive')).toBeLessThanOrEqual(2);
  expectFitToShow(error);
});

it.each(READS)('%s succeeds once a run of passing faults ends', async (call) => {
  for (const name of ['error-503', 'connection-reset', 'html-200']) standIn.faults.inject(name, { on: call });
  await CALLS[call](connect());
  expect(standIn.requests.count(call)).toBe(4);
});

describe('a write', () => {
  it.each([
    'error-500',
    'error-502',
    'html-200',
    'cut-off-200',
    'connection-reset',
    'reset-mid-body',
    'hang',
  ])('that lands but meets %s is not sent again', async (name) => {
    const spreadsheet = standIn.sheets.create('L');
    standIn.faults.inject(name, { when: 'after' });
    const { sheets } = connect({ timeoutMs: name === 'hang' ? 1500 : undefined });
    const error = await failureOf(sheets.batchUpdate(spreadsheet.id, APPEND));
    expect(error.mayHaveLanded).toBe(true);
    await waitFor(() => spreadsheet.tab(0).rows().length > 0, 'the write');
    expect(spreadsheet.tab(0).rows()).toEqual([['x']]);
    expectFitToShow(error);
  });

  it.each([
    ['rate-limit', 'sheets'],
    ['unauthenticated', 'sheets'],
    ['error-503', 'token'],
  ])('is sent again after %s on %s, which applied nothing', async (name, on) => {
    const spreadsheet = standIn.sheets.create('L');
    standIn.faults.inject(name, { on });
    await connect().sheets.batchUpdate(spreadsheet.id, APPEND);
    expect(spreadsheet.tab(0).rows()).toEqual([['x']]);
  });

  it('backs off for more than a minute when rate-limited', async () => {
    standIn.faults.inject('rate-limit', { times: Infinity });
    await failureOf(CALLS['spreadsheets.batchUpdate'](connect({ retryBaseMs: 3 })));
    const requests = standIn.requests.all('sheets');
    expect(requests.at(-1).at - requests[0].at).toBeGreaterThan(60 * 3);
  });
});

describe('shutdown', () => {
  it.each([
    ['a request', 'hang', true],
    ['a backoff', 'rate-limit', expect.any(Boolean)],
  ])('ends %s, and refuses later calls', async (_, fault, mayHaveLanded) => {
    const shutdown = new AbortController();
    const google = connect({ signal: shutdown.signal, retryBaseMs: 600_000 });
    standIn.faults.inject(fault);
    const failure = failureOf(CALLS['spreadsheets.batchUpdate'](google));
    await waitFor(() => standIn.requests.count('sheets'), 'the request');
    shutdown.abort();
    expect(await failure).toMatchObject({ fault: 'cancelled', mayHaveLanded });
    expect((await failureOf(CALLS['files.get'](google))).fault).toBe('cancelled');
  });
});

describe('the root address', () => {
  it('is named as unreachable when its server has gone', async () => {
    const gone = await startGoogleStandIn();
    await gone.close();
    const error = await failureOf(createGoogle(gone.clientOptions()).sheets.create('L'));
    expect(error).toMatchObject({ fault: 'unavailable', reason: 'ECONNREFUSED', mayHaveLanded: false });
    expectFitToShow(error);
  });

  it('keeps a request from reaching any other origin', async () => {
    const { drive } = await import('@googleapis/drive');
    const send = (options) => drive({ version: 'v3' }).files.list({}, { ...options, rootUrl: standIn.url });
    const rootUrl = `http://127.0.0.1:${await freePort()}`;
    const error = await failureOf(exchange({ rootUrl }, { service: 'Google Drive', send }));
    expect(error.reason).toBe('OUTSIDE_LEDGERLINE_GOOGLE_URL');
    expect(standIn.requests.count()).toBe(0);
  });

  it('bypasses proxy variables on loopback', async () => {
    const [proxy, before] = [await startGoogleStandIn(), process.env];
    process.env = { ...before, HTTPS_PROXY: proxy.url, NO_PROXY: '', no_proxy: '' };
    try {
      expect(await CALLS['files.get'](connect({ rootUrl: `${standIn.url}/` }))).toMatchObject({
        name: 'My Drive',
      });
    } finally {
      process.env = before;
      await proxy.close();
    }
  });
});
