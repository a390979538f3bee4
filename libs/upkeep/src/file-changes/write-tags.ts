import {
  actorOf,
  chunks,
  codeOf,
  decideTagsWritten,
  fieldsOf,
  hintOf,
  isPart,
  LedgerlineError,
  newBatch,
  unwrittenEdits,
  unwrittenRepairs,
} from '@ledgerline/domain';
import type { FieldValue, MetadataField, Origin, Source, TrackState } from '@ledgerline/domain';
import { changeTracks, forAdmins, locationOf, searchOf } from '@ledgerline/library';
import { describeFileError, TagWriteRefusal, writeFileTags } from '@ledgerline/media';
import { driverOf, withScanLease } from '@ledgerline/sources';
import { knownFilesById, loadSources, loadTracks, saveStamps, searchTrackIds } from '@ledgerline/store';
import type { Store } from '@ledgerline/store';

const TRACKS_PER_LOAD = 1000;

const WRITE_FAILURES: Readonly<Record<string, string>> = {
  ENOENT: 'it is not there. Check that its disk is mounted, and scan',
  ENOSPC: 'its disk has no room for a copy of it. Free some space',
  EDQUOT: 'the disk quota leaves no room for a copy of it. Free some space',
};

export interface TagWrite {
  trackId: string;
  location: string;
  /** `from` is what the file's tags had. */
  changes: { field: MetadataField; from: FieldValue; to: FieldValue }[];
  /** Why the file was left as it is; null if it was written, or in a dry run would be. */
  refusal: string | null;
  hint?: string;
}

export interface TagWriteReport {
  dryRun: boolean;
  written: number;
  refused: number;
  /** Matching tracks whose files already have every edit. */
  unchanged: number;
  files: TagWrite[];
}

export interface WriteTagsOptions {
  query?: string;
  dryRun?: boolean;
  /** Stops between files or within one. What was written stays recorded. */
  signal?: AbortSignal;
  /** Called if a scan has to finish first. */
  onWait?: () => void;
  onProgress?: (done: number, total: number) => void;
}

interface Run {
  store: Store;
  origin: Origin;
  sources: readonly Source[];
  dryRun: boolean;
  signal?: AbortSignal;
}

/** Puts the library's edits into the files of the songs that match. One file's refusal does not stop the rest. */
export const writeTags = forAdmins(
  async ({ store }, caller, options: WriteTagsOptions = {}): Promise<TagWriteReport> => {
    const { query, dryRun = false, onProgress } = options;
    const { ids, matched } = await findUnwritten(store, caller.id, query);
    const writeAll = async (signal?: AbortSignal): Promise<TagWrite[]> => {
      const run = {
        store,
        origin: newBatch(actorOf(caller)),
        sources: await loadSources(store),
        dryRun,
        signal,
      };
      const files: TagWrite[] = [];
      for (const [index, id] of ids.entries()) {
        signal?.throwIfAborted();
        const track = (await loadTracks(store, [id])).get(id);
        if (track && hasUnwrittenEdits(track)) files.push(await attemptWrite(run, track));
        onProgress?.(index + 1, ids.length);
      }
      return files;
    };
    // A scan that ran meanwhile would take a written file for a retagged one.
    const files = await (dryRun || ids.length === 0
      ? writeAll(options.signal)
      : withScanLease(store, options, writeAll));
    const refused = files.filter(({ refusal }) => refusal !== null).length;
    return { dryRun, written: files.length - refused, refused, unchanged: matched - files.length, files };
  },
);

function hasUnwrittenEdits(track: TrackState): boolean {
  return track.type === undefined && fieldsOf(unwrittenEdits(track)).length > 0;
}

async function findUnwritten(
  store: Store,
  userId: string,
  query?: string,
): Promise<{ ids: string[]; matched: number }> {
  const matching = (await searchTrackIds(store, await searchOf(store, userId, { query }))).ids;
  const ids: string[] = [];
  for (const some of chunks(matching, TRACKS_PER_LOAD)) {
    const tracks = await loadTracks(store, some);
    for (const track of some.map((id) => tracks.get(id)))
      if (track && hasUnwrittenEdits(track)) ids.push(track.id);
  }
  return { ids, matched: matching.length };
}

async function attemptWrite(run: Run, track: TrackState): Promise<TagWrite> {
  const edits = unwrittenEdits(track);
  const source = run.sources.find(({ id }) => id === track.place.sourceId);
  const changes = fieldsOf(edits).map((field) => ({
    field,
    from: track.content?.tags[field] ?? null,
    to: edits[field] ?? null,
  }));
  const entry = { trackId: track.id, location: locationOf(source, track.place.path), changes };

  let written;
  try {
    if (!source) return { ...entry, refusal: 'Its file is in no source. The edits stay in the library.' };
    if (isPart(track))
      return {
        ...entry,
        refusal: 'It shares its file with the other tracks of a CUE sheet. The edits stay in the library.',
      };
    const path = await driverOf(source).writablePath(run.store, source, track.place);
    const [known] = await knownFilesById(run.store, [track.id]);
    written = await writeFileTags(
      path,
      { ...unwrittenRepairs(track), ...edits },
      {
        stamp: known?.stamp ?? null,
        dryRun: run.dryRun,
        signal: run.signal,
      },
    );
  } catch (error) {
    run.signal?.throwIfAborted();
    return { ...entry, refusal: refusalOf(error), hint: hintOf(error) };
  }
  if (written) {
    const { content, stamp, inode } = written;
    await run.store.write(async (tx) => {
      await changeTracks(tx, run.origin, [track.id], (now) =>
        now ? decideTagsWritten(now, edits, content) : [],
      );
      await saveStamps(tx, [{ trackId: track.id, stamp, inode }]);
    });
  }
  return { ...entry, refusal: null };
}

function refusalOf(error: unknown): string {
  if (error instanceof LedgerlineError) return error.message;
  const cause =
    error instanceof TagWriteRefusal
      ? error.message
      : (WRITE_FAILURES[codeOf(error) ?? ''] ?? describeFileError(error));
  return `${cause.charAt(0).toUpperCase()}${cause.slice(1)}.`;
}
