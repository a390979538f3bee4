import { SLASH_IN_NAME } from '../sources/paths';
import { cleanText, fold, memoized } from '../text';
import type { FileTags } from './file-facts';

const DISC_FOLDER = /^(?:cd|dis[ck])[\s._-]*(\d{1,2})(?:\s*[-:(].*)?$/i;
const NUMBERED_DISC_FOLDER = /^(\d{1,2})[\s._-]+(?:cd|dis[ck])$/i;
const YEAR_FIRST = /^(?:[([]((?:19|20)\d\d)[)\]]\s*(?:-\s+)?|((?:19|20)\d\d)\s+-\s+)(.+)$/;
const YEAR_LAST = /^(.+?)\s*[([]((?:19|20)\d\d)[)\]]$/;
const DASH = /\s+[-–]\s+/;
const DISC_AND_TRACK = /^(\d)[-.](\d\d)(?:\s*[-.)]\s*|\s+)(.+)$/;
/** With only a space after it, a number must look like a track's: `50 Cent` and `3 Doors Down` do not. */
const TRACK_FIRST = /^(?:(\d{1,3})(?:\s+-\s+|[.)]\s+|[-.](?=\D))|(0\d\d?|[1-3]\d)\s+)(.+)$/;

/** The disc that a folder such as `CD2` or `2-CD` holds. */
export function discOfFolder(name: string): number | undefined {
  const digits = (DISC_FOLDER.exec(name) ?? NUMBERED_DISC_FOLDER.exec(name))?.[1];
  return digits === undefined ? undefined : Number(digits);
}

/** What the names in a path suggest for the fields that the tags leave blank. */
export function guessFromPath(path: string, tags: FileTags): FileTags {
  const nameAt = path.lastIndexOf('/') + 1;
  const fromFile = guessFromFileName(plainName(path.slice(nameAt)));
  const fromFolders = guessFromFolders(foldersOf(path.slice(0, nameAt)), tags.artist ?? fromFile.artist);
  return untagged(Object.assign(fromFolders, fromFile), tags);
}

const foldersOf = memoized((prefix: string): readonly string[] =>
  prefix.split('/').slice(0, -1).map(plainName),
);

function plainName(name: string): string {
  return cleanText(name.replaceAll(SLASH_IN_NAME, '/')) ?? '';
}

/** The guesses for just those fields that the tags leave blank. The original date stands in for a blank date. */
export function untagged(guesses: FileTags, tags: FileTags): FileTags {
  const blanks: Record<string, unknown> = {};
  for (const field in guesses) {
    const value = field in tags ? undefined : guesses[field as keyof FileTags];
    if (value !== undefined && value !== '') blanks[field] = value;
  }
  if (tags.year !== undefined || tags.originalYear === undefined) return blanks;
  return { ...blanks, year: tags.originalYear, ...(tags.originalDate && { date: tags.originalDate }) };
}

function guessFromFileName(fileName: string): FileTags {
  const stem = fileName.replace(/(?<=.)\.[a-z0-9]{2,4}$/i, '');
  const name = (stem.includes(' ') ? stem : stem.replaceAll('_', ' ')).trim() || stem;
  if (/^\d\d?$/.test(name)) return { title: name, trackNumber: Number(name) };

  const [, disc, numberOnDisc, afterDisc] = DISC_AND_TRACK.exec(name) ?? [];
  if (afterDisc)
    return { ...splitArtist(afterDisc), discNumber: Number(disc), trackNumber: Number(numberOnDisc) };
  const [, marked, spaced, afterNumber] = TRACK_FIRST.exec(name) ?? [];
  if (afterNumber) return Object.assign(splitArtist(afterNumber), { trackNumber: Number(marked ?? spaced) });
  return splitArtist(name);
}

/** `Title`, `Artist - Title`, `Artist - 01 - Title` or `Artist - Album - 01 - Title`. */
function splitArtist(name: string): FileTags {
  const [artist, ...rest] = name.split(DASH);
  if (!artist || rest.length === 0) return { title: name };
  const numberAt = rest.slice(0, -1).findIndex((part) => /^\d{1,3}$/.test(part));
  return {
    artist,
    title: rest.slice(numberAt + 1).join(' - '),
    ...(numberAt >= 0 && { trackNumber: Number(rest[numberAt]) }),
    ...(numberAt === 1 && { album: rest[0] }),
  };
}

/** `Artist/Album`, `Artist - Album` or `Artist`, with a year beside the album and a disc folder under it. */
function guessFromFolders(folders: readonly string[], knownArtist: string | undefined): FileTags {
  const discNumber = discOfFolder(folders.at(-1) ?? '');
  const [folder, parent] = folders.slice(0, discNumber === undefined ? undefined : -1).reverse();
  const isArtist = (name: string | undefined): boolean =>
    name !== undefined && knownArtist !== undefined && fold(name) === fold(knownArtist);
  if (!folder || (isArtist(folder) && !isArtist(parent))) return { discNumber };

  const dated = splitYear(folder);
  const [artist, ...rest] = dated.album.split(DASH);
  if (rest.length === 0 || (isArtist(parent) && !isArtist(artist)))
    return { album: dated.album, year: dated.year, artist: parent, discNumber };
  const { album, year = dated.year } = splitYear(rest.join(' - '));
  return { artist, album, year, discNumber };
}

function splitYear(name: string): { album: string; year?: number } {
  const [, bracketed, dashed, after] = YEAR_FIRST.exec(name) ?? [];
  if (after) return { album: after, year: Number(bracketed ?? dashed) };
  const [, before, year] = YEAR_LAST.exec(name) ?? [];
  return before ? { album: before, year: Number(year) } : { album: name };
}
