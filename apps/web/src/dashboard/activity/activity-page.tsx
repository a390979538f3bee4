import { useInfiniteQuery } from '@tanstack/react-query';
import type { ReactNode } from 'react';
import { api } from '../../api/client';
import { ErrorState, Loaded } from '../../api/loaded';
import { useApi } from '../../api/queries';
import { Button } from '../../ui/button';
import { Page } from '../../ui/page';
import { Loading } from '../../ui/states';
import { Feed } from './feed';

export function RecentActivity(): ReactNode {
  const query = useApi('/api/activity', { limit: 6 });
  return <Loaded query={query}>{({ items }) => <Feed items={items} />}</Loaded>;
}

export function ActivityPage(): ReactNode {
  const query = useInfiniteQuery({
    queryKey: ['/api/activity', 'pages'],
    queryFn: ({ pageParam, signal }) => api.get('/api/activity', { cursor: pageParam }, { signal }),
    initialPageParam: '',
    getNextPageParam: (page) => page.nextCursor,
  });
  return (
    <Page
      title="Activity"
      subtitle="Every change to the library, newest first. Edits can be undone at any time."
    >
      {query.isPending && <Loading />}
      {query.data && (
        <div className="card">
          <Feed items={query.data.pages.flatMap((page) => page.items)} />
        </div>
      )}
      {query.isError && <ErrorState error={query.error} retry={query.refetch} />}
      {query.hasNextPage && (
        <Button
          className="centred"
          busy={query.isFetchingNextPage}
          onClick={() => void query.fetchNextPage()}
        >
          Show older
        </Button>
      )}
    </Page>
  );
}
