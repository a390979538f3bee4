import { messageOf } from '@ledgerline/domain';
import type { UseQueryResult } from '@tanstack/react-query';
import { CloudAlert, Compass } from 'lucide-react';
import type { ReactNode } from 'react';
import { Button } from '../ui/button';
import { EmptyState, Loading } from '../ui/states';
import { isNotFound } from './client';

export function ErrorState({ error, retry }: { error: unknown; retry?: () => unknown }): ReactNode {
  if (isNotFound(error)) {
    return (
      <EmptyState icon={Compass} title="This is not here">
        It may have been removed or renamed, or it is not shared with you.
      </EmptyState>
    );
  }
  const action = retry && <Button onClick={() => void retry()}>Try again</Button>;
  return (
    <div role="alert">
      <EmptyState icon={CloudAlert} title="This could not be shown" action={action}>
        {messageOf(error)}
      </EmptyState>
    </div>
  );
}

export interface LoadedProps<Data> {
  query: UseQueryResult<Data>;
  children: (data: Data) => ReactNode;
}

/** Shows a query's data, or that it is loading, or why it failed. */
export function Loaded<Data>({ query, children }: LoadedProps<Data>): ReactNode {
  if (query.data !== undefined && !isNotFound(query.error)) return children(query.data);
  return query.isError ? <ErrorState error={query.error} retry={query.refetch} /> : <Loading />;
}
