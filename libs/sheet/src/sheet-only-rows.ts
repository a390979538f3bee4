import {
  cellName,
  chunks,
  decideUnreadTrack,
  derivedId,
  driveTrackId,
  groupBy,
  isMassRemoval,
  trackIdInKey,
  looksLikeFormula,
  removedRowStream,
  sameTitle,
  usualTitle,
  valuesOfCopies,
} from '@ledgerline/domain';
import type { FilePlace, RemovalReason, RemovedRow, RowCopy, Source } from '@ledgerline/domain';
import { changeTracks } from '@ledgerline/library';
import { eventsOfStreams, lastTimesOf, loadBases, saveBases } from '@ledgerline/store';
import { trackIdsOfKeys } from './row-owners';
import type { SheetRows } from './sheet-rows';
import { appendSheetEvents } from './sheet-state';
import { ROWS_PER_STEP, type SyncContext } from './sync-context';
import type { Workbook } from './workbook';

const FORCE_HINT = 'To remove such rows, run "ledgerline sheet sync --force".';

export interface Removal {
  copy: RowCopy;
  reason: RemovalReason;
}

export interface SheetOnlyOutcome {
  removals: Removal[];
  /** Some rows were not dealt with, and the next reading will. */
  isPartial: boolean;
}

/** Asks Drive about the rows that name no track of the library, and decides what becomes of them. */
export class SheetOnlyRows {
  /** The rows that this sync adds to a tab must not make its held removals look small. */
  private readonly heldTabs = new Set<number>();

  constructor(private readonly context: SyncContext) {}

  async settle(workbook: Workbook, rows: SheetRows, keys: readonly string[]): Promise<SheetOnlyOutcome> {
    const { store, lookup, rules, report, force } = this.context;
    const driveKeys = rules.mode === 'push' ? [] : keys.filter((key) => trackIdInKey(key) === null);
    // The row of a forgotten track is kept, and only a scan brings the track back.
    const trackIdOf = await trackIdsOfKeys(store, driveKeys);
    const forgotten = await lastTimesOf(store, 'TrackForgotten', driveKeys.map(trackIdOf));
    const isForgotten = (key: string): boolean => forgotten.has(trackIdOf(key));
    const asked = driveKeys.filter((key) => force || !isForgotten(key));
    const mayBeNote = (key: string): boolean => rows.byKey.get(key)?.some((copy) => copy.mayBeNote) ?? true;
    const answers = new Map([
      ...(await lookup.askAbout(asked, workbook.sources)),
      ...(await lookup.doubleCheck(
        asked.filter((key) => !mayBeNote(key)),
        workbook.sources,
      )),
    ]);
    const bases = await loadBases(store, asked);
    const found: { copies: RowCopy[]; place: FilePlace }[] = [];
    const removals: Removal[] = [];

    for (const key of keys) {
      const copies = rows.byKey.get(key) ?? [];
      const [first] = copies;
      const answer = answers.get(key);
      if (!first) continue;
      const owners = ownersOf(workbook, first.tabId);
      const keep = (why?: string, hint?: string): void => {
        report.rowsPreserved.add(key);
        const cell = cellName(first.index, first.header.idColumn);
        if (why)
          report.problem('row-kept', rows.titleOf(first), cell, `the row of ${key} is kept, as ${why}`, hint);
      };

      const sourceId = (answer?.kind === 'exists' && answer.sourceId) || owners[0]?.id;
      if (answer?.kind === 'exists' && sourceId && !isForgotten(key)) {
        found.push({ copies, place: { sourceId, ...answer.file } });
      } else if (mayBeNote(key)) continue;
      else if (!answer || answer.kind === 'exists') keep();
      else if (answer.kind === 'unusable') keep(answer.reason);
      else if (!(await lookup.canReach(owners)))
        keep('its folder is out of reach on Drive. Check its sharing.');
      else if (rules.mode === 'pull') keep();
      else if (bases.get(key)?.removed && !force) {
        keep('it was put back after its file was gone. Delete it if it is not wanted.', FORCE_HINT);
      } else removals.push(...copies.map((copy) => ({ copy, reason: answer.kind })));
    }

    let isPartial = false;
    for (const some of chunks(found, ROWS_PER_STEP))
      isPartial = !(await this.addTracks(rows, some)) || isPartial;
    const due = this.withoutMassRemovals(rows, removals);
    // An old answer is enough to keep a row, but not to remove it.
    if (due.filter(({ copy }) => lookup.forget(copy.key)).length > 0)
      return { removals: [], isPartial: true };
    await rows.loadDisplayed(due.flatMap(({ copy }) => (copy.cells.some(looksLikeFormula) ? copy : [])));
    return { removals: due, isPartial };
  }

  /** False if some were left: a scan added them meanwhile, or their cells could not be judged. */
  private async addTracks(
    rows: SheetRows,
    found: readonly { copies: RowCopy[]; place: FilePlace }[],
  ): Promise<boolean> {
    const { store, origin, dryRun, report, signal } = this.context;
    signal.throwIfAborted();
    await rows.loadDisplayed(found.flatMap(({ copies }) => (valuesOfCopies(copies).unseen ? copies : [])));
    const readable = found
      .map(({ copies, place }) => ({ key: place.driveId ?? '', place, ...valuesOfCopies(copies) }))
      .filter(({ unseen }) => !unseen);
    const byId = new Map(readable.map((row) => [driveTrackId(row.key), row]));

    if (!dryRun) {
      await store.write(async (tx) => {
        const trackIdOf = await trackIdsOfKeys(
          tx,
          readable.map(({ key }) => key),
        );
        await changeTracks(tx, origin, [...byId.keys()], (track, id) => {
          const row = byId.get(id);
          if (row && !track && trackIdOf(row.key) === id) return decideUnreadTrack(row.place, row.values);
          byId.delete(id);
          return [];
        });
        await saveBases(
          tx,
          [...byId.values()].map(({ key, values }) => [key, { values }] as const),
        );
      });
    }
    for (const { key } of byId.values()) report.tracksAdded.add(key);
    return byId.size === found.length;
  }

  private withoutMassRemovals(rows: SheetRows, removals: readonly Removal[]): Removal[] {
    const { report, force } = this.context;
    return [...groupBy(removals, ({ copy }) => copy.tabId)].flatMap(([tabId, inTab]) => {
      const tab = rows.tab(tabId);
      if (force || !tab || !(this.heldTabs.has(tabId) || isMassRemoval(inTab.length, tab.rowCount)))
        return inTab;
      this.heldTabs.add(tabId);
      for (const { copy } of inTab) report.rowsPreserved.add(copy.key);
      report.problem(
        'removals-held',
        tab.title,
        null,
        `${inTab.length} of its ${tab.rowCount} rows name files that are gone from Drive, and are kept.`,
        FORCE_HINT,
      );
      return [];
    });
  }
}

/** The tab's sources, then the folders of the same name, whose rows DrivePlayer would have put there too. */
export function ownersOf({ sources, tabOf, tabs }: Workbook, tabId: number): Source[] {
  const title = tabs.get(tabId)?.title ?? '';
  const owners = sources.filter((source) => tabOf.get(source.id)?.id === tabId);
  const namesakes = sources.filter(
    (source) => source.kind === 'drive' && sameTitle(usualTitle(source.name), title),
  );
  return [...new Set([...owners, ...namesakes])];
}

/** Logs a row's contents before its removal is sent, and only once if the removal is retried. */
export async function recordRemovals(
  { store, origin }: SyncContext,
  workbook: Workbook,
  removals: readonly Removal[],
): Promise<void> {
  const removed = removals.map(({ copy: { key, cells, tabId, header, shown }, reason }): RemovedRow => {
    const tab = workbook.tabs.get(tabId);
    return {
      id: derivedId('sheet-row', key, JSON.stringify(cells)),
      key,
      sourceId: ownersOf(workbook, tabId)[0]?.id ?? '',
      tab: tab?.title ?? '',
      reason,
      header: tab?.grid[header.row] ?? [],
      cells,
      texts: cells.filter(looksLikeFormula).filter((cell) => shown?.includes(cell) ?? true),
    };
  });
  for (const some of chunks(removed, ROWS_PER_STEP)) {
    await store.write(async (tx) => {
      const rows = new Map(some.map((row) => [removedRowStream(row.id), row]));
      const latest = new Map(
        (await eventsOfStreams(tx, [...rows.keys()])).map((event) => [event.stream, event.type]),
      );
      const unrecorded = [...rows].filter(([stream]) => latest.get(stream) !== 'SheetRowRemoved');
      await appendSheetEvents(
        tx,
        origin,
        unrecorded.map(([stream, data]) => [stream, { type: 'SheetRowRemoved', data }]),
      );
    });
  }
}
