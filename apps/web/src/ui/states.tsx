import { messageOf } from '@ledgerline/domain';
import type { UseQueryResult } from '@tanstack/react-query';
import { CloudAlert, Compass, LoaderCircle, Music } from 'lucide-react';
import type { LucideIcon } from 'lucide-react';
import type { ReactNode } from 'react';
import { isNotFound } from '../api/client';
import { Button } from './button';

export type Tone = 'neutral' | 'accent' | 'success' | 'warning' | 'danger';

export interface EmptyStateProps {
  icon?: LucideIcon;
  title: string;
  /** What to do about it. */
  children?: ReactNode;
  action?: ReactNode;
}

export function EmptyState({ icon: Icon = Music, title, children, action }: EmptyStateProps): ReactNode {
  return (
    <div className="state">
      <span className="state-staff">
        <Icon />
      </span>
      <h2>{title}</h2>
      {children && <p className="muted">{children}</p>}
      {action}
    </div>
  );
}

export function Loading(): ReactNode {
  return (
    <div className="state state-loading" role="status" aria-label="Loading">
      <LoaderCircle className="spin" />
    </div>
  );
}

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

export function Notice({ tone = 'neutral', children }: { tone?: Tone; children: ReactNode }): ReactNode {
  return (
    <div className={`notice tone-${tone}`} role={tone === 'danger' ? 'alert' : undefined}>
      {children}
    </div>
  );
}

export function Badge({ tone = 'neutral', children }: { tone?: Tone; children: ReactNode }): ReactNode {
  return <span className={`badge tone-${tone}`}>{children}</span>;
}
