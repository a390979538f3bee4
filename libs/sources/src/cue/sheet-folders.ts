import {
  fold,
  folderOf,
  groupBy,
  matchSheets,
  unique,
  type CueTrack,
  type TrackState,
} from '@ledgerline/domain';
import {
  imagesAndParts,
  loadCueFiles,
  loadCueSheets,
  loadFilesIn,
  pathsUnder,
  songsChangedAfter,
  type Database,
  type KnownSheet,
} from '@ledgerline/store';

export interface SourceFolder {
  sourceId: string;
  folder: string;
}

export interface FolderSheets {
  /** Missing ones too. */
  files: TrackState[];
  /** What the sheets beside them say, by the id of the file's track. */
  tracksOf: Map<string, CueTrack[]>;
  faults: { path: string; message: string }[];
}

/** A sheet may spell a folder in another case than the disk does. */
const keyOf = ({ sourceId, folder }: SourceFolder): string => `${sourceId}/${fold(folder)}`;

const foldersOf = ({ sourceId, folders }: KnownSheet): SourceFolder[] =>
  folders.map((folder) => ({ sourceId, folder }));

/** The CUE sheets of the library, by the folders that they speak of. */
export class SheetFolders {
  private readonly byFolder: Map<string, { id: string }[]>;

  constructor(
    private readonly db: Database,
    sheets: readonly KnownSheet[],
  ) {
    const reaches = sheets.flatMap((sheet) =>
      unique(foldersOf(sheet).map(keyOf)).map((key) => ({ key, id: sheet.id })),
    );
    this.byFolder = groupBy(reaches, ({ key }) => key);
  }

  /** Where these sheets, or the changes to tracks after a position of the log, may change how files are divided. */
  async affected(sheets: readonly KnownSheet[], position: number | null): Promise<SourceFolder[]> {
    const found: SourceFolder[] = [];
    for (const sheet of sheets) {
      const [own, ...others] = foldersOf(sheet);
      if (!own) continue;
      const paths = others.length > 0 ? await pathsUnder(this.db, own.sourceId, own.folder) : [];
      const keys = new Set(others.map(keyOf));
      const below = unique(paths.map(folderOf)).map((folder) => ({ ...own, folder }));
      found.push(own, ...others, ...below.filter((one) => keys.has(keyOf(one))));
    }
    const images = position === null ? [] : await imagesAndParts(this.db);
    if (position !== null && this.byFolder.size + images.length > 0) {
      const byId = new Map(images.map((one) => [one.id, one]));
      for (const song of await songsChangedAfter(this.db, position)) {
        const { sourceId, path } = byId.get(song.imageId ?? '') ?? song;
        const one = { sourceId, folder: folderOf(path) };
        if (song.imageId !== null || this.byFolder.has(keyOf(one))) found.push(one);
      }
    }
    return [...new Map(found.map((one) => [`${one.sourceId}/${one.folder}`, one])).values()];
  }

  async read(place: SourceFolder): Promise<FolderSheets> {
    const files = await loadFilesIn(this.db, place.sourceId, place.folder);
    const sheets = await loadCueFiles(this.db, this.byFolder.get(keyOf(place))?.map(({ id }) => id) ?? []);
    const audio = files
      .filter(({ status }) => status === 'present')
      .map(({ id, place: { path }, content }) => ({ id, path, durationMs: content?.tags.durationMs }));
    const { tracksOf, faults } = matchSheets(place.folder, sheets, audio);
    return { files, faults, tracksOf: new Map([...tracksOf].map(([{ id }, tracks]) => [id, tracks])) };
  }
}

/** What a sheet beside its file said of a track at the last scan. */
export async function sheetTracksOf(
  db: Database,
  { id, place }: TrackState,
): Promise<CueTrack[] | undefined> {
  const folders = new SheetFolders(db, await loadCueSheets(db));
  return (await folders.read({ sourceId: place.sourceId, folder: folderOf(place.path) })).tracksOf.get(id);
}
