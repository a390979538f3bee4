import { cleanText, FACET_FIELDS, mentionsField, parseSelection, parseSort } from '@ledgerline/domain';
import type { Condition, FacetPicks, Selection } from '@ledgerline/domain';
import { allowedSourceIds, loadSources, sourcesAmong } from '@ledgerline/store';
import type { Database, TrackSearch } from '@ledgerline/store';
import { foldersNamed } from '../locate-folders';

export interface TrackFilter {
  /** The text form. With a `selection` too, a track must match both. */
  query?: string;
  selection?: Selection;
  /** Fields such as `artist,-year`, in place of the query's own order. `relevance` may come first. */
  sort?: string;
  /** An absolute local folder, a Drive source's address, or a source's name or id with any path under it. */
  folder?: string;
  /** False leaves out what lies in the folder's subfolders. */
  subfolders?: boolean;
  picks?: FacetPicks;
  /** Text must equal the whole field. */
  whole?: boolean;
  caseSensitive?: boolean;
  /** Whose days the query's dates mean. By default this process's. */
  timeZone?: string;
  includeMissing?: boolean;
  /** Leaves out the missing songs that the library they were imported from had lost too. */
  withoutHidden?: boolean;
}

/** Within the user's sources, and with their ratings. Only present tracks unless it asks for all, and only songs unless it names a type or a category. */
export async function searchOf(db: Database, userId: string, filter: TrackFilter): Promise<TrackSearch> {
  const { query = '', selection, whole = false, caseSensitive = false, timeZone } = filter;
  const allowed = await allowedSourceIds(db, userId);
  const sources = sourcesAmong(await loadSources(db), allowed);
  const typed = parseSelection(query, { whole, caseSensitive, timeZone });
  const parts = [
    typed.condition,
    ...(selection ? [selection.condition] : []),
    ...pickConditions(filter.picks),
  ];
  if (!parts.some((part) => mentionsField(part, ['type', 'category']))) {
    parts.push({ kind: 'code', field: 'type', comparison: '=', code: 'song' });
  }
  if (!filter.includeMissing) parts.push({ kind: 'code', field: 'status', comparison: '=', code: 'present' });
  let maxDepth: number | undefined;
  if (filter.folder !== undefined) {
    const folders = await foldersNamed(sources, filter.folder);
    if (filter.subfolders === false) maxDepth = folders[0]?.path.split('/').filter(Boolean).length;
    parts.push({
      kind: 'any',
      of: folders.map(({ source, path }) => ({ kind: 'folder', sourceId: source.id, path })),
    });
  }
  const fields = (filter.sort ?? '').replace(/^\s*relevance\b/i, '');
  const sort = [parseSort(fields), typed.sort, selection?.sort].find((terms) => terms?.length) ?? [];
  const limit = typed.limit ?? selection?.limit;
  return {
    selection: { condition: { kind: 'all', of: parts }, sort, limit },
    userId,
    allowed,
    sources,
    withoutHidden: filter.withoutHidden,
    maxDepth,
    bestFirst: fields !== (filter.sort ?? ''),
    listsFolder: filter.folder !== undefined,
  };
}

function pickConditions(picks: FacetPicks = {}): Condition[] {
  return FACET_FIELDS.flatMap((field): Condition[] => {
    const pick = picks[field];
    return pick === undefined
      ? []
      : [{ kind: 'text', field, match: 'equals', text: cleanText(pick) ?? '', folding: 'exact' }];
  });
}
