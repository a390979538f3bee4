import type { FacetField } from '@ledgerline/domain';
import { countFacet, sumTracks } from '@ledgerline/store';
import type { FacetPage, Database, Totals } from '@ledgerline/store';
import { searchOf } from '../tracks/track-filter';
import type { TrackFilter } from '../tracks/track-filter';

/** A facet is narrowed by the picks in the other two. Its own pick leaves its other values on show. */
export async function browseFacet(
  db: Database,
  field: FacetField,
  filter: TrackFilter,
  pageSize: number,
  cursor?: string,
): Promise<FacetPage> {
  const search = await searchOf(db, { ...filter, picks: { ...filter.picks, [field]: undefined } });
  return countFacet(db, search, field, pageSize, cursor);
}

/** How many tracks `findTracks` would give, how long they play and how much room they take. */
export async function totalTracks(db: Database, filter: TrackFilter): Promise<Totals> {
  return sumTracks(db, await searchOf(db, filter));
}
