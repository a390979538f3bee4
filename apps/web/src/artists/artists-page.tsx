import type { ReactNode } from 'react';
import { NoMatches, NoMusic } from '../home/no-music';
import { MAX_WORDS_LENGTH, SearchBox, useAddressParams } from '../lists';
import { Page, Select, useSettled } from '../ui';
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
