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
    if (event.type === 'ImportMade') return true;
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

/** Blanks where a track's file lay while it was in a source that the user lacks, and the names guessed from that. */
export async function withoutForeignPaths(
  db: Database,
  allowed: AllowedSources,
  events: readonly Recorded[],
): Promise<readonly Recorded[]> {
  if (allowed === null) return events;
  const telling = events.filter(isTrackEvent).filter(({ data }) => 'path' in data || 'guesses' in data);
  if (telling.length === 0) return events;
  const histories = await eventsOfStreams(db, unique(telling.map(({ stream }) => stream)));
  const foreign = new Set<number>();
  // An import's location names no source, and may be any place that the file has had.
  const onceForeign = new Set<number>();
  for (const history of groupBy(histories.filter(isTrackEvent), trackIdOf).values()) {
    let track: TrackState | undefined;
    let wasForeign = false;
    for (const event of history) {
      track = evolveTrack(track, event);
      if (!allowsTrack(allowed, track)) foreign.add(event.position);
      wasForeign ||= foreign.has(event.position);
      if (wasForeign) onceForeign.add(event.position);
    }
  }
  return events.map((original) => {
    const event = onceForeign.has(original.position) ? withoutImportedLocation(original) : original;
    if (!foreign.has(event.position)) return event;
    const { data } = event;
    const blanks = {
      ...('path' in data && { path: '', file: undefined }),
      ...('guesses' in data && { guesses: {} }),
    };
    return { ...event, data: { ...data, ...blanks } } as Recorded;
  });
}

function withoutImportedLocation(event: Recorded): Recorded {
  if (event.type === 'TrackImported' && event.data.file)
    return { ...event, data: { ...event.data, file: { ...event.data.file, location: '' } } };
  if ((event.type !== 'TrackAdded' && event.type !== 'TrackRecalled') || !event.data.imported) return event;
  return {
    ...event,
    data: { ...event.data, imported: { ...event.data.imported, location: '' } },
  } as Recorded;
}
