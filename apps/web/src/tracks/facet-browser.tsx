import { FACET_FIELDS, type FacetField, type FacetPicks } from '@ledgerline/domain';
import type { ReactNode } from 'react';
import { useAddressParams } from '../lists/address';
import { useGrowingRows } from '../lists/rows';
import { VirtualList, WhenListed } from '../lists/virtual-list';
import { useIsPhone } from '../ui/browser';
import { Tabs } from '../ui/page';

export interface FacetBrowserProps {
  query: string;
  picks: FacetPicks;
  onPick: (picks: FacetPicks) => void;
}

const LABELS = { genre: 'Genres', artist: 'Artists', album: 'Albums' } as const;
/** How the API names the blank value. */
const BLANK = ' ';
const PAGE_SIZE = 500;

/** Genre, artist and album. A pick narrows the panes to its right, and clears theirs. */
export function FacetBrowser(props: FacetBrowserProps): ReactNode {
  const isPhone = useIsPhone();
  const [{ pane }, change] = useAddressParams();
  const tab = FACET_FIELDS.find((field) => field === pane) ?? 'genre';
  const tabs = FACET_FIELDS.map((value) => ({
    value,
    label: LABELS[value] + (props.picks[value] ? ' •' : ''),
  }));
  return (
    <div className="facets">
      {isPhone && (
        <Tabs label="Browse by" tabs={tabs} value={tab} onChange={(field) => change({ pane: field })} />
      )}
      {(isPhone ? [tab] : FACET_FIELDS).map((field) => (
        <FacetPane key={field} field={field} {...props} />
      ))}
    </div>
  );
}

function FacetPane({ field, query, picks, onPick }: FacetBrowserProps & { field: FacetField }): ReactNode {
  const toTheLeft: FacetPicks = Object.fromEntries(
    FACET_FIELDS.slice(0, FACET_FIELDS.indexOf(field)).map((other) => [other, picks[other]]),
  );
  const rows = useGrowingRows('/api/facets/{field}', { field, q: query, ...toTheLeft }, PAGE_SIZE);
  const choice = (value: string | undefined, label: string, count?: number): ReactNode => (
    <button
      type="button"
      className="facet"
      aria-pressed={picks[field] === value}
      onClick={() => onPick({ ...toTheLeft, [field]: picks[field] === value ? undefined : value })}
    >
      <span className="grow truncate">{label}</span>
      <span className="muted small numeric">{count?.toLocaleString('en')}</span>
    </button>
  );
  return (
    <div className="facet-pane" role="group" aria-label={LABELS[field]}>
      {choice(undefined, `All ${LABELS[field].toLowerCase()}`)}
      <div className="facet-values" data-scrolls>
        <WhenListed rows={rows} empty={null}>
          <VirtualList label={LABELS[field]} rows={rows} height={useIsPhone() ? 40 : 30}>
            {({ value, trackCount }) => choice(value ?? BLANK, value ?? 'Unknown', trackCount)}
          </VirtualList>
        </WhenListed>
      </div>
    </div>
  );
}
