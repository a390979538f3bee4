import { useEffect, type ReactNode } from 'react';
import { ActionButton } from '../../api/actions';
import { api } from '../../api/client';
import { every, queryClient, useApi } from '../../api/queries';
import type { Item } from '../../api/routes';
import { Progress } from '../../ui/display';

export function ScanProgress(): ReactNode {
  const { data } = useApi('/api/jobs', { queue: 'scan', state: 'running' }, every(1.5));
  const scan = data?.items.find(({ name }) => name === 'scan.run' || name === 'scan.everything');
  return scan && <RunningScan job={scan} />;
}

function RunningScan({ job }: { job: Item<'/api/jobs'> }): ReactNode {
  // The end of a scan changes the state of its sources and the figures, and no event says so.
  useEffect(() => () => void queryClient.invalidateQueries(), []);
  return (
    <div className="card row">
      <div className="grow">
        <Progress label="Scanning" progress={job.progress} />
      </div>
      <ActionButton
        small
        run={() => api.post('/api/jobs/{id}/cancel', { id: job.id })}
        done="The scan is stopping"
      >
        Stop
      </ActionButton>
    </div>
  );
}
