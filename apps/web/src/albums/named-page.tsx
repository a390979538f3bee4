import { formatSelection } from '@ledgerline/domain';
import type { LucideIcon } from 'lucide-react';
import type { ReactNode } from 'react';
import { useAddressParams } from '../lists/address';
import { describeTotals, FoundTracks, PlayButtons, useTotals } from '../tracks/found-tracks';
import { Page, Tabs } from '../ui/page';
import { EmptyState } from '../ui/states';
import { AlbumGrid } from './album-tiles';

const TABS = [
  { value: 'albums', label: 'Albums' },
  { value: 'tracks', label: 'Tracks' },
];

interface NamedPageProps {
  field: 'genre' | 'composer';
  name: string;
  icon: LucideIcon;
}

/** The albums and tracks of one genre or composer. */
export function NamedPage({ field, name, icon }: NamedPageProps): ReactNode {
  const [{ tab = 'albums' }, change] = useAddressParams();
  const condition = { kind: 'text', field, match: 'names', text: name, folding: 'folded' } as const;
  const filter = { q: formatSelection({ condition, sort: [] }) };
  const totals = useTotals(filter);
  const empty = <EmptyState icon={icon} title={`No ${tab} of this ${field}`} />;
  return (
    <Page
      title={name}
      subtitle={totals && describeTotals(totals)}
      actions={<PlayButtons source={{ kind: 'query', name, filter }} />}
    >
      <Tabs label="Show" tabs={TABS} value={tab} onChange={(value) => change({ tab: value })} />
      {tab === 'tracks' ? (
        <FoundTracks name={name} filter={filter} empty={empty} />
      ) : (
        <AlbumGrid params={field === 'genre' ? { genre: name } : filter} empty={empty} />
      )}
    </Page>
  );
}
