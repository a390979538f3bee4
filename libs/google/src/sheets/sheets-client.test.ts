import { chunks } from '@ledgerline/domain';
import { failureOf, useStandIn } from '../stand-in.fixture';
import { a1Cell, a1Range, cellData, columnLetters, quoteTab } from './spreadsheet';

const { standIn, connect } = await useStandIn();
const TYPED = { render: 'UNFORMATTED_VALUE' };
const append = (sheetId, rows) => ({
  appendCells: {
    sheetId,
    fields: 'userEnteredValue',
    rows: rows.map((row) => ({ values: row.map(cellData) })),
  },
});

it('writes A1 notation', () => {
  expect([0, 25, 26, 701, 702].map(columnLetters)).toEqual(['A', 'Z', 'AA', 'ZZ', 'AAA']);
  expect(a1Range("N' R", { startColumn: 0, endColumn: 9 })).toBe("'N'' R'!A1:I");
  expect(a1Range('U2', { startRow: 1, endRow: 3, startColumn: 1, endColumn: 2 })).toBe("'U2'!B2:B3");
});

it('creates a spreadsheet, and fills in the zeros that Sheets leaves out', async () => {
  const { sheets } = connect();
  const created = await sheets.create('Library', [{ title: 'folders', columnCount: 2 }]);
  expect(created).toMatchObject({
    title: 'Library',
    url: standIn.sheets.get(created.spreadsheetId).url,
    tabs: [{ sheetId: 0, index: 0, title: 'folders', rowCount: 1000, columnCount: 2, frozenRowCount: 0 }],
  });
  expect(await sheets.get(created.spreadsheetId)).toEqual(created);
});

it('tells a service account how to get a spreadsheet', async () => {
  const { message } = await failureOf(connect(standIn.clientOptions('service_account')).sheets.create('L'));
  expect(message).toMatch(/share it with ledgerline@stand-in.example as editor/);
});

it.each(['U2', "Guns N' Roses", 'AC/DC: Live + more!', '50% & ü?#'])(
  'keeps text as text in the tab %s',
  async (title) => {
    const [{ sheets }, { id }] = [connect(), standIn.sheets.create('L')];
    const row = ['007', '1/2', '=1+1', 'TRUE', 1999, true];
    const [tab] = (await sheets.batchUpdate(id, [{ addSheet: { properties: { title } } }])).addedTabs;
    await sheets.batchUpdate(id, [append(tab.sheetId, [row])]);
    await sheets.batchUpdateValues(id, [{ range: a1Cell(title, 2, 0), values: [row] }]);
    expect(await sheets.batchGetValues(id, [quoteTab(title), "'Sheet1'"], TYPED)).toEqual([
      [row, [], row],
      [],
    ]);
  },
);

it("reads a person's typing in each render option", async () => {
  const spreadsheet = standIn.sheets.create('L');
  ['007', '2020-01-02', '=1+1', 'true', "'007"].forEach((text, at) =>
    spreadsheet.tab(0).type([1, at + 1], text),
  );
  const read = async (options) =>
    (await connect().sheets.batchGetValues(spreadsheet.id, ['Sheet1'], options))[0][0];
  expect(await read({ render: 'FORMATTED_VALUE' })).toEqual(['7', '2020-01-02', '2', 'TRUE', '007']);
  expect(await read(TYPED)).toEqual([7, 43832, 2, true, '007']);
  expect(await read({ render: 'FORMULA', dates: 'FORMATTED_STRING' })).toEqual([
    7,
    '2020-01-02',
    '=1+1',
    true,
    '007',
  ]);
});

it('reads hundreds of tabs, in order, although one address cannot hold them', async () => {
  const titles = Array.from({ length: 200 }, (_, n) => `${'é'.repeat(30)} ${n}`);
  const { id } = standIn.sheets.create('L', Object.fromEntries(titles.map((title) => [title, [[title]]])));
  expect((await connect().sheets.batchGetValues(id, titles.map(quoteTab), TYPED)).flat(2)).toEqual(titles);
});

it('appends past the end of the grid and reads it all back', async () => {
  const [{ sheets }, { id }] = [connect(), standIn.sheets.create('L')];
  const rows = Array.from({ length: 1200 }, (_, n) => [`id${n}`, n]);
  for (const some of chunks(rows, 700)) await sheets.batchUpdate(id, [append(0, some)]);
  expect(await sheets.batchGetValues(id, ['Sheet1'], TYPED)).toEqual([rows]);
});

it('formats a tab', async () => {
  const spreadsheet = standIn.sheets.create('L');
  const [firstRow, firstColumn] = [
    { sheetId: 0, endRowIndex: 1 },
    { sheetId: 0, endColumnIndex: 1 },
  ];
  const repeat = (range, userEnteredFormat, field) => ({
    repeatCell: { range, cell: { userEnteredFormat }, fields: `userEnteredFormat.${field}` },
  });
  await connect().sheets.batchUpdate(spreadsheet.id, [
    {
      updateSheetProperties: {
        properties: { sheetId: 0, gridProperties: { frozenRowCount: 1 } },
        fields: 'gridProperties.frozenRowCount',
      },
    },
    { appendDimension: { sheetId: 0, dimension: 'ROWS', length: 5 } },
    {
      updateDimensionProperties: {
        range: { sheetId: 0, dimension: 'COLUMNS', endIndex: 1 },
        properties: { pixelSize: 80 },
        fields: 'pixelSize',
      },
    },
    repeat(firstRow, { textFormat: { bold: true } }, 'textFormat.bold'),
    repeat(firstColumn, { numberFormat: { type: 'TEXT' } }, 'numberFormat'),
    { setBasicFilter: { filter: { range: { sheetId: 0 } } } },
    { addProtectedRange: { protectedRange: { range: firstColumn, warningOnly: true } } },
  ]);
  const tab = spreadsheet.tab('Sheet1');
  expect(tab.layout).toMatchObject({
    frozenRowCount: 1,
    rowCount: 1005,
    filter: {},
    protectedRanges: [{ warningOnly: true }],
  });
  expect(tab.layout.columnWidths.slice(0, 2)).toEqual([80, undefined]);
  expect(tab.format('A1')).toEqual({ textFormat: { bold: true }, numberFormat: { type: 'TEXT' } });
  tab.type('A2', '007');
  expect(tab.value('A2')).toBe('007');
});

it.each([
  ['tab-missing', append(99, [['x']])],
  ['title-refused', { addSheet: { properties: { title: 'LIVE' } } }],
  ['title-refused', { addSheet: { properties: { title: 'x'.repeat(101) } } }],
  ['outside-grid', { updateCells: { start: { sheetId: 0, rowIndex: 1000 }, rows: [], fields: '*' } }],
  ['outside-grid', { deleteDimension: { range: { sheetId: 0, dimension: 'ROWS', startIndex: 1000 } } }],
  ['bad-request', { deleteDimension: { range: { sheetId: 0, dimension: 'ROWS' } } }],
  ['bad-request', append(0, [['x'.repeat(50_001)]])],
  ['bad-request', append(0, Array(50).fill(['x'.repeat(50_000)]))],
])('reports %s and applies nothing of the batch (%#)', async (fault, request) => {
  const spreadsheet = standIn.sheets.create('L', { Live: [['kept']] });
  const error = await failureOf(
    connect().sheets.batchUpdate(spreadsheet.id, [append(0, [['new']]), request]),
  );
  expect(error).toMatchObject({ fault, mayHaveLanded: false });
  expect(spreadsheet.tabs().map((tab) => tab.rows())).toEqual([[['kept']]]);
});

it('tells a renamed tab, a trashed, an unshared and a deleted spreadsheet apart', async () => {
  const [{ sheets, drive }, spreadsheet] = [connect(), standIn.sheets.create('L', { Live: [['a']] })];
  const read = () => sheets.batchGetValues(spreadsheet.id, ["'Live'"], TYPED);
  standIn.drive.trash(spreadsheet.id);
  expect(await read()).toEqual([[['a']]]);
  const { version } = await drive.getFile(spreadsheet);
  spreadsheet.tab('Live').rename('Other');
  expect(Number((await drive.getFile(spreadsheet)).version)).toBeGreaterThan(Number(version));
  expect((await failureOf(read())).fault).toBe('tab-missing');
  standIn.drive.unshare(spreadsheet.id);
  expect((await failureOf(read())).fault).toBe('forbidden');
  standIn.drive.delete(spreadsheet.id);
  expect((await failureOf(read())).fault).toBe('not-found');
});
