import { readdir } from 'node:fs/promises';
import { codeOf, likelyFiles, Scope } from '@ledgerline/domain';
import type {
  FilePlace,
  ListedFile,
  Listing,
  LocalSource,
  Overlap,
  Source,
  TrackState,
} from '@ledgerline/domain';
import type { Library } from '@ledgerline/library';
import type { SourceReader } from '../driver/source-reader';
import { driverOf } from '../drivers';

/** How many files are read to see that names and sizes do not mislead. */
const SAMPLE_SIZE = 16;

export interface Comparison extends Overlap {
  /** The likely file of each track, by its id. */
  places: Map<string, FilePlace>;
}

/** The audio files of a local folder that is about to become a source's, to compare with known tracks. */
export class FolderMusic {
  private readonly reader: SourceReader;
  private listing: Promise<Listing> | undefined;

  constructor(library: Library, folder: LocalSource, others: readonly Source[], signal: AbortSignal) {
    this.reader = driverOf(folder).reader(library, folder, others, signal);
  }

  /** Tracks that were missing before are counted only when there are no others. */
  async compare(all: readonly TrackState[]): Promise<Comparison> {
    const { files } = await (this.listing ??= this.reader.list(new Scope([''])));
    const tracks = all.flatMap(({ id, status, place, content, trashed }) =>
      content && !trashed && !content.span
        ? { id, status, path: place.path, size: content.size, fingerprint: content.fingerprint }
        : [],
    );
    const present = tracks.filter(({ status }) => status === 'present');
    const missing = tracks.filter(({ status }) => status === 'missing');
    const counted = present.length > 0 ? present : missing;
    const pairs = likelyFiles(
      [...present, ...missing],
      files.map((file) => ({ path: file.place.path, size: file.size, file })),
    );
    const likely = counted.flatMap((track) => {
      const file = pairs.get(track)?.file;
      return file ? { ...track, file } : [];
    });
    const share = await this.shareWithSameAudio(likely);
    const inPlace = likely.filter(
      ({ path, file }) => path.normalize('NFC') === file.place.path.normalize('NFC'),
    );
    return {
      tracks: counted.length,
      files: files.length,
      found: Math.round(likely.length * share),
      inPlace: Math.round(inPlace.length * share),
      places: new Map(share < 0.5 ? [] : [...pairs].map(([{ id }, { file }]) => [id, file.place])),
    };
  }

  private async shareWithSameAudio(
    pairs: readonly { fingerprint: string; file: ListedFile }[],
  ): Promise<number> {
    const step = Math.ceil(pairs.length / SAMPLE_SIZE);
    const sample = pairs.filter((_, at) => at % step === 0);
    let same = 0;
    for (const { fingerprint, file } of sample) {
      const content = await this.reader.read(file).catch(() => null);
      if (content?.fingerprint === fingerprint) same++;
    }
    return same / Math.max(1, sample.length);
  }
}

/** An empty folder may be where a disk is mounted at other times. */
export async function presenceOf({ root }: LocalSource): Promise<'there' | 'empty' | 'absent'> {
  try {
    return (await readdir(root)).length > 0 ? 'there' : 'empty';
  } catch (error) {
    return codeOf(error) === 'ENOENT' ? 'absent' : 'empty';
  }
}
