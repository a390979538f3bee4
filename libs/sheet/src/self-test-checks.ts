import { sameData, TRACK_HEADER, type Grid, type SheetRow } from '@ledgerline/domain';
import { a1Cell, cellData, type SheetRequest, type SheetsClient } from '@ledgerline/google';
import { cellUpdates, rowAppends, rowDeletions, valueWrites } from './requests';
import { decorate, newTabSize } from './set-up-tabs';
import type { Spreadsheet } from './spreadsheet';

/** A new tab, which a check may fill as it likes. */
export interface Scratch {
  sheets: SheetsClient;
  spreadsheet: Spreadsheet;
  id: number;
  title: string;
}

interface Check {
  name: string;
  assumption: string;
  /** What a household should do if it does not hold. */
  advice: string;
  /** Gives the rows that the tab must hold afterwards. */
  act(scratch: Scratch): Promise<Grid>;
}

const TITLE = 1;
const ROWS: readonly SheetRow[] = [
  TRACK_HEADER,
  ['a', 'Shown'],
  ['b', 'Hidden'],
  ['c', 'Shown'],
  ['d', 'Hidden'],
];
const NEW_ROW = ['e', 'New'];
const NO_FILTER = 'Turn filters off, or use a filter view, while Ledgerline syncs.';

/** Each sends the very requests that a sync does. */
export const CHECKS: readonly Check[] = [
  {
    name: 'text',
    assumption: 'Text such as 007, 1/2 and =1+1 is stored as it is sent',
    advice: 'Do not link a Sheet: titles could be changed.',
    async act({ spreadsheet, id, title }) {
      const texts = ['007', '1/2', '=1+1'];
      await spreadsheet.update(rowAppends(id, [texts]));
      await spreadsheet.writeValues(
        valueWrites(
          title,
          texts.map((value, column) => ({ row: 1, column, value })),
        ),
      );
      return [texts, texts];
    },
  },
  {
    name: 'append',
    assumption: 'A new row goes under the last one, also past a gap',
    advice: 'Leave no empty rows between tracks.',
    async act({ spreadsheet, id, title }) {
      await spreadsheet.update(rowAppends(id, ROWS));
      await spreadsheet.writeValues(
        valueWrites(title, [{ row: ROWS.length + 1, column: TITLE, value: 'Note' }]),
      );
      await spreadsheet.update(rowAppends(id, [NEW_ROW]));
      return [...ROWS, [], ['', 'Note'], NEW_ROW];
    },
  },
  {
    name: 'write-under-filter',
    assumption: 'A cell that a filter hides can be written',
    advice: NO_FILTER,
    async act({ spreadsheet, id, title }) {
      await spreadsheet.update(filtered(id));
      await spreadsheet.writeValues(valueWrites(title, [{ row: 2, column: 2, value: 'One' }]));
      await spreadsheet.update(cellUpdates(id, [{ row: 4, column: 2, value: 'Two' }], cellData));
      return ROWS.with(2, ['b', 'Hidden', 'One']).with(4, ['d', 'Hidden', 'Two']);
    },
  },
  {
    name: 'append-under-filter',
    assumption: 'Under a filter, rows are deleted and added in their places',
    advice: NO_FILTER,
    async act({ spreadsheet, id }) {
      await spreadsheet.update(filtered(id));
      await spreadsheet.update([...rowDeletions(id, [2]), ...rowAppends(id, [NEW_ROW])]);
      return [...ROWS.toSpliced(2, 1), NEW_ROW];
    },
  },
  {
    name: 'table',
    assumption: 'Rows that were made into a table can be written and added to',
    advice: 'Do not convert a tab to a table.',
    async act({ spreadsheet, id, title }) {
      const range = {
        sheetId: id,
        startRowIndex: 0,
        endRowIndex: ROWS.length,
        startColumnIndex: 0,
        endColumnIndex: TRACK_HEADER.length,
      };
      await spreadsheet.update(rowAppends(id, ROWS));
      await spreadsheet.update([{ addTable: { table: { name: `Selftest_${id}`, range } } }]);
      await spreadsheet.writeValues(valueWrites(title, [{ row: 1, column: TITLE, value: 'One' }]));
      await spreadsheet.update(rowAppends(id, [NEW_ROW]));
      return [...ROWS.with(1, ['a', 'One']), NEW_ROW];
    },
  },
  {
    name: 'plain-text',
    assumption: 'A typed 007 stays text past row 1,000',
    advice: 'Select the text columns of a long tab, and choose Format > Number > Plain text.',
    async act({ sheets, spreadsheet, id, title }) {
      const rows = Array.from({ length: newTabSize(TRACK_HEADER).rowCount + 10 }, (_, at) => [`r${at}`]);
      await spreadsheet.update(rowAppends(id, [TRACK_HEADER]));
      await decorate(spreadsheet, [{ id, header: TRACK_HEADER }]);
      await spreadsheet.update(rowAppends(id, [...rows, ['last']]));
      await sheets.typeValue(spreadsheet.id, a1Cell(title, rows.length + 1, TITLE), '007');
      return [TRACK_HEADER, ...rows, ['last', '007']];
    },
  },
];

function filtered(sheetId: number): SheetRequest[] {
  const filterSpecs = [{ columnIndex: TITLE, filterCriteria: { hiddenValues: ['Hidden'] } }];
  return [...rowAppends(sheetId, ROWS), { setBasicFilter: { filter: { range: { sheetId }, filterSpecs } } }];
}

/** Null if the tab is as expected. */
export function firstDifference(expected: Grid, found: Grid): string | null {
  const at = (expected.length > found.length ? expected : found).findIndex(
    (_, row) => !sameData(expected[row], found[row]),
  );
  if (at < 0) return null;
  return `Row ${at + 1} holds ${JSON.stringify(found[at] ?? [])} in place of ${JSON.stringify(expected[at] ?? [])}.`;
}
