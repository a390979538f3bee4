import { keepPreviousData, useInfiniteQuery, useQueries, useQuery } from '@tanstack/react-query';
import { useCallback, useMemo, useState } from 'react';
import { api, urlOf } from '../api/client';
import type { Input, Item } from '../api/routes';
import { useSettled } from '../ui/browser';

/** A list of which only the part on the screen need be loaded. */
export interface Rows<Row> {
  /** Undefined until the first answer. */
  count: number | undefined;
  at(index: number): Row | undefined;
  /** From `start` up to `end`, fetching what is not at hand. */
  slice(start: number, end: number): Promise<Row[]>;
  /** Is told which rows are on the screen. */
  show?: (first: number, last: number) => void;
  error?: Error | null;
  retry?: () => unknown;
}

type PagedRoute = '/api/tracks' | '/api/albums' | '/api/artists' | '/api/playlists/{id}/entries';
type GrowingRoute = '/api/episodes' | '/api/facets/{field}';
type Page = { items: unknown[]; total?: number; nextCursor?: string | null };

const PAGE_SIZE = 100;
const LARGEST_PAGE = 1000;
/** Pages that a dragged scroll bar only passes over are not fetched. */
const SCROLL_REST_MS = 60;
const KEEP_PAGE_MS = 60_000;

export function rowsOf<Row>(items: readonly Row[]): Rows<Row> {
  return {
    count: items.length,
    at: (index) => items[index],
    slice: (start, end) => Promise.resolve(items.slice(start, end)),
  };
}

export function mapRows<From, To>(rows: Rows<From>, change: (item: From) => To): Rows<To> {
  const changed = new Map<From, To>();
  return {
    ...rows,
    at(index) {
      const item = rows.at(index);
      if (item === undefined) return undefined;
      if (!changed.has(item)) changed.set(item, change(item));
      return changed.get(item);
    },
    slice: async (start, end) => (await rows.slice(start, end)).map(change),
  };
}

/** For a route that takes `offset`. `total` is for one that does not give its own. */
export function usePagedRows<R extends PagedRoute>(route: R, input: Input<R>, total?: number): Rows<Item<R>>;
export function usePagedRows(route: PagedRoute, input: Input<PagedRoute>, total?: number): Rows<unknown> {
  const [shown, setShown] = useState({ from: 0, to: 0 });
  const { from, to } = useSettled(shown, SCROLL_REST_MS);
  const show = useCallback((first: number, last: number) => {
    const next = { from: Math.floor(first / PAGE_SIZE), to: Math.floor(last / PAGE_SIZE) };
    setShown((now) => (now.from === next.from && now.to === next.to ? now : next));
  }, []);

  const fetchPart = (offset: number, limit: number, signal?: AbortSignal): Promise<Page> =>
    api.get(route, { ...input, offset, limit }, { signal });
  const pageQuery = (page: number): PageQuery => ({
    queryKey: [urlOf(route, input), 'page', page],
    queryFn: ({ signal }) => fetchPart(page * PAGE_SIZE, PAGE_SIZE, signal),
    gcTime: KEEP_PAGE_MS,
  });
  const head = useQuery({ ...pageQuery(0), placeholderData: keepPreviousData });
  const later = Array.from({ length: to - from + 1 }, (_, step) => from + step).filter((page) => page > 0);
  const pages = useQueries({ queries: later.map(pageQuery) });
  const failed = [head, ...pages].find((query) => query.isError && !query.data);

  const known = head.data?.items.length;
  return {
    count: known === PAGE_SIZE ? Math.max(known, head.data?.total ?? total ?? 0) : known,
    at(index) {
      const page = Math.floor(index / PAGE_SIZE);
      return (page === 0 ? head : pages[later.indexOf(page)])?.data?.items[index % PAGE_SIZE];
    },
    async slice(start, end) {
      const items: unknown[] = [];
      for (let offset = start; offset < end; offset += LARGEST_PAGE) {
        items.push(...(await fetchPart(offset, Math.min(LARGEST_PAGE, end - offset))).items);
      }
      return items;
    },
    ...{ show, error: failed?.error, retry: failed?.refetch },
  };
}

interface PageQuery {
  queryKey: unknown[];
  queryFn: (context: { signal: AbortSignal }) => Promise<Page>;
  gcTime: number;
}

/** For a route that has only a cursor: the list grows as its end comes into view. */
export function useGrowingRows<R extends GrowingRoute>(
  route: R,
  input: Input<R>,
  limit: number,
): Rows<Item<R>>;
export function useGrowingRows(
  route: GrowingRoute,
  input: Input<GrowingRoute>,
  limit: number,
): Rows<unknown> {
  const { data, error, refetch, hasNextPage, isFetching, fetchNextPage } = useInfiniteQuery({
    queryKey: [urlOf(route, input), 'growing'],
    queryFn: ({ pageParam, signal }): Promise<Page> =>
      api.get(route, { ...input, limit, cursor: pageParam }, { signal }),
    initialPageParam: '',
    getNextPageParam: (page) => page.nextCursor,
    placeholderData: keepPreviousData,
  });
  const items = useMemo(() => data?.pages.flatMap((page) => page.items), [data]);
  const count = items?.length;
  const mayGrow = hasNextPage && !isFetching && !error;
  const show = useCallback(
    (_first: number, last: number) => {
      if (mayGrow && last + 1 >= (count ?? 0)) void fetchNextPage();
    },
    [mayGrow, count, fetchNextPage],
  );
  return { ...rowsOf(items ?? []), count, show, error: data ? null : error, retry: refetch };
}
