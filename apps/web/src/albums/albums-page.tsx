import type { ReactNode } from 'react';
import type { Input } from '../api/routes';
import { useAddressParams } from '../lists/address';
import { MAX_WORDS_LENGTH, NoMatches, NoMusic, SearchBox } from '../lists/search-box';
import { useSettled } from '../ui/browser';
import { Select, type Option } from '../ui/fields';
import { Page } from '../ui/page';
import { EmptyState } from '../ui/states';
import { AlbumGrid } from './album-tiles';

/** One that lists only some albums says what an album needs to be among them. */
const ORDERS: (Option<NonNullable<Input<'/api/albums'>['order']>> & { needs?: string })[] = [
  { value: 'artist', label: 'By artist' },
  { value: 'name', label: 'By title' },
  { value: 'yearDescending', label: 'By year' },
  { value: 'newest', label: 'Recently added' },
  { value: 'recent', label: 'Recently played', needs: 'play' },
  { value: 'frequent', label: 'Most played', needs: 'play' },
  { value: 'highest', label: 'Highest rated', needs: 'rate' },
];

export function AlbumsPage(): ReactNode {
  const [{ q = '', order: asked }, change] = useAddressParams();
  const { value: order = 'artist', needs } = ORDERS.find(({ value }) => value === asked) ?? {};
  const words = useSettled(q.trim());
  const actions = (
    <>
      <SearchBox
        label="Filter albums"
        maxLength={MAX_WORDS_LENGTH}
        value={q}
        onChange={(text) => change({ q: text })}
      />
      <Select
        label="Order"
        hideLabel
        options={ORDERS}
        value={order}
        onChange={(value) => change({ order: value })}
      />
    </>
  );
  const none = needs ? (
    <EmptyState title="Nothing here yet">Albums show here once you {needs} them.</EmptyState>
  ) : (
    <NoMusic />
  );
  return (
    <Page title="Albums" actions={actions}>
      <AlbumGrid params={{ order, words }} empty={words ? <NoMatches /> : none} />
    </Page>
  );
}
