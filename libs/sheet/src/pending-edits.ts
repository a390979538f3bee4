import {
  batchFor,
  chunks,
  fieldColumns,
  findHeader,
  groupBy,
  isEdited,
  isTrackStream,
  mergeCell,
  rowKeyOfTrack,
  sourceStream,
  trackStream,
  unique,
  valueOf,
  withoutEarlyGuesses,
} from '@ledgerline/domain';
import type { EventType, MergeRules, Recorded, RowBase, SheetField, TrackState } from '@ledgerline/domain';
import { EVENTS_PER_BATCH } from '@ledgerline/library';
import { eventHeadsAfter, eventsOfStreams, loadBases, loadSources, loadTracks } from '@ledgerline/store';
import type { Database } from '@ledgerline/store';
import { readState, type LastSync, type TabIds } from './sheet-state';
import { ROWS_PER_STEP } from './sync-context';

/** A track whose values differ from its row's bases. */
export interface PendingEdit {
  tabId: number;
  key: string;
  track: TrackState;
  base: RowBase;
  fields: SheetField[];
}

const MOST_EDITS = 100;

const UNSEEN_EVENTS: readonly EventType[] = ['KeywordsChanged', 'TrackBackdated', 'SheetConflictResolved'];

/** These can change a track's values, and nothing else about its row. */
const VALUE_EVENTS: readonly EventType[] = [
  'MetadataEdited',
  'TrackFileChanged',
  'TrackImported',
  'TrackMoved',
  'TrackWentMissing',
  'TrackTrashed',
];

/**
 * What the library has for the Sheet since a sync that left both in step, from the database alone.
 * Null if that is more than a few cells of existing rows.
 */
export async function pendingEdits(
  db: Database,
  last: LastSync,
  settings: { rules: MergeRules; includeLocal: boolean },
): Promise<PendingEdit[] | null> {
  const hidden = (await loadSources(db)).filter(({ kind }) => kind !== 'drive' && !settings.includeLocal);
  const hiddenIds = new Set(hidden.map(({ id }) => id));
  const hiddenStreams = new Set(hidden.map(({ id }) => sourceStream(id)));
  const review = new Review(db, last, hiddenIds, (await readState(db, 'sheet.tabs')) ?? {}, settings.rules);

  for (let position = last.position; ;) {
    const heads = await eventHeadsAfter(db, position, EVENTS_PER_BATCH);
    if (heads.length === 0) return [...review.edits.values()];
    position = heads.at(-1)?.position ?? position;
    const events = (batchFor('sheet-sync', heads)?.data.events ?? []).filter(
      ({ type, stream }) => !UNSEEN_EVENTS.includes(type) && !hiddenStreams.has(stream),
    );
    if (events.some(({ stream }) => !isTrackStream(stream))) return null;
    for (const some of chunks([...groupBy(events, ({ stream }) => stream)], ROWS_PER_STEP)) {
      const types = new Map(some.map(([stream, own]) => [stream, own.map(({ type }) => type)]));
      if (!(await review.take(types)) || review.edits.size > MOST_EDITS) return null;
    }
  }
}

class Review {
  readonly edits = new Map<string, PendingEdit>();
  private readonly fieldsOfTab: ReadonlyMap<number, SheetField[]>;
  private readonly showsPaths: boolean;

  constructor(
    private readonly db: Database,
    private readonly last: LastSync,
    /** The sources that have no tab. */
    private readonly hidden: ReadonlySet<string>,
    private readonly tabIds: TabIds,
    private readonly rules: MergeRules,
  ) {
    const layouts = Object.entries(last.layouts ?? {});
    this.fieldsOfTab = new Map(
      layouts.map(([id, { header }]) => [Number(id), [...fieldColumns(header).keys()]]),
    );
    this.showsPaths = layouts.some(([, { header }]) => findHeader([header])?.readOnly.has('path'));
  }

  /** Takes the types of the events of each track's stream. False if they call for a full sync. */
  async take(types: ReadonlyMap<string, EventType[]>): Promise<boolean> {
    const { db, last } = this;
    const ids = [...types.keys()].map((stream) => stream.slice(trackStream('').length));
    // A forgotten track has no state, and its row stays as it is.
    const tracks = [...(await loadTracks(db, ids)).values()];
    const kin = await loadTracks(db, tracks.flatMap(kinOf));
    const typesOf = ({ id }: TrackState): EventType[] => types.get(trackStream(id)) ?? [];
    const shown = tracks.filter(
      (track) =>
        typesOf(track).includes('CopiesSeparated') ||
        [track, ...kinOf(track).map((id) => kin.get(id))].some(
          (one) => !this.hidden.has(one?.place.sourceId ?? ''),
        ),
    );
    const isSimple = (track: TrackState): boolean =>
      kinOf(track).length === 0 && typesOf(track).every((type) => VALUE_EVENTS.includes(type));
    if (!shown.every(isSimple)) return false;

    const moved = tracks.filter((track) => typesOf(track).includes('TrackMoved'));
    const events = await eventsOfStreams(db, unique([...shown, ...moved].map(({ id }) => trackStream(id))));
    if (events.some((event) => event.position > last.position && this.changesRows(event))) return false;

    const bases = await loadBases(db, shown.map(rowKeyOfTrack));
    return shown.every((track) => this.compare(track, bases.get(rowKeyOfTrack(track))));
  }

  private changesRows(event: Recorded): boolean {
    // An undo also puts back the cells that were never taken.
    if (event.type === 'MetadataEdited') return event.data.undoes !== undefined;
    if (event.type !== 'TrackMoved') return false;
    const { from, to } = event.data;
    if (this.hidden.has(from.sourceId) && this.hidden.has(to.sourceId)) return false;
    return this.showsPaths || from.sourceId !== to.sourceId || from.driveId !== to.driveId;
  }

  private compare(track: TrackState, base: RowBase | undefined): boolean {
    const tabId = this.tabIds[track.place.sourceId] ?? -1;
    const own = this.fieldsOfTab.get(tabId);
    if (!own || !base || base.removed || base.copies) return false;
    // The row may have been moved to a tab with other columns.
    const elsewhere = [...this.fieldsOfTab.values()].flat().filter((field) => field in base.values);
    const fields = unique([...own, ...elsewhere]).filter((field) => {
      const [library, cell] = [valueOf(withoutEarlyGuesses(track), field), base.values[field]];
      const sides = { field, library, base: cell, cell: cell ?? null, edited: isEdited(track, field) };
      return mergeCell(sides, this.rules) !== 'agree';
    });
    if (fields.length > 0)
      this.edits.set(track.id, { tabId, key: rowKeyOfTrack(track), track, base, fields });
    return fields.every((field) => own.includes(field));
  }
}

/** The tracks that are merged with this one. Their rows are kept in step with it. */
function kinOf({ mergedInto, copies = [] }: TrackState): string[] {
  return mergedInto === undefined ? copies : [mergedInto];
}
