import { setTimeout as sleep } from 'node:timers/promises';
import {
  cellAt,
  findHeader,
  idOf,
  layoutOfTab,
  placeChanges,
  sameData,
  unavailable,
} from '@ledgerline/domain';
import type { RowCopy, Tab, TabLayout, TabWrite } from '@ledgerline/domain';
import { GoogleError, isGoogleFault } from '@ledgerline/google';
import { recordSource } from '@ledgerline/sources';
import { checkColumns } from './column-check';
import { catchLateWrites } from './late-writes';
import { mergeAndPlan, type Plan } from './plan-changes';
import type { QuickWrite } from './quick-write';
import { sendRepairs, sendWrites } from './send-writes';
import { decorate, planSetUp, type NewTab } from './set-up-tabs';
import { settleWrites } from './settle-writes';
import { recordRemovals, SheetOnlyRows } from './sheet-only-rows';
import { SheetRows, type TrackTab } from './sheet-rows';
import { readState, writeState, type JournalEntry } from './sheet-state';
import { noteHolds, putBackByPlace } from './show-holds';
import type { Spreadsheet } from './spreadsheet';
import type { SyncContext } from './sync-context';
import { readWorkbook, type Workbook } from './workbook';
import { StaleReading, WriteGuard } from './write-guard';

const MOST_ROUNDS = 16;
const MOST_FAILURES = 5;
/** A library that is being scanned always has more to write. That is left to the next sync. */
const MOST_WRITING_ROUNDS = 4;

/** `written`: the library's edits are in their cells, and the rest of the Sheet was not read. */
type RoundEnd = 'again' | 'in-step' | 'more-to-do' | 'written';

export interface RunOutcome {
  end: Exclude<RoundEnd, 'again'>;
  /** The spreadsheet's version before the last round. */
  version: string | null;
  layouts: Record<number, TabLayout>;
}

export interface QuickStart {
  write: QuickWrite;
  /** Whether the run may end there, given the spreadsheet's version. */
  isEnough(version: string | null): boolean;
}

/**
 * One sync, in rounds. Each reads the Sheet, learns what became of the last write, merges and writes. So the
 * read-back, the retry after a lost reply and the recovery from a crash are all just the next round.
 */
export class SyncRun {
  private tabList: Awaited<ReturnType<Spreadsheet['listTabs']>> | undefined;
  private undecorated: NewTab[] = [];
  private readonly appendedKeys = new Set<string>();
  private readonly sheetOnly: SheetOnlyRows;
  private lastWriteAccepted = false;
  private writingRounds = 0;
  private lastRead: TrackTab[] = [];

  constructor(
    private readonly context: SyncContext,
    private readonly retryBaseMs: number,
  ) {
    this.sheetOnly = new SheetOnlyRows(context);
  }

  async run(quick?: QuickStart): Promise<RunOutcome> {
    const { spreadsheet, signal } = this.context;
    for (let round = 0, failures = 0; round < MOST_ROUNDS; round++) {
      // The version is taken before the tabs are read, so an edit in between leads to another sync.
      const version = await spreadsheet.version();
      try {
        const end = await (quick && round === 0 ? this.quickRound(quick, version) : this.round());
        if (end !== 'again') return { end, version, layouts: this.layouts() };
      } catch (error) {
        if (error instanceof StaleReading) {
          this.tabList = undefined;
          continue;
        }
        if (!callsForNewPlan(error) || ++failures >= MOST_FAILURES) throw error;
        this.tabList = undefined;
        if (error.mayHaveLanded) await sleep(2 ** (failures - 1) * this.retryBaseMs, undefined, { signal });
      }
    }
    throw unavailable('The Sheet kept changing while it was being written. Sync again in a moment.');
  }

  private async quickRound(quick: QuickStart, version: string | null): Promise<RoundEnd> {
    this.tabList = await this.context.spreadsheet.listTabs();
    this.lastWriteAccepted = await quick.write.send(this.tabList.infos);
    return this.lastWriteAccepted && quick.isEnough(version) && (await quick.write.confirm())
      ? 'written'
      : 'again';
  }

  private layouts(): Record<number, TabLayout> {
    const tabs = this.context.dryRun ? [] : this.lastRead;
    return Object.fromEntries(
      tabs.map(({ id, title, grid, header }) => [id, layoutOfTab(title, grid, header)]),
    );
  }

  private async round(): Promise<RoundEnd> {
    const { context } = this;
    const { store, spreadsheet, report, dryRun, rules } = context;
    const wasAccepted = this.lastWriteAccepted;
    this.lastWriteAccepted = false;
    this.lastRead = [];
    report.beginReading();

    const tabList = (this.tabList ??= await spreadsheet.listTabs());
    const made = this.undecorated.splice(0).filter(({ id }) => tabList.infos.some((info) => info.id === id));
    await decorate(spreadsheet, made);
    const earlierWrites = (await readState(store, 'sheet.writes')) ?? [];
    const workbook = await readWorkbook(
      context,
      tabList.infos,
      earlierWrites.map((write) => write.tabId),
    );

    // Settling puts the mended rows in place of those that were read.
    const asRead = earlierWrites
      .flatMap(({ tabId }) => workbook.tabs.get(tabId) ?? [])
      .map((tab) => ({ ...tab }));
    const { repairs, undecided, appendedKeys, unsavedBases } = await settleWrites(
      context,
      earlierWrites,
      workbook.tabs,
      wasAccepted,
    );
    for (const key of appendedKeys) this.appendedKeys.add(key);
    if (repairs.length > 0 && !dryRun) {
      await sendRepairs(context, repairs, new WriteGuard(context, asRead));
      this.lastWriteAccepted = true;
      return 'again';
    }

    for (const key of await catchLateWrites(context, workbook.tabs, unsavedBases)) this.appendedKeys.add(key);
    await this.recordFolders(workbook);
    const rows = new SheetRows(context, workbook);
    this.lastRead = [...workbook.tabs.keys()].flatMap((id) => rows.tab(id) ?? []);
    await checkColumns(context, this.lastRead);
    const plan = await mergeAndPlan(context, {
      workbook,
      rows,
      unsavedBases,
      sheetOnly: this.sheetOnly,
      appendedKeys: this.appendedKeys,
    });
    if (dryRun) {
      this.foretell(workbook, rows, plan);
      return 'more-to-do';
    }

    const setUp = planSetUp(workbook, tabList);
    if (rules.mode !== 'pull' && setUp.requests.length > 0) {
      this.undecorated = setUp.newTabs;
      this.tabList = undefined;
      await spreadsheet.update(
        setUp.requests,
        new WriteGuard(context, workbook.index ? [workbook.index] : []),
      );
      return 'again';
    }
    if (await putBackByPlace(context, workbook, plan.holds)) return 'again';
    await noteHolds(context, workbook, plan.holds);
    if (plan.changes.size === 0 && !plan.isPartial) return 'in-step';
    if (this.writingRounds >= MOST_WRITING_ROUNDS) return 'more-to-do';
    await this.write(workbook, plan, undecided);
    this.writingRounds++;
    return 'again';
  }

  private foretell({ tabs }: Workbook, rows: SheetRows, plan: Plan): void {
    const { report, rules } = this.context;
    const writes = this.place(plan, [...tabs.values()]);
    this.count(writes);
    for (const write of writes) report.preview.addRows(tabs.get(write.tabId)?.title ?? '', write);
    for (const key of report.tracksAdded) {
      report.preview.addTrack(rows, key);
      if (rules.mode !== 'pull' && rows.byKey.get(key)?.some(lacksReadOnlyCells)) report.rowsUpdated.add(key);
    }
    for (const key of plan.waitingForTab) {
      report.rowsAdded.add(key);
      report.preview.addRowOfNewTab(key);
    }
  }

  private async write(workbook: Workbook, plan: Plan, undecided: readonly JournalEntry[]): Promise<void> {
    await recordRemovals(this.context, workbook, plan.removals);
    const fresh = await this.context.spreadsheet.read(
      [...plan.changes.keys()].flatMap((id) => workbook.tabs.get(id) ?? []),
    );
    const writes = this.place(plan, fresh);
    if (writes.length === 0) return;
    this.count(writes);
    const titleOf = (id: number): string => workbook.tabs.get(id)?.title ?? '';
    await sendWrites(this.context, writes, titleOf, undecided, new WriteGuard(this.context, fresh));
    this.lastWriteAccepted = true;
  }

  private async recordFolders({ newSources, tabIds }: Workbook): Promise<void> {
    const { store, origin, report, dryRun } = this.context;
    for (const source of newSources) report.foldersAdded.add(source.id);
    if (dryRun || (newSources.length === 0 && sameData(tabIds, await readState(store, 'sheet.tabs')))) return;
    await store.write(async (tx) => {
      for (const source of newSources) await recordSource(tx, origin, source);
      await writeState(tx, 'sheet.tabs', tabIds);
    });
  }

  private place({ changes }: Plan, tabs: readonly Tab[]): TabWrite[] {
    return tabs.flatMap(({ id, grid }) => {
      const wanted = changes.get(id);
      return (wanted && placeChanges(id, grid, wanted, this.context.rules.appUrl)) ?? [];
    });
  }

  private count(writes: readonly TabWrite[]): void {
    const { report } = this.context;
    for (const { before, cells, appended, deleted } of writes) {
      const idColumn = findHeader(before)?.idColumn;
      for (const { row } of cells) report.rowsUpdated.add(idOf(before[row], idColumn));
      for (const row of deleted) report.rowsRemoved.add(idOf(before[row], idColumn));
      for (const row of appended) report.rowsAdded.add(idOf(row, idColumn));
    }
  }
}

function lacksReadOnlyCells({ header, cells }: RowCopy): boolean {
  return [...header.readOnly.values()].some((column) => cellAt(cells, column) === '');
}

/** A write that may have landed, or a refusal that comes of planning from a Sheet that has changed since. */
function callsForNewPlan(error: unknown): error is GoogleError {
  if (error instanceof GoogleError && error.mayHaveLanded) return error.fault !== 'cancelled';
  return isGoogleFault(error, 'tab-missing', 'outside-grid', 'title-refused', 'bad-request');
}
