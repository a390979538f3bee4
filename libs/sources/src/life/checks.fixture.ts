import { groupBy, sameData } from '@ledgerline/domain';
import {
  browseAlbums,
  browseArtists,
  getPlaylistPage,
  rebuildLibrary,
  verifyLibrary,
  type Track,
} from '@ledgerline/library';
import { OWNER, type TestLibrary } from '../../../library/src/library.fixture';
import type { Collection, Song } from './collection.fixture';
import { albumOrArtistId, type Member, type Members } from './members.fixture';
import type { Shelf } from './shelves.fixture';

const ALL = { includeMissing: true };

/** Compares the library with the model. Each method gives what does not hold. */
export class Checks {
  constructor(
    private readonly home: TestLibrary,
    private readonly collection: Collection,
    private readonly members: Members,
  ) {}

  /** Each file of a source that was just scanned has one track, which was never another song's. */
  async filesOf(shelf: Shelf, sourceId: string, seenBefore: ReadonlySet<Song>): Promise<string[]> {
    const { songOfTrack, trackIdOfSong } = this.members;
    const tracks = (await this.home.find()).filter((track) => track.sourceId === sourceId);
    const files = [...this.collection.files].filter((file) => file.shelf === shelf);
    const broken =
      tracks.length === files.length
        ? []
        : [`${shelf.name} has ${files.length} files and ${tracks.length} tracks.`];
    for (const { song, path } of files) {
      const track = tracks.find(({ location }) => location === shelf.locationOf(path));
      const first = track && songOfTrack.get(track.id);
      if (!track) broken.push(`${shelf.name}/${path} has no track.`);
      else if (first && first !== song) broken.push(`${song.name} took ${track.id} from ${first.name}.`);
      else if (!first) {
        if (![...songOfTrack.values()].includes(song)) trackIdOfSong.set(song, track.id);
        // Of two files that one scan finds, neither is the first.
        else if (!seenBefore.has(song)) trackIdOfSong.delete(song);
        songOfTrack.set(track.id, song);
      }
    }
    return broken;
  }

  /** All that people put in is on a track of its song, present or missing, and on no other. */
  async nothingLost(): Promise<string[]> {
    const broken: string[] = [];
    for (const member of this.members.all) {
      const tracks = await this.tracksBySong(member);
      for (const song of this.collection.songs)
        broken.push(...this.differences(member, song, tracks.get(song) ?? []));
      const { caller, playlistId, playlist } = member;
      const { items } = await getPlaylistPage(this.home.library, caller, playlistId, { ...ALL, limit: 1000 });
      const found = items.map(({ track }) => this.members.songOfTrack.get(track.id)?.name);
      if (
        !sameData(
          found,
          playlist.map(({ name }) => name),
        )
      )
        broken.push(`The playlist of ${caller.name} has become ${found.join(', ')}.`);
    }
    return broken;
  }

  /** After a scan of everything, a song with one file has all of it on that file's track, under its first id. */
  async songsFollowed(): Promise<string[]> {
    const broken: string[] = [];
    for (const member of this.members.all) {
      const tracks = await this.tracksBySong(member);
      const paging = { limit: 1000 };
      const { items } = await getPlaylistPage(this.home.library, member.caller, member.playlistId, paging);
      for (const song of this.collection.songs.filter((one) => this.isClear(one))) {
        const present = tracks.get(song)?.filter(({ status }) => status === 'present') ?? [];
        const id = this.members.trackIdOfSong.get(song);
        if (id !== undefined && present[0]?.id !== id) broken.push(`${song.name} did not keep the id ${id}.`);
        else
          broken.push(
            ...this.differences(member, song, present).map((line) => `Left on a missing track: ${line}`),
          );
        const places = items.filter(({ track }) => track.id === present[0]?.id).length;
        if (places !== member.playlist.filter((listed) => listed === song).length)
          broken.push(`${song.name} dropped out of the playlist of ${member.caller.name}.`);
        song.unseen.clear();
      }
      broken.push(...(await this.starsKept(member, tracks)));
    }
    return broken;
  }

  async logAgrees(): Promise<string[]> {
    const { library } = this.home;
    const { logFaults, differences } = await verifyLibrary(library, OWNER);
    const before = await this.everything();
    await rebuildLibrary(library, OWNER);
    const changes = sameData(before, await this.everything()) ? [] : ['A rebuild changed the library.'];
    return [...logFaults, ...differences, ...changes];
  }

  private isClear(song: Song): boolean {
    return !song.isUntraceable && this.collection.filesOf(song).length === 1;
  }

  private async tracksBySong({ caller }: Member): Promise<Map<Song | undefined, Track[]>> {
    return groupBy(await this.home.find(ALL, caller), ({ id }) => this.members.songOfTrack.get(id));
  }

  private differences({ caller, ratings, plays }: Member, song: Song, tracks: readonly Track[]): string[] {
    const found = {
      ratings: tracks.flatMap(({ rating }) => rating ?? []).join(),
      plays: tracks.reduce((sum, { playCount }) => sum + playCount, 0),
      edits: tracks
        .flatMap(({ title, comment }) => [title, comment])
        .filter((text) => text?.startsWith('Edit '))
        .join(),
    };
    const wanted = {
      ratings: String(ratings.get(song) ?? ''),
      plays: plays.get(song) ?? 0,
      edits: this.members.edits.get(song) ?? '',
    };
    return sameData(found, wanted)
      ? []
      : [`${caller.name} finds ${JSON.stringify(found)} on ${song.name}, not ${JSON.stringify(wanted)}.`];
  }

  private async starsKept(
    { caller, stars }: Member,
    tracks: Map<Song | undefined, Track[]>,
  ): Promise<string[]> {
    const { library } = this.home;
    const starred = {
      album: (await browseAlbums(library, caller, { order: 'starred' })).items,
      artist: (await browseArtists(library, caller, { starred: true })).items,
    };
    return (['album', 'artist'] as const).flatMap((kind) =>
      this.collection.albums.flatMap((album) => {
        // A band's other recordings keep its name, and so its star, when one album is credited anew.
        const songs =
          kind === 'album' ? album : this.collection.songs.filter(({ band }) => band === album[0]?.band);
        if (!songs.every((song) => this.isClear(song))) return [];
        const ids = songs
          .flatMap((song) => tracks.get(song) ?? [])
          .map((track) => albumOrArtistId(kind, track));
        const hasStar = starred[kind].some(({ id }) => ids.includes(id));
        if (hasStar === stars[kind].has(album)) return [];
        return `The ${kind} of ${album[0]?.name} ${hasStar ? 'gained' : 'lost'} a star of ${caller.name}.`;
      }),
    );
  }

  private async everything(): Promise<unknown[]> {
    const { library } = this.home;
    const views: unknown[] = [];
    for (const { caller } of this.members.all)
      views.push(
        await this.home.find(ALL, caller),
        await browseAlbums(library, caller),
        await browseArtists(library, caller),
      );
    return views;
  }
}
