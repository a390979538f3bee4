import {
  allowsSource,
  conflict,
  fold,
  invalid,
  nameOf,
  notFound,
  parseFeedUrl,
  parseStreamUrl,
  plainAddress,
  requireRole,
  SOURCELESS_TYPES,
  TRACK_TYPES,
  valueOf,
} from '@ledgerline/domain';
import type { Role, Source, TrackCategory, TrackState, TrackType } from '@ledgerline/domain';
import { forListeners, locationOf, noSuchTrack } from '@ledgerline/library';
import {
  allowedSourceIds,
  countProblemsBySource,
  countTracksByType,
  loadFoundTracks,
  loadProblems,
  loadSources,
  selectTracksOfType,
} from '@ledgerline/store';
import type { Database } from '@ledgerline/store';
import { readFeedState } from './feed-state';
import { BLANK_ITEM, viewLibraryItem, type LibraryItem } from './library-item';

export interface TrackTypeStatus {
  type: TrackType;
  category: TrackCategory;
  /** Without the missing ones. */
  count: number;
}

export interface LibraryItemPaging {
  limit?: number;
  cursor?: string;
}

export interface LibraryItemPage<Item = LibraryItem> {
  items: Item[];
  nextCursor: string | null;
}

const TYPES = Object.keys(TRACK_TYPES) as TrackType[];

export const listTrackTypes = forListeners(async ({ store }, caller): Promise<TrackTypeStatus[]> => {
  const allowed = await allowedSourceIds(store, caller.id);
  const present = (await countTracksByType(store)).filter(({ status }) => status === 'present');
  const problems = [...(await countProblemsBySource(store))].map(([sourceId, count]) => ({
    sourceId,
    count,
  }));
  return TYPES.map((type) => {
    const count = (type === 'import-error' ? problems : present.filter((one) => one.type === type))
      .filter(({ sourceId }) => SOURCELESS_TYPES.includes(type) || allowsSource(allowed, sourceId))
      .reduce((sum, one) => sum + one.count, 0);
    return { type, category: TRACK_TYPES[type].category, count };
  });
});

export function trackTypeNamed(name: string): TrackType {
  const type = TYPES.find((known) => known === name.trim().toLowerCase());
  if (type) return type;
  throw notFound(`There is no entry type ${JSON.stringify(name)}. Use one of: ${TYPES.join(', ')}.`);
}

/** Import errors name files on the server that are no part of the library. */
export function roleToList(type: TrackType): Role {
  return type === 'import-error' ? 'admin' : 'listener';
}

export const listLibraryItems = forListeners(
  async ({ store }, caller, type: TrackType, paging: LibraryItemPaging): Promise<LibraryItemPage> => {
    requireRole(caller, roleToList(type));
    const sources = await loadSources(store);
    if (type === 'import-error') return listImportErrors(store, sources, paging);
    const allowed = await allowedSourceIds(store, caller.id);
    const { tracks, nextCursor } = await selectTracksOfType(store, { type, allowed, ...paging });
    return { items: await Promise.all(tracks.map((track) => viewAny(store, track, sources))), nextCursor };
  },
);

export async function libraryItemOf(db: Database, userId: string, id: string): Promise<LibraryItem> {
  const [found] = await loadFoundTracks(db, [id], userId);
  if (!found) throw noSuchTrack(id);
  return viewAny(db, found.track, await loadSources(db));
}

export const getLibraryItem = forListeners(({ store }, caller, id: string) =>
  libraryItemOf(store, caller.id, id),
);

async function viewAny(db: Database, track: TrackState, sources: readonly Source[]): Promise<LibraryItem> {
  const error = track.type === 'podcast-feed' ? (await readFeedState(db, track.id)).error : null;
  return { ...viewLibraryItem(track), location: locate(sources, track.place), error };
}

async function listImportErrors(
  db: Database,
  sources: readonly Source[],
  { limit = Infinity, cursor = '0' }: LibraryItemPaging,
): Promise<LibraryItemPage> {
  if (!/^\d+$/.test(cursor)) {
    throw invalid('The cursor is not one that this list gave. Start again without it.');
  }
  const problems = await loadProblems(db);
  const end = Number(cursor) + limit;
  const items = problems.slice(Number(cursor), end).map((problem): LibraryItem => ({
    ...{
      id: problem.id,
      type: 'import-error',
      sourceId: problem.sourceId,
      location: locate(sources, problem),
    },
    ...BLANK_ITEM,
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

const WORDS = {
  radio: { noun: 'station', command: 'radio list' },
  'podcast-feed': { noun: 'podcast', command: 'podcast list' },
};

/** The one station or feed that has this id, address or title. */
export async function chooseStationOrFeed(
  db: Database,
  type: keyof typeof WORDS,
  typed: string,
): Promise<TrackState> {
  const { tracks } = await selectTracksOfType(db, { type });
  const url = parseFeedUrl(typed) ?? parseStreamUrl(typed);
  const address = url && plainAddress(url);
  const exact = tracks.find(({ id, place }) => id === typed || place.path === address);
  const [match, ...others] = exact
    ? [exact]
    : tracks.filter((track) => fold(valueOf(track, 'title') ?? '') === fold(typed));
  if (match && others.length === 0) return match;

  const { noun, command } = WORDS[type];
  // An address is not repeated, as it may hold a password.
  const name = typed.includes('://') ? 'at that address' : JSON.stringify(typed);
  throw match
    ? conflict(`More than one ${noun} is called ${name}. Give the id that "ledgerline ${command}" shows.`)
    : notFound(`There is no ${noun} ${name}. "ledgerline ${command}" shows them.`);
}
