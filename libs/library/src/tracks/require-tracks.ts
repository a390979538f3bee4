import { cleanText } from '@ledgerline/domain';
import { allowedSourceIds, trackStatuses } from '@ledgerline/store';
import type { Database } from '@ledgerline/store';
import { noSuchTrack } from './find-tracks';

/** Gives the ids as they are stored, or refuses them all if one is no track's that the user may reach. */
export async function requireTracks(
  db: Database,
  given: readonly string[],
  userId: string,
): Promise<string[]> {
  const ids = given.map((id) => cleanText(id) ?? '');
  const known = await trackStatuses(db, ids, await allowedSourceIds(db, userId));
  const unknown = ids.find((id) => !known.has(id));
  if (unknown !== undefined) throw noSuchTrack(unknown);
  return ids;
}
