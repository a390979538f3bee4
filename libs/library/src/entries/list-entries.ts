import { ENTRY_TYPES, LedgerlineError, nameOf } from '@ledgerline/domain';
import type { EntryCategory, EntryType, Role, Source, TrackState } from '@ledgerline/domain';
import {
  countEntries,
  countProblemsBySource,
  loadProblems,
  loadSources,
  loadTracks,
  selectEntries,
} from '@ledgerline/store';
import type { Session } from '@ledgerline/store';
import { readFeedState } from '../podcasts/feed-state';
import { noSuchTrack } from '../tracks/find-tracks';
import { locationOf } from '../tracks/track-view';
import { BLANK_ENTRY, viewEntry } from './entry-view';
import type { Entry } from './entry-view';

export interface EntryTypeStatus {
  type: EntryType;
  category: EntryCategory;
  /** Without the missing ones. */
  count: number;
}

export interface EntryPaging {
  limit?: number;
  cursor?: string;
}

export interface EntryPage<Item = Entry> {
  items: Item[];
  nextCursor: string | null;
}

const TYPES = Object.keys(ENTRY_TYPES) as EntryType[];

export async function listEntryTypes(session: Session): Promise<EntryTypeStatus[]> {
  const present = (await countEntries(session)).filter(({ status }) => status === 'present');
  const problems = [...(await countProblemsBySource(session)).values()];
  return TYPES.map((type) => {
    const counts =
      type === 'import-error' ? problems : present.filter((one) => one.type === type).map((one) => one.count);
    return { type, category: ENTRY_TYPES[type].category, count: counts.reduce((sum, one) => sum + one, 0) };
  });
}

export function entryTypeNamed(name: string): EntryType {
  const type = TYPES.find((known) => known === name.trim().toLowerCase());
  if (type) return type;
  throw new LedgerlineError(
    'not-found',
    `There is no entry type ${JSON.stringify(name)}. Use one of: ${TYPES.join(', ')}.`,
  );
}

/** Import errors name files on the server that are no part of the library. */
export function roleToList(type: EntryType): Role {
  return type === 'import-error' ? 'admin' : 'listener';
}

export async function listEntries(
  session: Session,
  type: EntryType,
  paging: EntryPaging,
): Promise<EntryPage> {
  const sources = await loadSources(session);
  if (type === 'import-error') return listImportErrors(session, sources, paging);
  const { tracks, nextCursor } = await selectEntries(session, { type, ...paging });
  return { items: await Promise.all(tracks.map((track) => viewAny(session, track, sources))), nextCursor };
}

export async function getEntry(session: Session, id: string): Promise<Entry> {
  const track = (await loadTracks(session, [id])).get(id);
  if (!track) throw noSuchTrack(id);
  return viewAny(session, track, await loadSources(session));
}

async function viewAny(session: Session, track: TrackState, sources: readonly Source[]): Promise<Entry> {
  const error = track.type === 'podcast-feed' ? (await readFeedState(session, track.id)).error : null;
  return { ...viewEntry(track), location: locate(sources, track.place), error };
}

async function listImportErrors(
  session: Session,
  sources: readonly Source[],
  { limit = Infinity, cursor = '0' }: EntryPaging,
): Promise<EntryPage> {
  if (!/^\d+$/.test(cursor)) {
    throw new LedgerlineError(
      'invalid',
      'The cursor is not one that this list gave. Start again without it.',
    );
  }
  const problems = await loadProblems(session);
  const end = Number(cursor) + limit;
  const items = problems.slice(Number(cursor), end).map((problem): Entry => ({
    ...{
      id: problem.id,
      type: 'import-error',
      sourceId: problem.sourceId,
      location: locate(sources, problem),
    },
    ...BLANK_ENTRY,
    title: nameOf(problem.path),
    error: problem.message,
  }));
  return { items, nextCursor: end < problems.length ? String(end) : null };
}

function locate(sources: readonly Source[], { sourceId, path }: { sourceId: string; path: string }): string {
  return locationOf(
    sources.find(({ id }) => id === sourceId),
    path,
  );
}
