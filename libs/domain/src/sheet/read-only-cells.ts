import type { TrackState } from '../tracks/track';
import type { ReadOnlyColumn } from './columns';
import { looksLikeFormula, type CellValue } from './layout';

/** Where a server listens unless it is told otherwise. */
const USUAL_APP_URL = 'http://127.0.0.1:4747';

const TRACK_PAGE = '/tracks?q=id:';
/** Installations that see a file differently, or have different addresses, must not overwrite each other for ever. */
const MOST_CORRECTIONS = 2;

/** A read-only cell that held `found` in place of `wanted`. */
export interface Correction {
  found: CellValue;
  wanted: string;
  /** How often it was seen put right. */
  times: number;
  isDue: boolean;
}

export function readOnlyValue(track: TrackState, column: ReadOnlyColumn, appUrl: string | null): string {
  if (column === 'link') return (appUrl ?? USUAL_APP_URL) + pageOf(track);
  const { path } = track.place;
  // A cell that is put back would otherwise pass for a formula.
  return looksLikeFormula(path) ? `/${path}` : path;
}

function pageOf({ id }: TrackState): string {
  return TRACK_PAGE + id;
}

export function isTrackLink(cell: CellValue): boolean {
  return String(cell).includes(TRACK_PAGE);
}

/** Gives the value that a read-only cell needs, if any, and what to remember of it. */
export function mergeReadOnlyCell(
  track: TrackState,
  column: ReadOnlyColumn,
  found: CellValue,
  last: Correction | undefined,
  appUrl: string | null,
): { write?: string; correction: Correction | undefined } {
  const wanted = readOnlyValue(track, column, appUrl);
  if (found === wanted)
    return { correction: last?.isDue ? { ...last, times: last.times + 1, isDue: false } : last };
  // An installation that knows no address of its own leaves the links of one that does.
  const isOthersLink = column === 'link' && appUrl === null && String(found).endsWith(pageOf(track));
  if (isOthersLink || looksLikeFormula(found)) return { correction: last };
  if (found === '') return { write: wanted, correction: last };

  const times = last?.found === found && last.wanted === wanted ? last.times : 0;
  if (times >= MOST_CORRECTIONS) return { correction: last };
  return { write: wanted, correction: { found, wanted, times, isDue: true } };
}
