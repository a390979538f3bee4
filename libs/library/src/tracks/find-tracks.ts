import { cleanText, LedgerlineError, parseQuery, parseSort } from '@ledgerline/domain';
import type { Condition, Source } from '@ledgerline/domain';
import { loadSources, searchTracks } from '@ledgerline/store';
import type { Session } from '@ledgerline/store';
import { foldersNamed } from '../sources/locate';
import { viewTrack } from './track-view';
import type { Track } from './track-view';

export interface TrackFilter {
  query?: string;
  /** Fields such as `artist,-year`. */
  sort?: string;
  /** An absolute local folder, a Drive source's address, or a source's name or id with any path under it. */
  folder?: string;
  /** Text must equal the whole field. */
  whole?: boolean;
  caseSensitive?: boolean;
  includeMissing?: boolean;
}

export interface TrackPage {
  items: Track[];
  nextCursor: string | null;
}

export async function findTracks(
  session: Session,
  filter: TrackFilter,
  limit: number,
  cursor?: string,
): Promise<TrackPage> {
  const sources = await loadSources(session);
  const search = {
    condition: await conditionOf(filter, sources),
    sort: parseSort(filter.sort ?? ''),
    limit,
    cursor,
  };
  const { found, nextCursor } = await searchTracks(session, search);
  return { items: found.map((one) => viewTrack(one, sources)), nextCursor };
}

export async function getTrack(session: Session, id: string): Promise<Track> {
  const condition: Condition = { kind: 'code', field: 'id', comparison: '=', code: cleanText(id) ?? '' };
  const [found] = (await searchTracks(session, { condition, sort: [], limit: 1 })).found;
  if (!found) throw noSuchTrack(id);
  return viewTrack(found, await loadSources(session));
}

export function noSuchTrack(id: string): LedgerlineError {
  return new LedgerlineError(
    'not-found',
    `There is no track with the id ${JSON.stringify(id)}. "ledgerline find" shows the ids.`,
  );
}

async function conditionOf(filter: TrackFilter, sources: readonly Source[]): Promise<Condition> {
  const { query = '', whole = false, caseSensitive = false } = filter;
  const parts = [parseQuery(query, { whole, caseSensitive })];
  if (!filter.includeMissing) parts.push({ kind: 'code', field: 'status', comparison: '=', code: 'present' });
  if (filter.folder !== undefined) {
    const folders = await foldersNamed(sources, filter.folder);
    parts.push({
      kind: 'any',
      of: folders.map(({ source, path }) => ({ kind: 'folder', sourceId: source.id, path })),
    });
  }
  return { kind: 'all', of: parts };
}
