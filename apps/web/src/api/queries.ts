import { counted } from '@ledgerline/domain';
import type { UndoOutcome } from '@ledgerline/library';
import { QueryClient, useMutation, useQuery } from '@tanstack/react-query';
import type { UseMutationResult, UseQueryOptions, UseQueryResult } from '@tanstack/react-query';
import { toast, toastError } from '../ui/toast';
import { api, isUnreachable, withParams } from './client';
import type { Params } from './client';

export const queryClient = new QueryClient({
  defaultOptions: {
    queries: {
      staleTime: 30_000,
      // The server may be on this very machine, whatever the browser thinks of its network.
      networkMode: 'always',
      retry: (failures, error) => failures < 2 && isUnreachable(error),
    },
    mutations: { networkMode: 'always' },
  },
});

/** Fetches again what is on the screen, but for queries with `meta: { live: false }`. */
export function refreshQueries(): Promise<void> {
  return queryClient.invalidateQueries({ predicate: (query) => query.meta?.['live'] !== false });
}

/** The answer to a GET, kept fresh by the live events. Its key is `[path with params]`. */
export function useApi<Answer>(
  path: string,
  params?: Params,
  options?: Omit<UseQueryOptions<Answer>, 'queryKey' | 'queryFn'>,
): UseQueryResult<Answer> {
  return useQuery({
    queryKey: [withParams(path, params)],
    queryFn: ({ signal }) => api.get<Answer>(path, params, signal),
    ...options,
  });
}

export interface ActionOptions<Answer, Input> {
  onSuccess?(answer: Answer, input: Input): void;
  /** The caller shows `error` itself, as a form does, so no toast is needed. */
  inline?: boolean;
}

/** A change on the server. The screen is refreshed afterwards, and a failure becomes a toast. */
export function useAction<Answer, Input = void>(
  change: (input: Input) => Promise<Answer>,
  options: ActionOptions<Answer, Input> = {},
): UseMutationResult<Answer, Error, Input> {
  return useMutation({
    mutationFn: change,
    onSuccess: (answer, input) => options.onSuccess?.(answer, input),
    onError: (error) => {
      if (!options.inline) toastError(error);
    },
    onSettled: () => void refreshQueries(),
  });
}

/** For state that no event announces, such as a job's progress. Polling pauses in a hidden tab. */
export function every(seconds: number): { refetchInterval: number; staleTime: number } {
  return { refetchInterval: seconds * 1000, staleTime: 0 };
}

export function undoBatch(batch: string, force = false): Promise<UndoOutcome> {
  return api
    .post<UndoOutcome>(`/api/batches/${encodeURIComponent(batch)}/undo`, { force })
    .finally(() => void refreshQueries());
}

export function describeUndo({ tracksChanged, kept, keptInPlaylists }: UndoOutcome): string {
  const keptCount = kept.length + keptInPlaylists.length;
  if (keptCount > 0) return `Undone, but for ${counted(keptCount, 'value')} changed again since`;
  return tracksChanged > 1 ? `Undone on ${counted(tracksChanged, 'track')}` : 'Undone';
}

/** Reports a change, with a button that reverses it. The batch is null when nothing changed. */
export function toastWithUndo(message: string, batch: string | null | undefined): void {
  if (!batch) return toast(message);
  const run = async (): Promise<void> => toast(describeUndo(await undoBatch(batch)));
  toast(message, { action: { label: 'Undo', run } });
}
