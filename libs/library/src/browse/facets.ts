import type { FacetField } from '@ledgerline/domain';
import { countFacet, sumTracks } from '@ledgerline/store';
import type { FacetPage, Totals } from '@ledgerline/store';
import { searchOf } from '../tracks/track-filter';
import type { TrackFilter } from '../tracks/track-filter';
import { useCase } from '../use-case';

/** A facet is narrowed by the picks in the other two. Its own pick leaves its other values on show. */
export const browseFacet = useCase(
  'listener',
  async (
    { store },
    caller,
    field: FacetField,
    filter: TrackFilter,
    pageSize: number,
    cursor?: string,
  ): Promise<FacetPage> => {
    const search = await searchOf(store, caller.id, {
      ...filter,
      picks: { ...filter.picks, [field]: undefined },
    });
    return countFacet(store, search, field, pageSize, cursor);
  },
);

/** How many tracks `findTracks` would give, how long they play and how much room they take. */
export const totalTracks = useCase(
  'listener',
  async ({ store }, caller, filter: TrackFilter): Promise<Totals> =>
    sumTracks(store, await searchOf(store, caller.id, filter)),
);
