import { artistNameId, formatSelection, type Condition } from '@ledgerline/domain';
import {
  CONTRIBUTOR_ROLES,
  countContributors,
  type Album,
  type Contributor,
  type ContributorRole,
} from '@ledgerline/store';
import { searchOf, type TrackFilter } from '../tracks/track-filter';
import { forListeners } from '../use-case';
import { listAlbums } from './albums';

export { CONTRIBUTOR_ROLES, type Contributor, type ContributorRole } from '@ledgerline/store';

/** The composers or the conductors of the matching tracks. */
export const browseContributors = forListeners(
  async ({ store }, caller, role: ContributorRole, filter: TrackFilter = {}): Promise<Contributor[]> =>
    countContributors(store, await searchOf(store, caller.id, filter), role),
);

/** A composer or a conductor with their albums, by the id that their name would have as an artist's. */
export const findContributor = forListeners(
  async (library, caller, id: string): Promise<{ name: string; albums: Album[] } | null> => {
    for (const role of CONTRIBUTOR_ROLES) {
      const name = (await browseContributors(library, caller, role)).find(
        (one) => artistNameId(one.name) === id,
      )?.name;
      if (name === undefined) continue;
      const of = CONTRIBUTOR_ROLES.map((field): Condition => ({
        kind: 'text',
        field,
        match: 'names',
        text: name,
        folding: 'folded',
      }));
      const holding = { query: formatSelection({ condition: { kind: 'any', of }, sort: [] }) };
      return { name, albums: (await listAlbums(library.store, caller.id, { holding, order: 'year' })).items };
    }
    return null;
  },
);
