import { setImmediate as nextTurn } from 'node:timers/promises';
import { compareListing, isCueSheetName, isRemote, isWithinAny, Scope } from '@ledgerline/domain';
import type { Absence, KnownFile, Listing, ListingComparison, ScanTarget, Source } from '@ledgerline/domain';
import { knownFilesIn, lastPosition, type Store } from '@ledgerline/store';
import type { SourceReader, Survey } from '../driver/source-reader';
import { saveSkipped } from './skipped-list';

export async function surveySource(
  store: Store,
  source: Source,
  reader: SourceReader,
  target: ScanTarget,
): Promise<Survey> {
  const scope = new Scope(target.paths);
  const { listing, comparison } = await compareSource(store, source, reader, scope);
  const absence = await absenceOf(comparison.unlisted, listing, (others) =>
    reader.proveGone(others, listing, scope, target.allowEmpty ?? false),
  );
  await saveSkipped(store, source.id, scope, listing);
  const { files, gaps } = listing;
  const cueSheets = listing.playlistFiles.filter(({ place }) => isCueSheetName(place.path));
  const playlistFiles = listing.playlistFiles.filter(({ place }) => !isCueSheetName(place.path));
  const looksEmpty = scope.isWhole && files.length + playlistFiles.length === 0 && !target.allowEmpty;
  const provesAbsence = absence.reason === null && !looksEmpty;
  return { source, reader, scope, gaps, absence, playlistFiles, cueSheets, provesAbsence, ...comparison };
}

/** A track that is ignored needs no further proof: its place was seen. */
async function absenceOf(
  unlisted: readonly KnownFile[],
  { skipped }: Listing,
  prove: (unlisted: readonly KnownFile[]) => Promise<Absence>,
): Promise<Absence> {
  const paths = new Set(skipped.map(({ path }) => path));
  const isIgnored = ({ place }: KnownFile): boolean => isWithinAny(place.path, paths);
  const others = unlisted.filter((known) => !isIgnored(known));
  const absence = others.length > 0 ? await prove(others) : { gone: [], held: [], reason: null };
  return { ...absence, gone: [...absence.gone, ...unlisted.filter(isIgnored)] };
}

/**
 * A track that is added during the listing must not look absent from it, so the library is read first. A disk
 * is quick to list, so it is listed meanwhile, and again only if a track may have been added in that time.
 */
async function compareSource(
  store: Store,
  source: Source,
  reader: SourceReader,
  scope: Scope,
): Promise<{ listing: Listing; comparison: ListingComparison }> {
  const position = await lastPosition(store);
  const loadKnown = async (): Promise<KnownFile[]> => {
    const found = await knownFilesIn(store, source.id, scope);
    if (found.length === 0) reader.expectReads?.();
    return found;
  };
  const [known, early] = await Promise.all([loadKnown(), isRemote(source) ? null : reader.list(scope)]);
  if (early) {
    const comparison = compareListing(known, early.files);
    await nextTurn();
    if (comparison.unlisted.length === 0 || (await lastPosition(store)) === position)
      return { listing: early, comparison };
  }
  const listing = await reader.list(scope);
  return { listing, comparison: compareListing(known, listing.files) };
}
