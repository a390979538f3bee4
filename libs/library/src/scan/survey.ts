import { compareListing, Scope } from '@ledgerline/domain';
import type { Absence, ListingComparison, Gap, ListedFile, ScanTarget, Source } from '@ledgerline/domain';
import { knownFilesIn } from '@ledgerline/store';
import type { Store } from '@ledgerline/store';
import type { SourceReader } from './source-reader';

/** How a part of a source differs from the library, before any file is opened. */
export interface Survey extends ListingComparison {
  source: Source;
  reader: SourceReader;
  scope: Scope;
  gaps: Gap[];
  absence: Absence;
  playlistFiles: ListedFile[];
  /** Whether a playlist file that is not listed, and lies under no gap, is really gone. */
  provesAbsence: boolean;
}

export async function surveySource(
  store: Store,
  source: Source,
  reader: SourceReader,
  target: ScanTarget,
): Promise<Survey> {
  const scope = new Scope(target.paths);
  // Known first: a track that the Sheet adds during the listing must not look absent from it.
  const known = await knownFilesIn(store, source.id, scope);
  const listing = await reader.list(scope);
  const comparison = compareListing(known, listing.files);
  const absence =
    comparison.unlisted.length > 0
      ? await reader.proveGone(comparison.unlisted, listing, scope, target.allowEmpty ?? false)
      : { gone: [], held: [], reason: null };
  const { files, playlistFiles, gaps } = listing;
  const looksEmpty = scope.isWhole && files.length + playlistFiles.length === 0 && !target.allowEmpty;
  const provesAbsence = absence.reason === null && !looksEmpty;
  return { source, reader, scope, gaps, absence, playlistFiles, provesAbsence, ...comparison };
}
