import {
  counted,
  describeHeldCell,
  describeHold,
  findHeader,
  trackHeader,
  sameCells,
  sameData,
} from '@ledgerline/domain';
import type { Hold, Tab } from '@ledgerline/domain';
import { cellData, GoogleError, type SheetRequest } from '@ledgerline/google';
import { changeHoldState, openHolds, type HoldState } from './hold-state';
import { cellUpdates } from './requests';
import type { SyncContext } from './sync-context';
import type { Workbook } from './workbook';
import { WriteGuard } from './write-guard';

const EXAMPLES = 5;

/**
 * Puts back the rejected cells that no id and field can find: ids, headers, people's own cells and junk rows.
 * Gives whether the Sheet must be read again. The other cells are then written like any edit.
 */
export async function putBackByPlace(
  context: SyncContext,
  { tabs }: Workbook,
  { holds }: HoldState,
): Promise<boolean> {
  const { spreadsheet, rules } = context;
  for (const { kind, tabId, verdict, cells } of rules.mode === 'pull' ? [] : holds) {
    const tab = tabs.get(tabId);
    // A tab without its header was not read, so its other holds name the places of an earlier reading.
    const isUnread =
      !trackHeader(tab?.grid ?? []) ||
      holds.some((one) => one.tabId === tabId && one.kind === 'header' && one.verdict !== 'accept');
    if (isUnread && kind !== 'header') continue;
    const due = cells.filter(
      ({ field, row, column, after }) => !field && (tab?.grid[row]?.[column] ?? '') === after,
    );
    if (verdict !== 'reject' || !tab || due.length === 0) continue;
    const [fresh] = await spreadsheet.read([tab]);
    if (due.every(({ row }) => sameCells(fresh?.grid[row] ?? [], tab.grid[row] ?? []))) {
      const writes = due.map(({ row, column, before }) => ({ row, column, value: before ?? '' }));
      await spreadsheet.update(
        cellUpdates(tabId, writes, cellData),
        new WriteGuard(context, fresh ? [fresh] : null),
      );
    }
    return true;
  }
  return false;
}

/** Keeps a note on the id header of each tab that has held cells. A note that fails is left to the next sync. */
export async function noteHolds(
  { store, spreadsheet, rules }: SyncContext,
  { tabs }: Workbook,
  state: HoldState,
): Promise<void> {
  const notes = { ...state.notes };
  const requests: SheetRequest[] = [];
  for (const tab of rules.mode === 'pull' ? [] : tabs.values()) {
    const note = noteOf(openHolds(state).filter(({ tabId }) => tabId === tab.id));
    const start = note === (notes[tab.id] ?? '') ? undefined : idHeaderOf(tab, state);
    if (!start) continue;
    requests.push({ updateCells: { start, rows: [{ values: [note ? { note } : {}] }], fields: 'note' } });
    if (note) notes[tab.id] = note;
    else delete notes[tab.id];
  }
  if (sameData(notes, state.notes)) return;
  try {
    await spreadsheet.update(requests);
  } catch (error) {
    if (error instanceof GoogleError && error.fault !== 'cancelled') return;
    throw error;
  }
  await store.write((tx) => changeHoldState(tx, { notes }));
}

function idHeaderOf(
  { id, grid }: Tab,
  { headers }: HoldState,
): { sheetId: number; rowIndex: number; columnIndex: number } | undefined {
  const [known, present] = [headers[id], findHeader(grid)];
  const [rowIndex, header] = [present?.row ?? known?.row, present ?? findHeader([known?.cells ?? []])];
  return header && rowIndex !== undefined
    ? { sheetId: id, rowIndex, columnIndex: header.idColumn }
    : undefined;
}

function noteOf(holds: readonly Hold[]): string {
  if (holds.length === 0) return '';
  return [
    ...holds.map((hold) =>
      [
        `Ledgerline has held ${counted(hold.cells.length, 'cell')} of this tab. ${describeHold(hold)}`,
        ...hold.cells.slice(0, EXAMPLES).map(describeHeldCell),
      ].join('\n'),
    ),
    'The library is unchanged. If this was a slip, undo it here. Otherwise accept or reject it on the Sheet page of Ledgerline’s dashboard.',
  ].join('\n\n');
}
