import { isAwaitingFile, likenessOf, pairAlike, PathIndex } from '@ledgerline/domain';
import type { FilePlace, Likeness, Source } from '@ledgerline/domain';
import { eachSong, type Database } from '@ledgerline/store';
import type { ReadFile } from '../driver/source-reader';
import { keyOfPlace, Places } from '../matching/places';

interface Awaiting extends Likeness {
  trackId: string;
  hidden: boolean;
}

/** The imported songs that have no file yet. Each is given to one file at most. */
export class AwaitedFiles {
  private readonly byPlace = new PathIndex<{ trackId: string; place: FilePlace }>(({ place }) =>
    keyOfPlace(place),
  );
  private readonly songs: Awaiting[] = [];
  private readonly keys = new Set<string>();
  private readonly taken = new Set<string>();

  static async load(db: Database, sources: readonly Source[]): Promise<AwaitedFiles> {
    const awaited = new AwaitedFiles();
    const places = await Places.of(sources);
    for await (const track of eachSong(db, 'unread')) {
      if (!isAwaitingFile(track)) continue;
      awaited.byPlace.add({ trackId: track.id, place: await places.current(track.place) });
      const likeness = likenessOf(track.place.path, track.imported?.size, track.guesses);
      if (!likeness) continue;
      awaited.songs.push({ ...likeness, trackId: track.id, hidden: !!track.imported?.hidden });
      awaited.keys.add(likeness.key);
    }
    return awaited;
  }

  /** Keeps a song for the file that is listed at exactly its path. */
  reserve(trackId: string): void {
    this.taken.add(trackId);
  }

  takeAt(place: FilePlace): string | undefined {
    const trackId = this.byPlace.get(keyOfPlace(place))?.trackId;
    if (trackId === undefined || this.taken.has(trackId)) return undefined;
    this.taken.add(trackId);
    return trackId;
  }

  resembles(file: ReadFile): boolean {
    return this.keys.size > 0 && this.keys.has(likenessOfFile(file)?.key ?? '');
  }

  /** For files in a folder that has moved: the songs that their tags, size and length plainly identify. */
  takeAlike(files: readonly ReadFile[]): Map<ReadFile, string> {
    const pairs = new Map<ReadFile, string>();
    // A hidden entry is often what a song left behind when it moved, so the others choose first.
    for (const hidden of [false, true]) {
      const songs = this.songs.filter((song) => song.hidden === hidden && !this.taken.has(song.trackId));
      if (songs.length === 0) continue;
      const open = files.flatMap((file) => {
        const likeness = pairs.has(file) ? null : likenessOfFile(file);
        return likeness ? [{ ...likeness, file }] : [];
      });
      for (const [{ trackId }, { file }] of pairAlike(songs, open)) {
        pairs.set(file, trackId);
        this.taken.add(trackId);
      }
    }
    return pairs;
  }
}

function likenessOfFile({ file, content }: ReadFile): Likeness | null {
  return likenessOf(file.place.path, content.size, content.tags);
}
