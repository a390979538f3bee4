import type { FieldValue, Verdict } from '@ledgerline/domain';
import { listHolds, listInvalidCells, resetInvalidCells, resolveHolds } from '@ledgerline/sheet';
import type { HoldView, InvalidCellView, Selection } from '@ledgerline/sheet';
import { action } from '../command-context';
import { count } from '../terminal/output';
import { table } from '../terminal/table';
import { PATIENTLY } from './actions';

const SHOWN_CELLS = 10;

export const held = action(async ({ library, caller, answer }) => {
  await answer(await listHolds(library, caller), describeHolds);
});

export const resolve = action(async ({ library, caller, answer }, selection: Selection, verdict: Verdict) => {
  await answer(await resolveHolds(library, caller, selection, verdict, PATIENTLY), ({ resolved, batch }) => [
    `${verdict === 'accept' ? 'Accepted' : 'Rejected'} ${count(resolved, 'held change')}.`,
    ...(batch ? [`To reverse the edits from the Sheet: ledgerline undo ${batch}`] : []),
  ]);
});

export const invalid = action(async ({ library, caller, answer }) => {
  await answer(await listInvalidCells(library, caller), describeInvalidCells);
});

export const reset = action(async ({ library, caller, answer }, selection: Selection) => {
  await answer(await resetInvalidCells(library, caller, selection, PATIENTLY), (outcome) => [
    `Put the library's value back into ${count(outcome.reset, 'cell')}.`,
  ]);
});

function show(value: FieldValue): string {
  return value === null ? '(blank)' : String(value);
}

function describeHolds(holds: readonly HoldView[]): string[] {
  if (holds.length === 0) return ['Nothing is held.'];
  return [
    ...holds.flatMap(({ id, tab, summary, total, cells }) => [
      `${id}: ${count(total, 'cell')} of the tab ${JSON.stringify(tab)}. ${summary}`,
      ...table(
        ['CELL', 'COLUMN', 'BEFORE', 'AFTER'],
        cells
          .slice(0, SHOWN_CELLS)
          .map(({ cell, column, before, after }) => [cell, column, show(before), show(after)]),
      ),
      ...(total > SHOWN_CELLS ? [`And ${count(total - SHOWN_CELLS, 'more cell')}.`] : []),
      '',
    ]),
    '"ledgerline sheet held accept ID" takes one into the library; "ledgerline sheet held reject ID" puts the Sheet back.',
  ];
}

function describeInvalidCells(cells: readonly InvalidCellView[]): string[] {
  if (cells.length === 0) return ['The last sync found no invalid cell.'];
  return [
    ...table(
      ['ID', 'TAB', 'CELL', 'FIELD', 'SHEET HAS', 'LIBRARY HAS'],
      cells.map((one) => [one.id, one.tab, one.cell, one.field, show(one.value), show(one.libraryValue)]),
    ),
    'Put the library\'s value back with "ledgerline sheet invalid reset ID".',
  ];
}
