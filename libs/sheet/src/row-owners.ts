import { driveTrackId, trackIdInKey, unique, type RowBase, type TrackState } from '@ledgerline/domain';
import { driveTrackIds, loadTracks, type Database } from '@ledgerline/store';

export interface RowOwner {
  /** The track that the row was made for. */
  own: TrackState;
  /** The same, or the one that it is merged into. */
  track: TrackState;
}

function derivedTrackId(key: string): string {
  return trackIdInKey(key) ?? driveTrackId(key);
}

export function baseOwnedBy(trackId: string, key: string, base: RowBase): RowBase {
  return { ...base, trackId: trackId === derivedTrackId(key) ? undefined : trackId };
}

/** Gives, for each of these keys, the track that last had it. */
export async function trackIdsOfKeys(
  db: Database,
  keys: readonly string[],
): Promise<(key: string) => string> {
  const trackIdOf = await driveTrackIds(db, keys);
  return (key) => trackIdInKey(key) ?? trackIdOf(key);
}

/**
 * Whose rows these are, by key. A row that has been synced stays its song's, even if the song's old file
 * comes back as another track.
 */
export async function loadRowOwners(
  db: Database,
  keys: readonly string[],
  baseOf: (key: string) => RowBase | undefined = () => undefined,
): Promise<Map<string, RowOwner>> {
  const trackIdOf = await trackIdsOfKeys(db, keys);
  const candidates = keys.map((key) => {
    const base = baseOf(key);
    return unique([...(base && !base.removed ? [base.trackId ?? derivedTrackId(key)] : []), trackIdOf(key)]);
  });
  const tracks = await loadTracks(db, candidates.flat());
  const kept = await loadTracks(
    db,
    [...tracks.values()].flatMap(({ mergedInto }) => mergedInto ?? []),
  );
  const owners = new Map<string, RowOwner>();
  for (const [at, key] of keys.entries()) {
    const [own] = (candidates[at] ?? []).flatMap((id) => tracks.get(id) ?? []);
    if (own) owners.set(key, { own, track: kept.get(own.mergedInto ?? '') ?? own });
  }
  return owners;
}
