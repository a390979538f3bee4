import { driveTrackId, unique, type KnownFile, type ListedFile } from '@ledgerline/domain';
import { driveItemsById, knownFilesById, type Store } from '@ledgerline/store';
import type { FoundFile, Identities, ReadFile, Sighting, Survey } from '../driver/source-reader';

/** A Drive track is its file id. A file that two sources reach stays with the one that has it. */
export class DriveIdentities implements Identities {
  private readonly claimed: Set<string>;
  private readonly gone: ReadonlySet<string>;

  constructor(
    private readonly store: Store,
    surveys: readonly Survey[],
  ) {
    this.claimed = new Set(surveys.flatMap((survey) => survey.matched.map((match) => match.known.trackId)));
    this.gone = new Set(surveys.flatMap((survey) => survey.absence.gone.map((known) => known.trackId)));
  }

  async claim(found: readonly FoundFile[]): Promise<FoundFile[]> {
    const freshIds = found.flatMap(({ file, known }) => (known ? [] : [trackIdOf(file)]));
    const elsewhere = new Map(
      (await knownFilesById(this.store, freshIds)).map((known) => [known.trackId, known]),
    );
    const shared = found.filter(({ file, known }) => !known && elsewhere.has(trackIdOf(file)));
    const items = await driveItemsById(this.store, unique(shared.flatMap(({ file }) => waysTo(file))));
    const reached = new Set(items.map(({ sourceId, driveId }) => `${sourceId} ${driveId}`));
    return found.flatMap((one) => {
      if (one.known) return [one];
      const trackId = trackIdOf(one.file);
      const known = elsewhere.get(trackId);
      if (this.claimed.has(trackId) || (known && !this.hasLeft(known, one.file, reached))) return [];
      this.claimed.add(trackId);
      return [{ file: one.file, known }];
    });
  }

  identify(files: readonly ReadFile[]): Promise<Sighting[]> {
    return Promise.resolve(files.map(({ file, content }) => ({ trackId: trackIdOf(file), file, content })));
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

function trackIdOf({ place }: ListedFile): string {
  return driveTrackId(place.driveId ?? '');
}
