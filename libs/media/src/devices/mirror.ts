import { conflict, nameKey, type ManifestFile, type OwnFile } from '@ledgerline/domain';
import type { DeviceFolder } from './device-folder';

/**
 * Changes a device's files and its manifest together, one call at a time. The manifest hears of a file before
 * the file takes its name, and an entry counts only while its file is there, so a kill at any point leaves
 * no file that the next sync does not know.
 */
export class Mirror {
  private readonly entries: Map<string, ManifestFile>;
  private readonly vacated: string[] = [];
  private isChanged = false;

  constructor(
    private readonly folder: DeviceFolder,
    own: readonly OwnFile[],
  ) {
    this.entries = new Map(own.map(({ intact: _intact, ...entry }) => [entry.path, entry]));
  }

  /** Where each track and playlist is now, by id. */
  paths(): Map<string, string> {
    return new Map([...this.entries.values()].map(({ id, path }) => [id, path]));
  }

  async remove({ path, intact }: OwnFile): Promise<void> {
    // A file that someone else has changed is left alone.
    if (intact) await this.folder.remove(path);
    this.forget(path);
  }

  async rename({ intact: _intact, ...entry }: OwnFile, path: string): Promise<void> {
    await this.place(this.folder.pathOf(entry.path), { ...entry, path }, false);
    this.forget(entry.path);
  }

  /** Gives a staged file its name, and only then removes the file that it replaces. */
  async put(staged: string, entry: ManifestFile, replaces: OwnFile | null): Promise<void> {
    const isInPlace = replaces !== null && nameKey(replaces.path) === nameKey(entry.path);
    if (isInPlace && replaces.path !== entry.path) await this.remove({ ...replaces, intact: true });
    await this.place(this.folder.stagedPath(staged), entry, replaces?.path === entry.path);
    if (replaces && !isInPlace) await this.remove(replaces);
  }

  /** Removes the folders that were emptied, and writes the manifest without its outdated lines. */
  async tidy(keptDepth: number, isStale: boolean): Promise<void> {
    for (const path of this.vacated) await this.folder.removeEmptyFolders(path, keptDepth);
    if (this.isChanged || isStale) await this.folder.replaceManifest(this.entries.values());
  }

  private async place(from: string, entry: ManifestFile, overwrites: boolean): Promise<void> {
    if (!overwrites && (await this.folder.holds(entry.path))) {
      throw conflict('Another file has taken its name. Sync again.');
    }
    this.isChanged = true;
    // During the rename the name may hold the old file or the new one, so the manifest lists neither.
    await this.folder.addToManifest([overwrites ? { ...entry, content: '' } : entry]);
    await this.folder.moveTo(from, entry.path);
    this.entries.set(entry.path, entry);
    if (overwrites) await this.folder.addToManifest([entry]);
  }

  private forget(path: string): void {
    this.isChanged = true;
    this.entries.delete(path);
    this.vacated.push(path);
  }
}
