import {
  cleanText,
  describeBatch,
  describeHappening,
  groupBy,
  isNews,
  notFound,
  offersUndo,
  unique,
  valueOf,
} from '@ledgerline/domain';
import type { Happening } from '@ledgerline/domain';
import { eventsSeenBy, forEditors, type HistoryLine } from '@ledgerline/library';
import {
  allowedSourceIds,
  batchesBefore,
  eventsAt,
  eventsOfBatch,
  lastPosition,
  loadPlaylists,
  loadTracks,
  reversalsOf,
  tallyBatches,
  trackStatuses,
} from '@ledgerline/store';
import type { Database } from '@ledgerline/store';

export interface Activity {
  batch: string;
  at: string;
  /** A user's name, `scanner` or `sheet`. */
  actor: string;
  summary: string;
  /** The type of the first event. */
  type: string;
  events: number;
  undoable: boolean;
  /** Whether its edits were reversed, and not made again since. */
  undone: boolean;
}

export interface ActivityPage {
  items: Activity[];
  nextCursor: string | null;
}

export interface BatchChanges {
  /** `trackId` is there if the change can be undone on that track alone. */
  items: { position: number; text: string; trackId: string | null }[];
  total: number;
}

const MOST_CHANGES = 100;

/** The batches that a user may see, the latest to begin first. A page may be short and still have a next. */
export const listActivity = forEditors(
  async ({ store }, caller, { limit, cursor }: { limit: number; cursor?: number }): Promise<ActivityPage> => {
    const found = await batchesBefore(store, caller.id, cursor ?? (await lastPosition(store)) + 1, limit + 1);
    const batches = found.slice(0, limit).map(({ batch }) => batch);
    const reader = { userId: caller.id, allowed: await allowedSourceIds(store, caller.id) };
    const tallies = await tallyBatches(store, reader, batches);
    const counts = new Map(tallies.map((tally) => [tally.position, tally.events]));
    const seen = await eventsSeenBy(store, caller, await eventsAt(store, [...counts.keys()]));
    const subjectOf = await subjectsOf(store, seen);
    const undone = await undoneAmong(store, batches);
    const entriesOf = groupBy(seen, (line) => line.batch);

    const items = batches.flatMap((batch): Activity[] => {
      const lines = entriesOf.get(batch) ?? [];
      if (!lines[0]) return [];
      const { at, actor, type } = lines[0];
      const happenings = lines.map((event): Happening => {
        return { event, count: counts.get(event.position) ?? 1, subject: subjectOf(event) };
      });
      return [
        {
          ...{ batch, at, actor, type },
          summary: describeBatch(actor, happenings),
          events: happenings.reduce((sum, { count }) => sum + count, 0),
          undoable: lines.some((line) => offersUndo(caller, line, 'feed')),
          undone: undone.has(batch),
        },
      ];
    });
    return { items, nextCursor: found.length > limit ? String(found[limit - 1]?.position) : null };
  },
);

/** The first hundred changes of a batch, one line each. */
export const listChanges = forEditors(async ({ store }, caller, given: string): Promise<BatchChanges> => {
  const batch = cleanText(given) ?? '';
  const reader = { userId: caller.id, allowed: await allowedSourceIds(store, caller.id) };
  const tallies = await tallyBatches(store, reader, [batch]);
  const events = tallies[0] ? await eventsOfBatch(store, reader, tallies[0], MOST_CHANGES) : [];
  const seen = await eventsSeenBy(store, caller, events.filter(isNews));
  if (seen.length === 0) {
    throw notFound(`There is no batch ${JSON.stringify(given)}. The activity feed lists them.`);
  }
  const subjectOf = await subjectsOf(store, seen);
  const tracks = await trackStatuses(store, unique(seen.map(idOf)));
  return {
    items: seen.map((event) => {
      return {
        position: event.position,
        trackId: tracks.has(idOf(event)) && offersUndo(caller, event, 'feed') ? idOf(event) : null,
        text: describeHappening({ event, count: 1, subject: subjectOf(event) }),
      };
    }),
    total: tallies.reduce((sum, tally) => sum + tally.events, 0),
  };
});

/** The stream of a track, of someone's listening to it, or of a playlist ends in its id. */
function idOf({ stream }: HistoryLine): string {
  return stream.slice(stream.lastIndexOf(':') + 1);
}

async function subjectsOf(
  db: Database,
  lines: readonly HistoryLine[],
): Promise<(line: HistoryLine) => string | null> {
  const ids = unique(lines.map(idOf));
  const [tracks, playlists] = [await loadTracks(db, ids), await loadPlaylists(db, ids)];
  return (line) => {
    const track = tracks.get(idOf(line));
    return track ? valueOf(track, 'title') : (playlists.get(idOf(line))?.name ?? null);
  };
}

/** An undo that was undone in turn does not count. */
async function undoneAmong(db: Database, batches: readonly string[]): Promise<Set<string>> {
  const reversals = await reversalsOf(db, batches);
  if (reversals.size === 0) return new Set();
  const withdrawn = await undoneAmong(db, [...reversals.values()]);
  return new Set([...reversals].filter(([, undo]) => !withdrawn.has(undo)).map(([batch]) => batch));
}
