import {
  continuedParts,
  decideNamesFromSheet,
  decideSighting,
  dividingTracks,
  newId,
  partContents,
  partId,
  type CueTrack,
  type FilePlace,
  type Origin,
  type TrackEvent,
  type TrackState,
} from '@ledgerline/domain';
import { changeTracks, divideTrack, makeTrackWhole } from '@ledgerline/library';
import { loadParts, loadTracks, trackStatuses, type Database, type Store } from '@ledgerline/store';

export interface PartChange {
  id: string;
  before: TrackState | undefined;
  place: FilePlace;
  events: TrackEvent[];
}

export interface Division {
  /** One for each part that the file has. */
  parts: PartChange[];
  /** The parts that it has no more. They are left for the scan to mark, as another file may continue them. */
  lostIds: string[];
}

interface Plan extends Division {
  image: TrackState;
  naming: TrackEvent[];
}

/** Brings the parts of one file in line with its sheet, in one transaction, and in none if they are already. */
export async function recordParts(
  store: Store,
  origin: Origin,
  file: TrackState,
  beside: readonly CueTrack[] | undefined,
): Promise<Division> {
  const first = await planParts(store, file, beside);
  const isRecorded =
    first.naming.length === 0 &&
    first.parts.every(({ events }) => events.length === 0) &&
    (file.status === 'missing' || !!file.divided === first.parts.length > 0);
  if (isRecorded) return first;
  return store.write(async (tx) => {
    const current = (await loadTracks(tx, [file.id])).get(file.id);
    if (!current) return { parts: [], lostIds: [] };
    const plan = await planParts(tx, current, beside);
    const { image, parts, lostIds, naming } = plan;
    const events = new Map([[image.id, naming], ...parts.map(({ id, events: own }) => [id, own] as const)]);
    const partIds = parts.map(({ id }) => id);
    await changeTracks(tx, origin, [...events.keys()], (_, id) => events.get(id) ?? []);
    if (parts.length > 0 && !image.divided) {
      const newIds = parts.filter(({ before }) => !before).map(({ id }) => id);
      await divideTrack(tx, origin, image, partIds, newIds);
    } else if (parts.length === 0 && image.divided) {
      await makeTrackWhole(tx, origin, image.id, lostIds);
    }
    return plan;
  });
}

async function planParts(
  db: Database,
  image: TrackState,
  beside: readonly CueTrack[] | undefined,
): Promise<Plan> {
  const tracks = dividingTracks(image, beside);
  if (tracks.length === 0 || !image.content) {
    const present = (await loadParts(db, [image.id])).filter(isPresent);
    const naming = decideNamesFromSheet(image, beside?.length === 1 ? beside[0]?.tags : undefined);
    return { image, naming, parts: [], lostIds: present.map(({ id }) => id) };
  }
  const contents = partContents(image.content, tracks);
  const earlier = await loadParts(db, [image.id]);
  const continued = continuedParts(contents, earlier);
  const derivedIds = contents.map((_, at) => partId(image.id, at + 1));
  const taken = await trackStatuses(db, derivedIds);
  const place = { ...image.place, imageId: image.id };
  const parts = derivedIds.map((derived, at) => {
    const before = continued[at];
    const id = before?.id ?? (taken.has(derived) ? newId() : derived);
    return { id, before, place, events: decideSighting(before, place, contents[at]) };
  });
  const lost = earlier.filter((part) => isPresent(part) && !continued.includes(part));
  return { image, naming: [], parts, lostIds: lost.map(({ id }) => id) };
}

function isPresent({ status }: TrackState): boolean {
  return status === 'present';
}
