import { Columns3 } from 'lucide-react';
import type { ReactNode } from 'react';
import { useAddressParams } from '../lists/address';
import { NoMatches, NoMusic, SearchBox, useTypedQuery } from '../lists/search-box';
import { useIsPhone } from '../ui/browser';
import { IconButton } from '../ui/button';
import { Select } from '../ui/fields';
import { Page } from '../ui/page';
import { FacetBrowser } from './facet-browser';
import { describeTotals, FoundTracks, PlayButtons, useTotals } from './found-tracks';
import { HIGHEST_FIRST, SORT_FIELDS } from './track-columns';

const SORTS = [
  { value: '', label: 'Shelf order' },
  { value: '-addedAt', label: 'Newest' },
  ...Object.entries(SORT_FIELDS).map(([field, label]) => ({
    value: HIGHEST_FIRST.includes(field) ? `-${field}` : field,
    label,
  })),
];

export function TracksPage(): ReactNode {
  const [{ q = '', sort, genre, artist, album, pane }, change] = useAddressParams();
  const { query, fault } = useTypedQuery(q);
  const picks = { genre, artist, album };
  const isPicked = Boolean(genre ?? artist ?? album);
  const isPhone = useIsPhone();
  const browsing = pane ? pane !== 'none' : !isPhone || isPicked;
  const filter = { q: query, sort, ...picks };
  const totals = useTotals(filter);
  const name = [album, artist, genre, query].find((text) => text?.trim()) ?? 'All tracks';

  const actions = (
    <>
      <SearchBox label="Filter tracks" value={q} error={fault} onChange={(text) => change({ q: text })} />
      <IconButton
        variant="secondary"
        icon={Columns3}
        label="Browse by genre, artist and album"
        aria-pressed={browsing}
        onClick={() => change({ pane: browsing ? 'none' : 'genre' })}
      />
      <div className="row track-tools">
        <PlayButtons source={{ kind: 'query', name, filter }} disabled={totals?.trackCount === 0} />
        <Select
          className="phone-only grow"
          label="Sort by"
          hideLabel
          options={SORTS}
          value={sort ?? ''}
          onChange={(value) => change({ sort: value })}
        />
      </div>
    </>
  );
  return (
    <div className="with-status-line">
      <Page title="Tracks" actions={actions}>
        {browsing && (
          <FacetBrowser
            query={query}
            picks={picks}
            onPick={(next) =>
              change({
                genre: null,
                artist: null,
                album: null,
                pane: pane ?? (isPhone ? 'genre' : null),
                ...next,
              })
            }
          />
        )}
        <FoundTracks
          name={name}
          filter={filter}
          sorting={{ sort, onSort: (value) => change({ sort: value }) }}
          empty={query || isPicked ? <NoMatches /> : <NoMusic />}
        />
      </Page>
      <div className="status-line" role="status" aria-label="Totals">
        {totals && describeTotals(totals)}
      </div>
    </div>
  );
}
