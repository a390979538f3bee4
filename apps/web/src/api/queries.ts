import { counted } from '@ledgerline/domain';
import { QueryClient, useMutation, useQuery } from '@tanstack/react-query';
import type { UseMutationResult, UseQueryOptions, UseQueryResult } from '@tanstack/react-query';
import { useRef } from 'react';
import { toast, toastError } from '../ui/toast';
import { api, isUnreachable, urlOf } from './client';
import type { Answer, Arguments, Input, Route } from './routes';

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

/** The answer to a GET, kept fresh by the live events. Its key is its `urlOf`. */
export function useApi<R extends Route>(
  route: R,
  ...rest: Arguments<R, 'get', Omit<UseQueryOptions<Answer<R>>, 'queryKey' | 'queryFn'>>
): UseQueryResult<Answer<R>>;
export function useApi(route: Route, input?: Input<Route>, options?: object): UseQueryResult {
  return useQuery({
    queryKey: [urlOf(route, input)],
    queryFn: ({ signal }) => api.get(route, input, { signal }),
    ...options,
  });
}

/** What a route last answered, without asking it again. */
export function lastAnswer<R extends Route>(
  route: R,
  ...input: Arguments<R, 'get', never>
): Answer<R> | undefined {
  return queryClient.getQueryData<Answer<R>>([urlOf(route, ...input)]);
}

export interface ActionOptions<Outcome, Given> {
  onSuccess?(outcome: Outcome, given: Given): void;
  /** The caller shows `error` itself, as a form does, so no toast is needed. */
  inline?: boolean;
}

/** A change on the server. The screen is refreshed afterwards, and a failure becomes a toast. */
export function useAction<Outcome, Given = void>(
  change: (given: Given) => Promise<Outcome>,
  options: ActionOptions<Outcome, Given> = {},
): UseMutationResult<Outcome, Error, Given> {
  const sent = useRef<{ given: unknown } | null>(null);
  const action = useMutation({
    mutationFn: change,
    onSuccess: (outcome, given) => options.onSuccess?.(outcome, given),
    onError: (error) => {
      if (!options.inline) toastError(error);
    },
    onSettled() {
      sent.current = null;
      void refreshQueries();
    },
  });
  // A button is disabled only at the next render, and a second press can come before that.
  const mutate: typeof action.mutate = (...call) => {
    if (sent.current && sent.current.given === call[0]) return;
    sent.current = { given: call[0] };
    action.mutate(...call);
  };
  return { ...action, mutate };
}

/** For state that no event announces, such as a job's progress. Polling pauses in a hidden tab. */
export function every(seconds: number): { refetchInterval: number; staleTime: number } {
  return { refetchInterval: seconds * 1000, staleTime: 0 };
}

type UndoOutcome = Answer<'/api/batches/{batch}/undo', 'post'>;

export function undoBatch(batch: string, force = false, trackIds?: string[]): Promise<UndoOutcome> {
  return api
    .post('/api/batches/{batch}/undo', { batch, body: { force, trackIds } })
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
