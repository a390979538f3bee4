import { lazy, Suspense, useEffect, useState, type ReactNode } from 'react';
import { Redirect, useLocation, useSearchParams } from 'wouter';
import { onSignedOut } from '../api/client';
import { Loaded } from '../api/loaded';
import { useApi } from '../api/queries';
import { Loading } from '../ui/states';
import { UserContext } from './visitor';

const Entrance = lazy(async () => ({ default: (await import('./entrance')).Entrance }));

const LINK_PATHS = ['/setup', '/invite', '/reset'];

/** Shows its children to someone who is signed in, and the ways in to anyone else. */
export function AccountGate({ children }: { children: ReactNode }): ReactNode {
  const [[path], [params]] = [useLocation(), useSearchParams()];
  const query = useApi('/api/session', {}, { meta: { live: false } });
  const { refetch } = query;
  useEffect(() => onSignedOut(() => void refetch({ cancelRefetch: false })), [refetch]);
  const [wasSignedIn, setWasSignedIn] = useState(false);
  if (query.data?.user && !wasSignedIn) setWasSignedIn(true);

  // Google may send a browser back only to the server's bare address.
  if (path === '/' && params.has('state')) return <Redirect to={`/admin/google?${params}`} replace />;
  return (
    <Loaded query={query}>
      {({ user, needsSetup }) =>
        user && !LINK_PATHS.includes(path) ? (
          <UserContext value={user}>{children}</UserContext>
        ) : (
          <Suspense fallback={<Loading />}>
            <Entrance needsSetup={needsSetup} wasSignedIn={wasSignedIn} />
          </Suspense>
        )
      }
    </Loaded>
  );
}
