import { useQuery } from '@tanstack/react-query';
import type { UseQueryResult } from '@tanstack/react-query';
import type { ReactNode } from 'react';
import { Redirect } from 'wouter';
import { api } from '../api/client';
import { Loaded, Loading } from '../ui/states';
import type { LoadedProps } from '../ui/states';

/** An album's or artist's id comes from its name. After a renaming, the server follows the track that it is given. */
export function useRenamable<Answer>(
  path: string,
  trackId: () => string | undefined,
): UseQueryResult<Answer> {
  return useQuery({
    queryKey: [path],
    queryFn: ({ signal }) => api.get<Answer>(path, { following: trackId() }, signal),
  });
}

interface RenamableProps<Data> extends LoadedProps<Data> {
  id: string;
  pathTo: (id: string) => string;
}

/** `Loaded`, but for an answer with another id, to whose page it goes. */
export function Renamable<Data extends { id: string }>({
  id,
  pathTo,
  query,
  children,
}: RenamableProps<Data>): ReactNode {
  // An answer from an earlier visit may no longer hold, as after an undo.
  const moveTo = (newId: string): ReactNode =>
    query.isFetching ? <Loading /> : <Redirect replace to={pathTo(newId)} />;
  return <Loaded query={query}>{(data) => (data.id === id ? children(data) : moveTo(data.id))}</Loaded>;
}
