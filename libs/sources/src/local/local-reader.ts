import { stat } from 'node:fs/promises';
import { CONFIRM_REMOVAL, fileKey, proveAbsence, Scope } from '@ledgerline/domain';
import type { Absence, FileContent, KnownFile, ListedFile, Listing, LocalSource } from '@ledgerline/domain';
import {
  describeFileError,
  DISK_READS_AT_ONCE,
  diskPathOf,
  prepareDiskReads,
  readDiskContent,
  stampOf,
  walkFolder,
  withDiskFile,
} from '@ledgerline/media';
import { SourceOffline, type SourceReader } from '../driver/source-reader';

export class LocalReader implements SourceReader {
  readonly concurrency = DISK_READS_AT_ONCE;
  /** Reads that began during the listing, by `earlyKey`. Undefined unless every file is expected to be new. */
  private early: Map<string, Promise<FileContent>> | undefined;

  constructor(
    private readonly source: LocalSource,
    private readonly otherRoots: readonly string[],
    private readonly signal: AbortSignal,
  ) {}

  async list(scope: Scope): Promise<Listing> {
    try {
      return await walkFolder(this.source, {
        scope,
        otherRoots: this.otherRoots,
        signal: this.signal,
        onFiles: (files) => this.readEarly(files),
      });
    } catch (error) {
      throw new SourceOffline(
        `${this.source.root} cannot be read: ${describeFileError(error)}. Check that its disk is mounted, and scan again`,
        moveHint(this.source),
      );
    }
  }

  expectReads(): void {
    if (prepareDiskReads()) this.early = new Map();
  }

  read(file: ListedFile): Promise<FileContent> {
    const { place, size } = file;
    const begun = this.early?.get(earlyKey(file));
    if (begun) this.early?.delete(earlyKey(file));
    return begun ?? readDiskContent(diskPathOf(this.source.root, place), place.path, size);
  }

  async assertAsListed({ place, stamp }: ListedFile): Promise<void> {
    if (stampOf(await stat(diskPathOf(this.source.root, place))) !== stamp)
      throw new Error(`${place.path} is not the file that was listed`);
  }

  readBytes({ place, size }: ListedFile): Promise<Uint8Array> {
    return withDiskFile(diskPathOf(this.source.root, place), size, (file) => file.read(0, size));
  }

  async proveGone(
    unlisted: readonly KnownFile[],
    listing: Listing,
    scope: Scope,
    confirmed: boolean,
  ): Promise<Absence> {
    // An empty folder may be a deleted album or an unmounted disk: only the whole source tells which.
    const needsWhole =
      listing.files.length === 0 || unlisted.some((known) => known.place.mount !== undefined);
    const whole = needsWhole && !scope.isWhole ? await this.list(new Scope([''])) : listing;
    if (whole.files.length === 0 && !confirmed)
      throw new SourceOffline(`it is suddenly empty, so it is taken to be out of reach. ${CONFIRM_REMOVAL}`);
    return proveAbsence(unlisted, whole, confirmed);
  }

  private readEarly(files: readonly ListedFile[]): void {
    for (const file of files) {
      if (!this.early || this.early.size >= this.concurrency) return;
      const reading = this.read(file);
      // A failure is dealt with when the scan asks for the file.
      reading.catch(() => undefined);
      this.early.set(earlyKey(file), reading);
    }
  }
}

function earlyKey({ place, stamp }: ListedFile): string {
  return `${stamp} ${fileKey(place)}`;
}

export function moveHint({ id }: LocalSource): string {
  return `If the music has moved, run "ledgerline source move ${id} NEW_FOLDER".`;
}
