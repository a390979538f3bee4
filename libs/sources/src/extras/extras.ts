import {
  EXTRA_KINDS,
  chaptersOf,
  isLyricsFileOf,
  isLyricsFileOfPart,
  isPart,
  lyricsWithin,
  valueOf,
  type Chapter,
  LedgerlineError,
  nameOf,
  readLyrics,
  tooLarge,
  unique,
} from '@ledgerline/domain';
import type { ExtraKind, Lyrics, MusicBrainzIds } from '@ledgerline/domain';
import { forListeners, type Library } from '@ledgerline/library';
import { decodeText, readChapterMarks, readExtraTags, type ExtraTags } from '@ledgerline/media';
import type { StoredFile, TrackFiles } from '../driver/source-driver';
import { sheetTracksOf } from '../cue/sheet-folders';
import { filesInReach } from '../drivers';
import { coverAmong, type CoverInfo } from './find-cover';

const MAX_LYRICS_FILE_BYTES = 1024 * 1024;

interface Extras {
  /** The best first. */
  lyrics: Lyrics[];
  art: CoverInfo | null;
  musicbrainz: MusicBrainzIds;
  chapters: Chapter[];
}

/** The kinds that were asked for, and what could not be read on the way. */
export type TrackExtras = Partial<Extras> & { problems: string[] };

export interface ExtrasRequest {
  /** Every kind unless given. */
  kinds?: readonly ExtraKind[];
  /** Of an `.lrc` file that is neither Unicode nor Windows-1252. */
  encoding?: string;
}

interface Context {
  library: Library;
  files: TrackFiles;
  encoding?: string;
  /** Read once, however many providers ask. */
  tags: () => Promise<ExtraTags | null>;
  /** Gives null for a file that cannot be read, and reports it. */
  attempt: <T>(work: Promise<T>) => Promise<T | null>;
}

async function readLyricsFile(file: StoredFile, encoding?: string): Promise<ReturnType<typeof readLyrics>> {
  const name = JSON.stringify(file.name);
  const bytes = await file.open((source) => {
    if (source.size <= MAX_LYRICS_FILE_BYTES) return source.read(0, source.size);
    throw tooLarge(`${name} is over 1 MiB, too large for lyrics. Replace it.`);
  });
  try {
    return readLyrics(decodeText(bytes, encoding));
  } catch (error) {
    throw error instanceof LedgerlineError
      ? new LedgerlineError(error.kind, `${name}: ${error.message}`, error.hint)
      : error;
  }
}

async function provideLyrics({ files, encoding, tags, attempt }: Context): Promise<Lyrics[]> {
  const { track } = files;
  const span = track.content?.span;
  const isOfFile = (name: string): boolean => isLyricsFileOf(nameOf(track.place.path), name);
  const isOfPart = (name: string): boolean =>
    !!span &&
    !isOfFile(name) &&
    isLyricsFileOfPart(valueOf(track, 'title') ?? '', valueOf(track, 'trackNumber'), name);
  const ownOf = (lyrics: Lyrics): Lyrics[] => (span ? lyricsWithin(lyrics, span) : [lyrics]);
  const found: Lyrics[] = [];
  for (const file of (await attempt(files.nearby(0, (name) => isOfFile(name) || isOfPart(name)))) ?? []) {
    const words = await attempt(readLyricsFile(file, encoding));
    const lyrics: Lyrics | null = words && { origin: 'file', language: null, ...words };
    if (lyrics) found.push(...(isOfPart(file.name) ? [lyrics] : ownOf(lyrics)));
  }
  for (const { words, language } of (await tags())?.lyrics ?? []) {
    const lyrics = readLyrics(words);
    if (lyrics) found.push(...ownOf({ origin: 'tags', language, ...lyrics }));
  }
  // Taggers often store the same words under two names.
  const keys = found.map(({ lines }) => JSON.stringify(lines));
  return found
    .filter((_, index) => keys.indexOf(keys[index] ?? '') === index)
    .sort((a, b) => Number(b.synced) - Number(a.synced));
}

/** A file's own, or else the tracks of a CUE sheet that does not divide it, as a book's does not. */
async function provideChapters({ library, files, attempt }: Context): Promise<Chapter[]> {
  const { track } = files;
  if (isPart(track)) return [];
  const durationMs = track.content?.tags.durationMs ?? null;
  const own = (await attempt(files.audio().then((file) => file && file.open(readChapterMarks)))) ?? [];
  if (own.length > 1 || !track.content) return chaptersOf(own, durationMs);
  const sheets = [await sheetTracksOf(library.store, track), track.content.cueTracks];
  const listed = sheets.find((tracks) => tracks && tracks.length > 1);
  return chaptersOf(
    listed?.map(({ start, tags }) => ({ startMs: start * 1000, title: tags.title })) ?? own,
    durationMs,
  );
}

/** None of them contacts an outside host. */
const PROVIDERS: { [Kind in ExtraKind]: (context: Context) => Promise<Extras[Kind]> } = {
  lyrics: provideLyrics,
  async art({ library, files, attempt }) {
    const cover = await attempt(coverAmong(library, files));
    return cover && { origin: cover.origin, name: cover.name, version: cover.version };
  },
  async musicbrainz({ files, tags }) {
    const ids = (await tags())?.musicBrainz ?? {};
    const { release, releaseGroup, releaseArtist } = ids;
    return isPart(files.track) ? { release, releaseGroup, releaseArtist } : ids;
  },
  chapters: provideChapters,
};

/** Reads what is not kept in the library from the track's files, as they are now. */
export const trackExtras = forListeners(
  async (
    library,
    caller,
    trackId: string,
    { kinds = EXTRA_KINDS, encoding }: ExtrasRequest = {},
  ): Promise<TrackExtras> => {
    const files = await filesInReach(library, caller, trackId);
    const problems: string[] = [];
    const attempt: Context['attempt'] = (work) =>
      work.catch((error: unknown) => {
        if (!(error instanceof LedgerlineError)) throw error;
        problems.push(error.message);
        return null;
      });
    let reading: Promise<ExtraTags | null> | undefined;
    const tags: Context['tags'] = () =>
      (reading ??= attempt(files.audio().then((file) => file && file.open(readExtraTags))));

    const extras: Partial<Extras> = {};
    for (const kind of unique(kinds)) {
      Object.assign(extras, { [kind]: await PROVIDERS[kind]({ library, files, encoding, tags, attempt }) });
    }
    return { ...extras, problems: unique(problems) };
  },
);
