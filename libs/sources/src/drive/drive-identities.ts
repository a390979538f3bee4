import { newId, unique, type KnownFile, type ListedFile } from '@ledgerline/domain';
import { driveItemsById, driveTrackIds, knownFilesById, type Store } from '@ledgerline/store';
import type { FoundFile, Identities, ReadFile, Sighting, Survey } from '../driver/source-reader';

/** A Drive file keeps its track by its id. A file that two sources reach stays with the one that has it. */
export class DriveIdentities implements Identities {
  private readonly claimed: Set<string>;
  /** The ids for the files that have no track yet, by Drive id. */
  private readonly newIds = new Map<string, string>();
  private readonly gone: ReadonlySet<string>;

  constructor(
    private readonly store: Store,
    surveys: readonly Survey[],
  ) {
    this.claimed = new Set(surveys.flatMap((survey) => survey.matched.map((match) => driveIdOf(match.file))));
    this.gone = new Set(surveys.flatMap((survey) => survey.absence.gone.map((known) => known.trackId)));
  }

  async claim(found: readonly FoundFile[]): Promise<FoundFile[]> {
    const freshIds = found.flatMap(({ file, known }) => (known ? [] : [driveIdOf(file)]));
    const trackIdOf = await driveTrackIds(this.store, freshIds);
    const holders = await knownFilesById(this.store, freshIds.map(trackIdOf));
    const elsewhere = new Map(holders.map((known) => [known.place.driveId, known]));
    // A track that went on with another file keeps its id when the old file turns up again.
    const takenIds = new Set(holders.map((known) => known.trackId));
    const shared = found.filter(({ file, known }) => !known && elsewhere.has(driveIdOf(file)));
    const items = await driveItemsById(this.store, unique(shared.flatMap(({ file }) => waysTo(file))));
    const reached = new Set(items.map(({ sourceId, driveId }) => `${sourceId} ${driveId}`));
    return found.flatMap((one) => {
      if (one.known) return [one];
      const driveId = driveIdOf(one.file);
      const known = elsewhere.get(driveId);
      if (this.claimed.has(driveId) || (known && !this.hasLeft(known, one.file, reached))) return [];
      this.claimed.add(driveId);
      if (!known) this.newIds.set(driveId, takenIds.has(trackIdOf(driveId)) ? newId() : trackIdOf(driveId));
      return [{ file: one.file, known }];
    });
  }

  identify(files: readonly ReadFile[]): Promise<Sighting[]> {
    return Promise.resolve(
      files.map(({ file, content, known }) => ({
        trackId: known?.trackId ?? this.newIds.get(driveIdOf(file)) ?? newId(),
        file,
        content,
      })),
    );
  }

  settle(): ReturnType<Identities['settle']> {
    return Promise.resolve({ sightings: [], displaced: [] });
  }

  /** A file has one parent, so within a source only a shortcut can show it in a second place. */
  private hasLeft(known: KnownFile, file: ListedFile, reached: ReadonlySet<string>): boolean {
    if (known.status === 'missing' || known.fingerprint === null || this.gone.has(known.trackId)) return true;
    const { sourceId } = known.place;
    if (sourceId === file.place.sourceId) return !file.alias;
    return file.parentId !== undefined && !waysTo(file).some((id) => reached.has(`${sourceId} ${id}`));
  }
}

/** A source reaches a file through its folder, or through a shortcut to the file itself. */
function waysTo({ parentId, place }: ListedFile): string[] {
  return [parentId, place.driveId].filter((id) => id !== undefined);
}

function driveIdOf({ place }: ListedFile): string {
  return place.driveId ?? '';
}
