import {
  allowsSource,
  allowsTrack,
  evolveTrack,
  groupBy,
  isListeningEvent,
  isPlaylistEvent,
  isSourceEvent,
  isTrackEvent,
  ownerOfEvent,
  playlistIdOf,
  subjectOfListening,
  trackIdOf,
  trackStream,
  unique,
} from '@ledgerline/domain';
import type { AllowedSources, FilePlace, Recorded, TrackState } from '@ledgerline/domain';
import { eventsOfStreams, playlistIdsOutOfReach, trackStatuses } from '@ledgerline/store';
import type { Database } from '@ledgerline/store';

/** Leaves out what concerns the sources that a user lacks, and what spans them all, as the Sheet does. */
export async function eventsInReach(
  db: Database,
  userId: string,
  allowed: AllowedSources,
  events: readonly Recorded[],
): Promise<readonly Recorded[]> {
  if (allowed === null) return events;
  const trackIds = unique(events.flatMap((event) => trackIdIn(event) ?? []));
  const tracks = await tracksInReach(db, allowed, trackIds);
  const hiddenPlaylists = await playlistIdsOutOfReach(db, userId);
  return events.filter((event) => {
    const trackId = trackIdIn(event);
    if (trackId !== null) return tracks.has(trackId);
    if (isSourceEvent(event)) return allowsSource(allowed, event.data.id);
    if (isPlaylistEvent(event)) return !hiddenPlaylists.has(playlistIdOf(event));
    return ownerOfEvent(event) === userId;
  });
}

/** A track that came from a source that the user lacks does not tell where it was. */
export function withoutPlacesOutOfReach(event: Recorded, allowed: AllowedSources): Recorded {
  const shown = (place: FilePlace): FilePlace =>
    allowsSource(allowed, place.sourceId) ? place : { sourceId: '', path: '' };
  if (event.type === 'TrackAdded' && event.data.type === undefined) {
    return { ...event, data: { ...event.data, place: shown(event.data.place) } };
  }
  if (event.type !== 'TrackMoved') return event;
  return { ...event, data: { ...event.data, from: shown(event.data.from), to: shown(event.data.to) } };
}

function trackIdIn(event: Recorded): string | null {
  if (isTrackEvent(event)) return trackIdOf(event);
  return isListeningEvent(event) ? subjectOfListening(event).trackId : null;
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
