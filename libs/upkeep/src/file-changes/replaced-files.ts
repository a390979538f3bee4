import { evolveTrack, groupBy, isTrackEvent, trackIdOf, trackStream } from '@ledgerline/domain';
import type { Source, TrackState } from '@ledgerline/domain';
import { isInTrash } from '@ledgerline/media';
import {
  driveTrackIds,
  eventsOfStreams,
  loadSources,
  loadTracks,
  loadTrashedTracks,
} from '@ledgerline/store';
import type { Database } from '@ledgerline/store';

/** A trashed file whose song went on with another. No track holds it, so only the log knows of it. */
export interface ReplacedFile {
  /** The track as it was when the file was trashed. */
  track: TrackState;
  source: Source;
  trashedAt: string;
}

const DRIVE_KEEPS_TRASH_MS = 30 * 24 * 60 * 60 * 1000;

/** The replaced files of these tracks that are still in the trash, the newest first. */
export async function findReplacedFiles(db: Database, trackIds: readonly string[]): Promise<ReplacedFile[]> {
  const ids = [...(await loadTracks(db, trackIds)).keys()];
  if (ids.length === 0) return [];
  const trashings = await trashingsOf(db, ids);
  if (trashings.length === 0) return [];
  const held = new Set((await loadTrashedTracks(db)).map(trashKey));
  const sources = await loadSources(db);
  const lastTrackOf = await driveTrackIds(
    db,
    trashings.flatMap(({ place }) => place.driveId ?? []),
  );
  const files: ReplacedFile[] = [];
  for (const track of trashings) {
    const { place, trashed } = track;
    const source = sources.find(({ id }) => id === place.sourceId);
    if (!source || !trashed || held.has(trashKey(track))) continue;
    // Drive is not asked, so its file counts as trashed until a scan meets it or Google empties the trash.
    const isThere = trashed.file
      ? await isInTrash(trashed.file)
      : lastTrackOf(place.driveId ?? '') === track.id &&
        Date.now() - Date.parse(trashed.at) < DRIVE_KEEPS_TRASH_MS;
    if (isThere) files.push({ track, source, trashedAt: trashed.at });
  }
  return files.sort(newestFirst);
}

export function newestFirst(a: { trashedAt: string }, b: { trashedAt: string }): number {
  return Date.parse(b.trashedAt) - Date.parse(a.trashedAt);
}

/** Each file's last trashing, but for the Drive files that came back to their track. */
async function trashingsOf(db: Database, trackIds: readonly string[]): Promise<TrackState[]> {
  const events = (await eventsOfStreams(db, trackIds.map(trackStream))).filter(isTrackEvent);
  const trashings = new Map<string, TrackState>();
  for (const history of groupBy(events, trackIdOf).values()) {
    let track: TrackState | undefined;
    for (const event of history) {
      track = evolveTrack(track, event);
      if (event.type === 'TrackTrashed') trashings.set(trashKey(track), track);
      else if (track.place.driveId && !track.trashed && trashings.get(trashKey(track))?.id === track.id)
        trashings.delete(trashKey(track));
    }
  }
  return [...trashings.values()];
}

function trashKey({ place, trashed }: TrackState): string {
  return place.driveId ?? JSON.stringify([trashed?.file?.folder, trashed?.file?.name, trashed?.file?.info]);
}
