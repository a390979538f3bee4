import type { Caller } from '@ledgerline/domain';
import {
  addToPlaylist,
  bulkEdit,
  createPlaylist,
  editTrack,
  merge,
  rateTracks,
  recordPlays,
  renameArtist,
  starAlbumOrArtist,
} from '@ledgerline/library';
import type { Markable, Track } from '@ledgerline/library';
import { insertUser } from '@ledgerline/store';
import type { Dice } from '@ledgerline/testing';
import { listener, OWNER, type TestLibrary } from '../../../library/src/library.fixture';
import { lastSuccessorSearch } from '../scan/successors';
import type { Collection, Song } from './collection.fixture';

/** What one person has put in, by song. */
export interface Member {
  caller: Caller;
  ratings: Map<Song, number>;
  plays: Map<Song, number>;
  playlistId: string;
  playlist: Song[];
  /** Each album has an artist of its own, so its songs stand for both. */
  stars: Record<Markable['kind'], Set<Song[]>>;
}

const FIRST_PLAY = Date.UTC(2020, 0, 1);

export function albumOrArtistId(kind: Markable['kind'], track: Track): string | null {
  return kind === 'album' ? track.albumId : (track.artistIds[0] ?? null);
}

/** The people who use the library, and the model of all that they must find in it again. */
export class Members {
  readonly all: Member[] = [];
  readonly edits = new Map<Song, string>();
  /** The song that each track had when it was first seen. */
  readonly songOfTrack = new Map<string, Song>();
  /** The id that each song must keep. One whose copy was used too may go on under either id, and has none. */
  readonly trackIdOfSong = new Map<Song, string>();
  private serial = 0;

  constructor(
    private readonly home: TestLibrary,
    private readonly collection: Collection,
    private readonly dice: Dice,
    private readonly story: string[],
  ) {}

  async moveIn(): Promise<void> {
    const { library } = this.home;
    for (const caller of [OWNER, listener('ann'), listener('ben')]) {
      if (caller !== OWNER) await library.store.write((tx) => insertUser(tx, caller, 'no password'));
      const { id } = await createPlaylist(library, caller, { name: 'Favourites' });
      const stars = { album: new Set<Song[]>(), artist: new Set<Song[]>() };
      this.all.push({ caller, ratings: new Map(), plays: new Map(), playlistId: id, playlist: [], stars });
    }
  }

  readonly steps = {
    rate: (): Promise<void> =>
      this.withTrack('rates', async ({ caller, ratings }, song, track) => {
        // Of two ratings by one person only one can stay when copies join, so a second is not given.
        if (ratings.has(song) && track.rating === null) return;
        ratings.set(song, 1 + this.dice.below(5));
        await rateTracks(this.home.library, caller, [track.id], ratings.get(song) ?? null);
      }),
    play: (): Promise<void> =>
      this.withTrack('plays', async ({ caller, plays }, song, track) => {
        plays.set(song, (plays.get(song) ?? 0) + 1);
        const playedAt = new Date(FIRST_PLAY + ++this.serial * 60_000).toISOString();
        await recordPlays(this.home.library, caller, [{ trackId: track.id, playedAt }]);
      }),
    list: (): Promise<void> =>
      this.withTrack('lists', async ({ caller, playlist, playlistId }, song, track) => {
        playlist.push(song);
        await addToPlaylist(this.home.library, caller, playlistId, [track.id]);
      }),
    edit: (): Promise<void> =>
      this.withTrack('edits', async (_, song, track) => {
        if (this.edits.has(song) && track[song.editedField] !== this.edits.get(song)) return;
        this.edits.set(song, `Edit ${++this.serial}`);
        await editTrack(this.home.library, OWNER, track.id, { [song.editedField]: this.edits.get(song) });
      }),
    star: async (): Promise<void> => {
      const [member, kind] = [this.dice.pick(this.all), this.dice.pick(['album', 'artist'] as const)];
      const album = this.dice.pick(this.collection.albums);
      const track = (await this.tracksOf(album)).find((one) => this.isOriginal(one));
      const id = track && albumOrArtistId(kind, track);
      if (!id) return;
      this.story.push(`${member.caller.name} stars the ${kind} ${id} of ${track.id}`);
      member.stars[kind].add(album);
      await starAlbumOrArtist(this.home.library, member.caller, { kind, id }, true);
    },
    renameAlbum: async (): Promise<void> => {
      const albumId = (await this.tracksOf(this.dice.pick(this.collection.albums)))[0]?.albumId;
      if (!albumId) return;
      const fields = { album: `Corrected album ${++this.serial}` };
      this.story.push(`the album ${albumId} is renamed to ${fields.album}`);
      await bulkEdit(this.home.library, OWNER, { query: `albumId:${albumId}`, fields });
    },
    renameArtist: async (): Promise<void> => {
      const artistId = (await this.tracksOf(this.dice.pick(this.collection.albums)))[0]?.artistIds[0];
      if (!artistId) return;
      const name = `Corrected artist ${++this.serial}`;
      this.story.push(`the artist ${artistId} is renamed to ${name}`);
      await renameArtist(this.home.library, OWNER, artistId, name);
    },
  };

  /** Where several tracks of a song have lost their files and one file is left, a scan asks. Gives how many it asked of. */
  async acceptOffers(): Promise<number> {
    const { library } = this.home;
    const { unclearIds } = await lastSuccessorSearch(library.store);
    const all = await this.home.find({ includeMissing: true });
    let accepted = 0;
    for (const song of this.collection.songs) {
      const tracks = all.filter(({ id }) => this.songOfTrack.get(id) === song);
      const offered = tracks.filter(({ id }) => unclearIds.includes(id));
      const present = tracks.filter(({ status }) => status === 'present');
      if (offered.length < 2 || present.length !== 1) continue;
      const [kept, ...others] = [...offered, ...present]
        .sort((a, b) => Number(this.isOriginal(b)) - Number(this.isOriginal(a)))
        .map(({ id }) => id);
      this.story.push(`the owner merges ${others.join(', ')} into ${kept}, of ${song.name}`);
      await merge(library, OWNER, kept ?? '', others);
      accepted++;
    }
    return accepted;
  }

  private isOriginal({ id }: Track): boolean {
    return [...this.trackIdOfSong.values()].includes(id);
  }

  private async tracksOf(songs: readonly Song[], caller?: Caller): Promise<Track[]> {
    const tracks = await this.home.find({ sort: 'path' }, caller);
    return songs.flatMap((song) => tracks.filter(({ id }) => this.songOfTrack.get(id) === song));
  }

  /** Someone uses a present track: mostly a song's first, and sometimes a copy. */
  private async withTrack(
    verb: string,
    use: (member: Member, song: Song, track: Track) => Promise<void>,
  ): Promise<void> {
    const [member, song] = [this.dice.pick(this.all), this.dice.pick(this.collection.songs)];
    const tracks = await this.tracksOf([song], member.caller);
    const track = this.dice.chance(0.2) ? tracks.at(-1) : tracks.find((one) => this.isOriginal(one));
    if (!track) return;
    if (!this.isOriginal(track)) this.trackIdOfSong.delete(song);
    this.story.push(`${member.caller.name} ${verb} ${song.name} as ${track.id}`);
    await use(member, song, track);
  }
}
