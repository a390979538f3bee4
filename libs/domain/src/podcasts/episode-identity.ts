import type { EntryInput, RemoteEntry } from '../entries/remote-entry';
import { derivedId } from '../ids';
import type { TrackState } from '../tracks/track';

/**
 * Gives each of a feed's episodes its track id. A guid outlives a change of address, and an address outlives
 * a guid that is new or was rewritten, as happens when a podcast changes its host.
 */
export function identifyEpisodes(
  feedId: string,
  stored: readonly TrackState[],
  episodes: readonly EntryInput[],
): RemoteEntry[] {
  const guidsGiven = new Set(episodes.map(({ details }) => details?.guid));
  const byGuid = new Map<string, string>();
  const byAddress = new Map<string, { id: string; guid?: string }>();
  for (const { id, place, content } of stored) {
    const guid = content?.details?.guid;
    if (guid) byGuid.set(guid, id);
    byAddress.set(place.path, { id, guid });
  }
  const idOf = (url: string, guid: string | undefined): string => {
    const known = guid ? byGuid.get(guid) : undefined;
    if (known) return known;
    const there = byAddress.get(url);
    const isAnother = guid && there?.guid && guidsGiven.has(there.guid);
    const id = there && !isAnother ? there.id : derivedId('podcast-episode', feedId, guid || url);
    byAddress.set(url, { id, guid });
    return id;
  };
  return episodes.map(({ url, tags, details, size }) => {
    const place = { sourceId: feedId, path: url };
    return { id: idOf(url, details?.guid), type: 'podcast-episode', place, tags, details, size };
  });
}
