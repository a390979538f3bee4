import { STAND_IN_USER } from './oauth';
import { faultsFor } from './server/fault-catalogue';
import { startGoogleStandIn } from './stand-in';

const google = await startGoogleStandIn({ retryBaseMs: 1000 });
let authorization;

async function call(path, query = {}, body = undefined) {
  const response = await fetch(`${google.url}${path}?${new URLSearchParams(query)}`, {
    method: body ? 'POST' : 'GET',
    headers: { authorization },
    body: JSON.stringify(body),
  });
  return { ...(await response.json()), status: response.status };
}

beforeEach(async () => {
  google.reset();
  const body = new URLSearchParams({ ...STAND_IN_USER, grant_type: 'refresh_token' });
  const reply = await fetch(`${google.url}/token`, { method: 'POST', body });
  authorization = `Bearer ${(await reply.json()).access_token}`;
});
afterAll(() => google.close());

describe('Drive', () => {
  const list = (query) => call('/drive/v3/files', query);

  it('gives only the fields asked for, so a forgotten page token hides the rest', async () => {
    const [id] = ['a', 'b'].map((name) => google.drive.addFolder(name));
    expect(Object.keys((await list()).files[0])).toEqual(['kind', 'id', 'name', 'mimeType']);
    expect(await list({ pageSize: '1', fields: 'files/id' })).toEqual({ status: 200, files: [{ id }] });
  });

  it.each([
    ["name contains 'Li'", ['Live', "Li'l"]],
    ["name contains 'ive'", []],
    ["name='Li\\'l' or not trashed = false", ["Li'l", 'Old']],
    ["'root' in parents and (name != 'Live' and trashed=false)", ["Li'l"]],
  ])('answers the query %s', async (q, names) => {
    const ids = ['Live', "Li'l", 'Old'].map((name) => google.drive.addFolder(name));
    google.drive.trash(ids[2]);
    expect((await list({ q })).files.map(({ name }) => name)).toEqual(names);
  });

  it.each(["fullText contains 'a'", "name = 'Li'l'", "('a' in parents", 'trashed', "name < 'a'"])(
    'refuses the query %s',
    async (q) => expect((await list({ q })).status).toBe(400),
  );

  it('hides a shared drive from a request without the flags', async () => {
    const driveId = google.drive.addSharedDrive('Family');
    const id = google.drive.addFolder('a', driveId);
    expect((await call(`/drive/v3/files/${id}`)).status).toBe(404);
    expect((await list({ q: `'${driveId}' in parents`, supportsAllDrives: 'true' })).files).toEqual([]);
  });

  it('lets channels expire, and routes them only to loopback', async () => {
    const watch = (address) =>
      call('/drive/v3/changes/watch', { pageToken: '1' }, { id: 'c', type: 'web_hook', address });
    expect(() => google.drive.channels.route('https://music.example', 'http://music.example')).toThrow(
      /loopback/,
    );
    expect((await watch(google.url)).status).toBe(400);
    await watch('https://music.example/hook');
    expect(google.drive.channels.active()).toHaveLength(1);
    google.clock.advance(3_600_001);
    expect(google.drive.channels.active()).toEqual([]);
  });
});

describe('Sheets', () => {
  const read = (id, ranges) => call(`/v4/spreadsheets/${id}/values:batchGet`, { ranges });
  const write = (id, range, values, valueInputOption = 'RAW') =>
    call(`/v4/spreadsheets/${id}/values:batchUpdate`, {}, { valueInputOption, data: [{ range, values }] });

  it('reads an unquoted U2 as a cell, clips ranges and refuses what starts outside the grid', async () => {
    const { id } = google.sheets.create('L', { First: [], U2: [['a']] });
    expect((await read(id, 'U2')).valueRanges).toEqual([{ range: 'First!U2', majorDimension: 'ROWS' }]);
    expect((await read(id, "'U2'!A1:AZ5000")).valueRanges).toMatchObject([
      { range: "'U2'!A1:Z1000", values: [['a']] },
    ]);
    expect((await read(id, 'First!A1001')).error.message).toMatch(/exceeds grid limits. Max rows: 1000/);
    expect((await write(id, 'A1:B1', [[1, 2, 3]])).status).toBe(400);
  });

  it('skips null, empties on "", and parses only what is entered as a user', async () => {
    const spreadsheet = google.sheets.create('L', { T: [['a', 'b']] });
    await write(spreadsheet.id, 'A1', [[null, '', '007']]);
    await write(spreadsheet.id, 'D1', [['007']], 'USER_ENTERED');
    expect(spreadsheet.tab('T').rows()).toEqual([['a', '', '007', 7]]);
  });

  it('clears what updateCells does not cover of its range', async () => {
    const spreadsheet = google.sheets.create('L', { T: [['a', 'b'], ['c'], ['d']] });
    const rows = [{ values: [{ userEnteredValue: { numberValue: 1 } }] }];
    const requests = [{ updateCells: { range: { endRowIndex: 2 }, rows, fields: 'userEnteredValue' } }];
    await call(`/v4/spreadsheets/${spreadsheet.id}:batchUpdate`, {}, { requests });
    expect(spreadsheet.tab('T').rows()).toEqual([[1], [], ['d']]);
  });

  it('lets a person rearrange rows and columns', () => {
    const tab = google.sheets.create('L', { T: [['id', 'n'], ['b', 2], [], ['a', 1], ['z', 9]] }).tab('T');
    tab.sortRows('A');
    tab.deleteRows(4);
    tab.insertRows(1, [['Title']]);
    tab.insertColumn('B');
    tab.type('B3', '=LEN(A3)', 1);
    tab.moveColumn('A', 'C');
    expect(tab.rows('FORMULA')).toEqual([
      ['', '', 'Title'],
      ['', 'n', 'id'],
      ['=LEN(A3)', 1, 'a'],
      ['', 2, 'b'],
    ]);
    tab.deleteColumn('B');
    expect(tab.rows()[2]).toEqual([1, 'a']);
  });

  it('enforces quotas when asked to, until the minute has passed', async () => {
    const { id } = google.sheets.create('L');
    google.enforceQuotas({ sheetsReads: 1 });
    expect([(await read(id, 'A1')).status, (await read(id, 'A1')).status]).toEqual([200, 429]);
    google.clock.advance(60_000);
    expect((await read(id, 'A1')).status).toBe(200);
  });

  it('lets a hook act as a person before a write, and lose its reply', async () => {
    const spreadsheet = google.sheets.create('L', { T: [['id'], ['b'], ['a']] });
    google.beforeRequest((request) => {
      spreadsheet.tab('T').sortRows('A');
      return faultsFor(request).find(({ fault, when }) => fault === 'error-503' && when === 'after');
    });
    expect((await write(spreadsheet.id, 'B2', [['meant for b']])).status).toBe(503);
    expect(spreadsheet.tab('T').rows()).toEqual([['id'], ['a', 'meant for b'], ['b']]);
  });
});
