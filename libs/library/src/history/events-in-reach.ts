import {
  allowsSource,
  allowsTrack,
  audienceOf,
  evolveTrack,
  groupBy,
  isTrackEvent,
  trackIdOf,
  trackStream,
  unique,
} from '@ledgerline/domain';
import type { AllowedSources, Recorded, TrackState } from '@ledgerline/domain';
import { eventsOfStreams, playlistIdsOutOfReach, trackStatuses, type Database } from '@ledgerline/store';

/** Leaves out what concerns the sources that a user lacks, and what spans them all, as the Sheet does. */
export async function eventsInReach(
  db: Database,
  userId: string,
  allowed: AllowedSources,
  events: readonly Recorded[],
): Promise<readonly Recorded[]> {
  if (allowed === null) return events;
  const trackIds = unique(events.flatMap((event) => audienceOf(event).trackId ?? []));
  const tracks = await tracksInReach(db, allowed, trackIds);
  const hiddenPlaylists = await playlistIdsOutOfReach(db, userId);
  return events.filter((event) => {
    const { trackId, sourceId, playlistId } = audienceOf(event);
    if (trackId !== undefined) return tracks.has(trackId);
    if (sourceId !== undefined) return allowsSource(allowed, sourceId);
    return playlistId !== undefined && !hiddenPlaylists.has(playlistId);
  });
}

async function tracksInReach(
  db: Database,
  allowed: AllowedSources,
  ids: readonly string[],
): Promise<Set<string>> {
  const reached = new Set((await trackStatuses(db, ids, allowed)).keys());
  const others = ids.filter((id) => !reached.has(id));
  const existing = await trackStatuses(db, others);
  // A forgotten track has no row, so its events must tell where it last was.
  const forgotten = others.filter((id) => !existing.has(id)).map(trackStream);
  const events = forgotten.length > 0 ? await eventsOfStreams(db, forgotten) : [];
  for (const [id, history] of groupBy(events.filter(isTrackEvent), trackIdOf)) {
    const track = history.reduce<TrackState | undefined>(evolveTrack, undefined);
    if (track && allowsTrack(allowed, track)) reached.add(id);
  }
  return reached;
}
