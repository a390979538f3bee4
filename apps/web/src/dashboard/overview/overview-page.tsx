import { counted, hasRole, type Figures } from '@ledgerline/domain';
import { FolderPlus } from 'lucide-react';
import type { ReactNode } from 'react';
import { Link } from 'wouter';
import { useUser } from '../../accounts/visitor';
import { ErrorState, Loaded } from '../../api/loaded';
import { every, useApi } from '../../api/queries';
import { Stats } from '../../ui/display';
import { formatBytes, formatLength } from '../../ui/format';
import { Page, Section } from '../../ui/page';
import { EmptyState } from '../../ui/states';
import { RecentActivity } from '../activity/activity-page';
import { AllIsWell, Concerns, useConcerns } from '../concerns';
import { ScanProgress } from '../sources/scan-progress';
import { FormatChart, TimeChart } from './charts';

export function OverviewPage(): ReactNode {
  const isAdmin = hasRole(useUser(), 'admin');
  const concerns = useConcerns();
  const everything = (
    <Link href="/admin/activity" className="button button-small button-secondary">
      All activity
    </Link>
  );
  return (
    <Page title="Dashboard">
      {concerns.isLoadingError && <ErrorState error={concerns.error} retry={concerns.refetch} />}
      {concerns.data?.items.length === 0 ? <AllIsWell /> : <Concerns />}
      {isAdmin && <ScanProgress />}
      {isAdmin && <LibraryFigures />}
      <Section card title="Recent activity" actions={everything}>
        <RecentActivity />
      </Section>
    </Page>
  );
}

function LibraryFigures(): ReactNode {
  const params = { offsetMinutes: -new Date().getTimezoneOffset() };
  // The figures take a pass over every track, which is too much to repeat for each event.
  const query = useApi('/api/figures', params, { ...every(15), meta: { live: false } });
  return (
    <Loaded query={query}>
      {(figures) => (figures.totals.tracks > 0 ? <Charts {...figures} /> : <NoMusic />)}
    </Loaded>
  );
}

function Charts({ totals, growth, formats, plays }: Figures): ReactNode {
  const played = plays.reduce((sum, { value }) => sum + value, 0);
  const grown = `The library grew from ${growth[0]?.value} to ${counted(totals.tracks, 'track')}`;
  return (
    <div className="stack">
      <div className="card">
        <Stats
          values={{
            Tracks: totals.tracks,
            'Playing time': formatLength(totals.durationMs),
            Size: formatBytes(totals.size),
            'Plays in 30 days': played,
          }}
        />
      </div>
      <div className="chart-grid">
        <Section card title="Growth">
          <TimeChart shape="area" noun="track" points={growth} summary={grown} />
        </Section>
        <Section card title="Plays">
          <TimeChart
            shape="bars"
            noun="play"
            points={plays}
            summary={`${counted(played, 'play')} in 30 days`}
          />
        </Section>
        <Section card title="Formats">
          <FormatChart formats={formats} />
        </Section>
      </div>
    </div>
  );
}

function NoMusic(): ReactNode {
  const start = (
    <Link href="/admin/welcome" className="button button-primary">
      Set up the library
    </Link>
  );
  return (
    <div className="card">
      <EmptyState icon={FolderPlus} title="No music yet" action={start}>
        Choose a folder on this server or in Google Drive, and its music appears here.
      </EmptyState>
    </div>
  );
}
