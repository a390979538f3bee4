import type { FileContent, KnownFile, ListedFile } from '@ledgerline/domain';

export interface FoundFile {
  file: ListedFile;
  /** The track that was last at this place, if any. */
  known?: KnownFile;
}

export interface ReadFile extends FoundFile {
  content: FileContent;
}

/** A file tied to its track. It has no content when it did not need reading. */
export interface Sighting {
  trackId: string;
  file: ListedFile;
  content?: FileContent;
}

/** Decides which track each file is, for all the sources of one kind together, since files move between them. */
export interface Identities {
  /** The files that a source should look at, with the tracks that they can be tied to unread. */
  claim(found: readonly FoundFile[]): Promise<FoundFile[]>;
  /** Ties read files to tracks, holding back those that may have moved. */
  identify(files: readonly ReadFile[]): Promise<Sighting[]>;
  /** Once all is read: the files held back, and the tracks whose place another file took. */
  settle(): Promise<{ sightings: Sighting[]; displaced: KnownFile[] }>;
}
