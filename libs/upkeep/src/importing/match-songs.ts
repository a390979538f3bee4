import { likenessOf, mapFolders, newId, pairAlike } from '@ledgerline/domain';
import type { FolderMap, ImportedSong, Likeness } from '@ledgerline/domain';
import type { IndexedSong, SongIndex } from '@ledgerline/sources';

interface Seeker extends Likeness {
  position: number;
  hidden: boolean;
}

/** Decides which track each song of another program's library is, once all of them are seen. */
export class SongMatcher {
  private readonly trackIds: string[] = [];
  private readonly seekers: Seeker[] = [];
  private readonly claimed = new Set<IndexedSong>();
  private readonly newIds = new Map<string, string>();
  /** The tracks that an earlier import made for want of a file, by the song's position. */
  private readonly placeholders = new Map<number, string>();
  private readonly hasFiles: boolean;

  constructor(
    private readonly index: SongIndex,
    private readonly maps: readonly FolderMap[],
  ) {
    this.hasFiles = index.songs.some((song) => song.likeness);
  }

  async add({ file, tags }: ImportedSong): Promise<void> {
    const location = mapFolders(file.location, this.maps);
    const known = [await this.index.atLocation(location), this.index.formerlyAt(file.location)];
    const withFile = known.find((song) => song && song.state !== 'awaiting');
    if (withFile) this.claimed.add(withFile);
    const placeholder = known.find((song) => song?.state === 'awaiting');
    if (placeholder) this.placeholders.set(this.trackIds.length, placeholder.trackId);
    const likeness = withFile || !this.hasFiles ? null : likenessOf(location, file.size, tags);
    if (likeness) this.seekers.push({ ...likeness, position: this.trackIds.length, hidden: !!file.hidden });
    this.trackIds.push((withFile ?? known[0] ?? known[1])?.trackId ?? this.newIdAt(location));
  }

  /** The track id of each song, in the order in which they were added. */
  settle(): string[] {
    // A hidden entry is often the old place of a song that moved, so visible entries are matched first.
    for (const hidden of [false, true]) {
      const seekers = this.seekers.filter((seeker) => seeker.hidden === hidden);
      if (seekers.length === 0) continue;
      const files = this.index.songs.flatMap((song) =>
        song.likeness && !this.claimed.has(song) ? [{ ...song.likeness, song }] : [],
      );
      for (const [{ position }, { song }] of pairAlike(seekers, files)) {
        this.trackIds[position] = song.trackId;
        this.claimed.add(song);
      }
    }
    return this.trackIds;
  }

  /** Once settled: the track with a file that each placeholder has given way to. */
  successors(): Map<string, string> {
    const inUse = new Set(this.trackIds);
    const spent = [...this.placeholders].filter(([, id]) => !inUse.has(id));
    return new Map(spent.map(([position, id]) => [id, this.trackIds[position] ?? id]));
  }

  private newIdAt(location: string): string {
    const key = location.normalize();
    const id = this.newIds.get(key) ?? newId();
    this.newIds.set(key, id);
    return id;
  }
}
