import { chunks, decidePlaylistContent, likenessOf, mapFolders, newId, pairAlike } from '@ledgerline/domain';
import type { FolderMap, ImportedSong, Likeness, Origin } from '@ledgerline/domain';
import { appendPlaylistChanges } from '@ledgerline/library';
import type { ImportJob, IndexedSong, SongIndex } from '@ledgerline/sources';
import { loadLivePlaylists, loadTracks, usersWhoKnow, type Transaction } from '@ledgerline/store';
import { forgetTracks, TRACKS_PER_FORGETTING } from '../removal/forget';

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

/**
 * An earlier import left placeholders, which are missing tracks, for songs that this one has found files for. The found tracks take their
 * places in playlists, and they are forgotten, unless they hold an edit or another user's record.
 */
export async function dropPlaceholders(
  job: ImportJob,
  successors: ReadonlyMap<string, string>,
): Promise<void> {
  if (successors.size === 0) return;
  await job.store.write((tx) => passOnPlaces(tx, job.origin, successors));
  for (const ids of chunks([...successors.keys()], TRACKS_PER_FORGETTING)) {
    await job.store.write(async (tx) => {
      const users = await usersWhoKnow(tx, ids);
      const spent = [...(await loadTracks(tx, ids)).values()].filter(
        ({ id, edits }) =>
          Object.keys(edits).length === 0 && (users.get(id) ?? []).every((userId) => userId === job.userId),
      );
      await forgetTracks(
        tx,
        job.origin,
        spent.map((track) => track.id),
      );
    });
  }
}

async function passOnPlaces(
  tx: Transaction,
  origin: Origin,
  successors: ReadonlyMap<string, string>,
): Promise<void> {
  for (const playlist of await loadLivePlaylists(tx)) {
    if (!playlist.entries.some(({ trackId }) => successors.has(trackId))) continue;
    const trackIds = playlist.entries.map(({ trackId }) => successors.get(trackId) ?? trackId);
    await appendPlaylistChanges(tx, origin, playlist, decidePlaylistContent(playlist, { trackIds }));
  }
}
