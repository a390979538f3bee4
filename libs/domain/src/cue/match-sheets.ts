import { unique } from '../collections';
import { childPath, folderOf, nameOf } from '../sources/paths';
import { counted, fold, quoted } from '../text';
import type { CueTrack } from '../tracks/file-facts';
import type { CueFile } from './cue-sheet';

/** A sheet that is a file of a source. */
export interface PlacedSheet {
  path: string;
  files: readonly CueFile[];
}

export interface SheetAudio {
  path: string;
  durationMs: number | undefined;
}

export interface SheetMatches<Audio> {
  tracksOf: Map<Audio, CueTrack[]>;
  faults: { path: string; message: string }[];
}

/** Lengths are rounded, so a track needs this much of the file to count as in it. */
const SHORTEST_TRACK_MS = 2;

const stemOf = (name: string): string => name.replace(/\.\w{1,5}$/, '');

/** Where a sheet says that a file lies. An absolute path is another computer's, and means beside the sheet. */
function folderNamed(sheetPath: string, name: string): string {
  const own = folderOf(sheetPath);
  if (/^(\/|[a-z]:)/i.test(name)) return own;
  return folderOf(name)
    .split('/')
    .filter((step) => step !== '' && step !== '.')
    .reduce((folder, step) => (step === '..' ? folderOf(folder) : childPath(folder, step)), own);
}

/** The folders in which a sheet's audio may lie, its own first. */
export function foldersOfSheet({ path, files }: PlacedSheet): string[] {
  return unique([folderOf(path), ...files.map(({ name }) => folderNamed(path, name))]);
}

/** The tracks that begin before the audio ends. */
export function tracksWithin(tracks: readonly CueTrack[], durationMs: number | undefined): CueTrack[] {
  return tracks.filter(({ start }) => start * 1000 + SHORTEST_TRACK_MS <= (durationMs ?? Infinity));
}

/** The files that an entry may mean, by ever weaker signs. A rip is often encoded or renamed after its sheet was made. */
function candidatesOf<Audio extends SheetAudio>(
  sheet: PlacedSheet,
  file: CueFile,
  audio: readonly { one: Audio; name: string; folded: string }[],
): Audio[][] {
  const [name, sheetStem] = [nameOf(file.name), fold(stemOf(nameOf(sheet.path)))];
  const folded = fold(name);
  const isImage = sheet.files.length === 1 && file.tracks.length > 1;
  const holdsAll = ({ durationMs }: Audio): boolean =>
    tracksWithin(file.tracks, durationMs).length === file.tracks.length;
  return [
    audio.filter((other) => other.name === name),
    audio.filter((other) => other.folded === folded),
    audio.filter((other) => stemOf(other.folded) === stemOf(folded)),
    audio.filter(
      (other) => isImage && [other.folded, stemOf(other.folded)].includes(sheetStem) && holdsAll(other.one),
    ),
    audio.filter(({ one }) => isImage && audio.length === 1 && holdsAll(one)),
  ].map((found) => found.map(({ one }) => one));
}

/** Which tracks each audio file of one folder holds. Of several sheets, the one that names it most surely counts. */
export function matchSheets<Audio extends SheetAudio>(
  folder: string,
  sheets: readonly PlacedSheet[],
  audio: readonly Audio[],
): SheetMatches<Audio> {
  const named = audio.map((one) => ({ one, name: nameOf(one.path), folded: fold(nameOf(one.path)) }));
  const claims = sheets.flatMap((sheet) =>
    sheet.files.flatMap((file) => {
      const isNamed = fold(folderNamed(sheet.path, file.name)) === fold(folder);
      if (!isNamed && folderOf(sheet.path) !== folder) return [];
      const candidates = candidatesOf(sheet, file, named).slice(0, isNamed ? undefined : -1);
      const rank = candidates.findIndex((found) => found.length > 0);
      return { sheet, file, isNamed, rank, found: candidates[rank] ?? [] };
    }),
  );
  claims.sort(
    (a, b) => a.rank - b.rank || Number(a.sheet.path > b.sheet.path) - Number(a.sheet.path < b.sheet.path),
  );

  const matches: SheetMatches<Audio> = { tracksOf: new Map(), faults: [] };
  for (const { sheet, file, isNamed, found } of claims) {
    const fault = (message: string): number => matches.faults.push({ path: sheet.path, message });
    // The sheet of an image is often left beside the songs that were cut from it.
    if (found.length === 0 && isNamed && file.tracks.length > Math.max(1, audio.length))
      fault(`it names ${quoted(file.name)}, and no audio file there has that name`);
    for (const one of found.filter((other) => !matches.tracksOf.has(other))) {
      const tracks = tracksWithin(file.tracks, one.durationMs);
      const beyond = file.tracks.length - tracks.length;
      if (beyond > 0)
        fault(`${quoted(nameOf(one.path))} ends before ${counted(beyond, 'track')} of this sheet`);
      if (tracks.length > 0) matches.tracksOf.set(one, tracks);
    }
  }
  return matches;
}
