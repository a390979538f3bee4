import { childPath, chunks, drivePath, messageOf, Scope } from '@ledgerline/domain';
import type { DriveSource, FilePlace, Source } from '@ledgerline/domain';
import { FOLDER_MIME_TYPE, GoogleError, isGoogleFault } from '@ledgerline/google';
import type { DriveClient, DriveFile } from '@ledgerline/google';
import { DriveWalk, isDriveAudio } from '@ledgerline/sources';

export type DriveAnswer =
  /** `sourceId` is null for a file outside every source. */
  | { kind: 'exists'; sourceId: string | null; file: Omit<FilePlace, 'sourceId'> }
  | { kind: 'trashed' | 'not-found' }
  | { kind: 'unusable'; reason: string };

export type Absences = [id: string, kind: 'trashed' | 'not-found'][];

const AT_ONCE = 8;
/** For more files than this, listing the sources is cheaper than asking about each. */
const FEW_FILES = 40;
const DEEPEST_FOLDER = 100;
const WHOLE_TREE = {
  scope: new Scope(['']),
  reachedElsewhere: new Set<string>(),
  enterDrive: () => Promise.resolve(),
};

/** Asks Drive about the ids in the Sheet, each once in a sync. */
export class DriveLookup {
  /** Whether Drive failed to answer about something, so that asking later may help. */
  metErrors = false;
  private readonly answers = new Map<string, DriveAnswer>();
  private readonly items = new Map<string, Promise<DriveFile | null>>();
  private readonly remembered: Set<string>;
  private readonly listed = new Set<string>();

  constructor(
    private readonly drive: DriveClient,
    private readonly signal: AbortSignal,
    earlier: Absences,
  ) {
    this.remembered = new Set(earlier.map(([id]) => id));
    for (const [id, kind] of earlier) this.answers.set(id, { kind });
  }

  async askAbout(ids: readonly string[], sources: readonly Source[]): Promise<Map<string, DriveAnswer>> {
    const folders = sources.filter((source) => source.kind === 'drive');
    const open = (): string[] => ids.filter((id) => !this.answers.has(id));
    if (open().length > FEW_FILES) await this.list(folders);

    let outage: DriveAnswer | undefined;
    for (const some of chunks(open(), AT_ONCE)) {
      const failures: DriveAnswer[] = [];
      const ask = async (id: string): Promise<DriveAnswer> =>
        outage ??
        this.askAboutOne(id, folders).catch((error: unknown) => {
          const failure: DriveAnswer = {
            kind: 'unusable',
            reason: `Drive gave no answer: ${this.tolerate(error)}`,
          };
          if (isGoogleFault(error, 'unavailable', 'rate-limited', 'quota-spent')) failures.push(failure);
          return failure;
        });
      await Promise.all(some.map(async (id) => this.answers.set(id, await ask(id))));
      if (failures.length === AT_ONCE) outage = failures[0];
    }
    return this.answersAbout(ids);
  }

  /** A file that needs a resource key is "not found" by its id alone, yet its folder lists it. */
  async doubleCheck(ids: readonly string[], sources: readonly Source[]): Promise<Map<string, DriveAnswer>> {
    if (ids.some((id) => this.answers.get(id)?.kind === 'not-found' && !this.remembered.has(id))) {
      await this.list(sources.filter((source) => source.kind === 'drive'));
    }
    return this.answersAbout(ids);
  }

  /** The files that Drive said are gone, for a later sync to start from. */
  absences(): Absences {
    return [...this.answers].flatMap(([id, { kind }]) =>
      kind === 'trashed' || kind === 'not-found' ? [[id, kind]] : [],
    );
  }

  /** Drops an answer that an earlier sync got, so that Drive is asked again. False if the answer is fresh. */
  forget(id: string): boolean {
    return this.remembered.delete(id) && this.answers.delete(id);
  }

  /** Whether all of these Drive folders are there, which is what makes a file's absence believable. */
  async canReach(sources: readonly Source[]): Promise<boolean> {
    for (const source of sources) {
      if (source.kind !== 'drive' || (await this.folderName(source.folderId, source.resourceKey)) === null)
        return false;
    }
    return sources.length > 0;
  }

  /** Null unless the id names a folder that is within reach. */
  async folderName(id: string, resourceKey?: string): Promise<string | null> {
    const folder = await this.item(id, resourceKey).catch((error: unknown) => void this.tolerate(error));
    return folder?.mimeType === FOLDER_MIME_TYPE && !folder.trashed ? folder.name : null;
  }

  private answersAbout(ids: readonly string[]): Map<string, DriveAnswer> {
    const wanted = new Set(ids);
    return new Map([...this.answers].filter(([id]) => wanted.has(id)));
  }

  private async askAboutOne(id: string, sources: readonly DriveSource[]): Promise<DriveAnswer> {
    const file = await this.item(id);
    if (!file) return { kind: 'not-found' };
    if (!isDriveAudio(file) && !file.mimeType.startsWith('audio/'))
      return { kind: 'unusable', reason: 'it names no audio file. Check the id.' };
    if (file.trashed) return { kind: 'trashed' };

    let [path, parentId] = [drivePath('', file.name), file.parents[0]];
    for (let depth = 0; parentId !== undefined && depth < DEEPEST_FOLDER; depth++) {
      const source = sources.find(({ folderId }) => folderId === parentId);
      if (source) return exists(file, source.id, path);
      const parent = await this.item(parentId).catch((error: unknown) => void this.tolerate(error));
      [path, parentId] = [parent ? childPath(drivePath('', parent.name), path) : path, parent?.parents[0]];
    }
    return exists(file, null, drivePath('', file.name));
  }

  /** A listing only ever shows that files exist, so one that fails halfway does no harm. */
  private async list(sources: readonly DriveSource[]): Promise<void> {
    const { drive, signal } = this;
    for (const { id: sourceId, folderId, resourceKey, ignore } of sources) {
      if (this.listed.has(sourceId)) continue;
      this.listed.add(sourceId);
      const walk = new DriveWalk({ drive, sourceId, ignore, signal, ...WHOLE_TREE });
      try {
        const root = await this.item(folderId, resourceKey);
        if (root) await walk.run({ ...root, resourceKey: resourceKey ?? root.resourceKey });
      } catch (error) {
        this.tolerate(error);
      }
      for (const { place } of walk.files)
        this.answers.set(place.driveId ?? '', { kind: 'exists', sourceId, file: place });
    }
  }

  private item(id: string, resourceKey?: string): Promise<DriveFile | null> {
    const item = this.items.get(id) ?? this.drive.getFile({ id, resourceKey }, this.signal);
    this.items.set(id, item);
    return item;
  }

  /** Gives the message of a failure that concerns one item, and throws one that ends the sync. */
  private tolerate(error: unknown): string {
    if (!(error instanceof GoogleError) || isGoogleFault(error, 'sign-in-needed', 'cancelled')) throw error;
    this.metErrors = true;
    return messageOf(error);
  }
}

function exists({ id, resourceKey }: DriveFile, sourceId: string | null, path: string): DriveAnswer {
  return { kind: 'exists', sourceId, file: { path, driveId: id, ...(resourceKey && { resourceKey }) } };
}
