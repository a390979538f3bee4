import type { ReactNode } from 'react';
import { useAddressParams } from '../lists/address';
import { MAX_WORDS_LENGTH, NoMatches, NoMusic, SearchBox } from '../lists/search-box';
import { useSettled } from '../ui/browser';
import { Select } from '../ui/fields';
import { Page } from '../ui/page';
import { ArtistGrid } from './artist-tiles';

const KINDS = [
  { value: '', label: 'All artists' },
  { value: 'albums', label: 'Album artists' },
];

export function ArtistsPage(): ReactNode {
  const [{ q = '', only = '' }, change] = useAddressParams();
  const words = useSettled(q.trim());
  const actions = (
    <>
      <SearchBox
        label="Filter artists"
        maxLength={MAX_WORDS_LENGTH}
        value={q}
        onChange={(text) => change({ q: text })}
      />
      <Select
        label="Which artists"
        hideLabel
        options={KINDS}
        value={only}
        onChange={(value) => change({ only: value })}
      />
    </>
  );
  return (
    <Page title="Artists" actions={actions}>
      <ArtistGrid
        params={{ words, withOwnAlbums: only === 'albums' }}
        empty={words ? <NoMatches /> : <NoMusic />}
      />
    </Page>
  );
}
