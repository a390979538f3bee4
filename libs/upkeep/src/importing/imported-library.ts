import type { ImportedEntry, ImportedList } from '@ledgerline/domain';

export type LinedEntry = ImportedEntry & { line: number | null };

/** Another program's library, whatever its format. */
export interface ImportedLibrary {
  /** Starts from the first each time. */
  entries: () => AsyncIterable<LinedEntry> | Iterable<LinedEntry>;
  /** Asked once the entries are read. */
  playlists?: () => Iterable<ImportedList>;
  /** A table may name one song many times. Otherwise each entry is a file of its own. */
  mayRepeatSongs?: boolean;
  /** People typed names into it, which fill the blanks in a file's tags. */
  bringsNames?: boolean;
  /** A song without a track becomes a missing one, for a later scan to find. */
  keepsUnmatched?: boolean;
  /** It is an export, whose counts include the plays made here until then. */
  countsOwnPlays?: boolean;
}
