import { folderOf, type FileTags } from '@ledgerline/domain';
import { makeAudio, type Dice } from '@ledgerline/testing';
import type { Shelf } from './shelves.fixture';

/** One recording, whatever files it has. */
export interface Song {
  /** Its name in the story. */
  name: string;
  seed: number;
  seconds: number;
  /** Who made it, whatever its tags have come to say. */
  band: string | undefined;
  /** What its files say. */
  tags: FileTags;
  /** The field that people edit. No retag touches it, so an edit must stay. */
  editedField: 'title' | 'comment';
  /** What has happened since the library last had the song's own track on a file. */
  unseen: Set<'retagged' | 'replaced'>;
  /** It was both retagged and given another file, so no evidence need be left to follow it by. */
  isUntraceable: boolean;
}

export interface SongFile {
  song: Song;
  shelf: Shelf;
  path: string;
  format: 'mp3' | 'flac';
}

const TITLES = ['Intro', 'Tide', 'Ember', 'Moth', 'Salt'];
const ALBUMS = 4;
const SONGS_OF_AN_ALBUM = 3;
const MOST_COPIES = 3;
const LONGER_TAKE_SECONDS = 8;

/** The files of a household, and what their keeper does to them. It knows which song each file truly is. */
export class Collection {
  readonly songs: Song[] = [];
  readonly albums: Song[][] = [];
  readonly files = new Set<SongFile>();
  readonly unreachable = new Set<Shelf>();
  /** The last file of each song that has none. */
  private readonly deleted = new Set<SongFile>();
  private readonly scannedAsGone = new Set<SongFile>();
  private serial = 0;

  constructor(
    readonly shelves: readonly Shelf[],
    private readonly dice: Dice,
    private readonly story: string[],
  ) {
    // A source with no audio counts as offline, so each has a file that stays.
    for (const shelf of shelves) {
      const song = this.newSong({ title: `Fixture of ${shelf.name}` }, 1);
      this.put({ song, shelf, path: 'fixture.mp3', format: 'mp3' });
    }
    for (let number = 1; number <= ALBUMS; number++) {
      const [shelf, titles] = [dice.pick(shelves), dice.shuffled(TITLES).slice(0, SONGS_OF_AN_ALBUM)];
      const shared = { artist: `Band ${number}`, album: `Record ${number}`, year: 1990 + number };
      const album = titles.map((title, at) => this.newSong({ ...shared, title, trackNumber: at + 1 }, 1));
      for (const song of album) this.putIn(shelf, shared.album, song, 'mp3');
      this.albums.push(album);
    }
  }

  /** Each does nothing where nothing fits. */
  readonly steps = {
    rename: (): void => {
      const folder = `Sorted ${++this.serial}`;
      for (const file of this.someFiles()) {
        const path = this.freePath(file.shelf, folder, file.song, file.format);
        this.tell(`rename to ${path}`, file);
        file.shelf.rename(file.path, path);
        file.path = path;
      }
    },
    move: (): void => {
      const shelf = this.someShelf();
      for (const file of this.someFiles().filter((one) => one.shelf !== shelf)) {
        this.putIn(shelf, folderOf(file.path), file.song, file.format);
        this.remove(file);
      }
    },
    copy: (): void => {
      const [shelf, folder] = [this.someShelf(), `Copy ${++this.serial}`];
      for (const { song, format } of this.someFiles())
        if (this.filesOf(song).length < MOST_COPIES) this.putIn(shelf, folder, song, format);
    },
    uploadAgain: (): void => {
      for (const file of this.someFiles()) {
        this.remove(file);
        this.put({ ...file });
      }
    },
    upgrade: (): void => {
      const elsewhere = this.dice.chance(0.3) ? this.someShelf() : undefined;
      const keepsOld = this.dice.chance(0.3);
      for (const file of this.someFiles().filter(({ format }) => format === 'mp3')) {
        this.putIn(elsewhere ?? file.shelf, folderOf(file.path), file.song, 'flac');
        if (!keepsOld || this.filesOf(file.song).length > MOST_COPIES) this.remove(file);
      }
    },
    delete: (): void => {
      for (const file of this.someFiles()) {
        this.remove(file);
        if (this.filesOf(file.song).length === 0) this.deleted.add(file);
      }
    },
    bringBack: (): void => {
      const shelf = this.someShelf();
      for (const file of this.deleted) if (this.dice.chance(0.6)) this.bringBack(file, shelf);
    },
    retagSong: (): void => {
      const song = this.dice.pick(this.albums.flat());
      const field = song.editedField === 'title' ? 'genre' : this.dice.pick(['genre', 'title']);
      this.retag([song], { [field]: `Retagged ${++this.serial}` });
    },
    retagAlbum: (): void => {
      const field = this.dice.pick(['album', 'artist']);
      this.retag(this.dice.pick(this.albums), { [field]: `Retagged ${field} ${++this.serial}` });
    },
    /** Another recording of a title: as long but on another album, or a longer take with the very same tags. */
    addDecoy: (): void => {
      const gone = [...this.scannedAsGone].filter(({ shelf }) => !this.unreachable.has(shelf));
      const vacancy = gone.length > 0 && this.dice.chance(0.5) ? this.dice.pick(gone) : undefined;
      const { tags, seconds, band } = vacancy?.song ?? this.dice.pick(this.albums.flat());
      const takes = this.songs.filter((song) => song.seconds > seconds).length;
      const song = this.dice.chance(0.6)
        ? this.newSong({ ...tags, album: `Live ${++this.serial}` }, seconds, band)
        : this.newSong(tags, seconds + LONGER_TAKE_SECONDS * (takes + 1), band);
      // Once: a longer take that is put over another between two scans cannot be told from the end of its copying.
      if (vacancy) this.scannedAsGone.delete(vacancy);
      if (vacancy && !this.fileAt(vacancy.shelf, vacancy.path)) this.put({ ...vacancy, song });
      else this.putIn(this.someShelf(), `Found ${++this.serial}`, song, 'mp3');
    },
    outage: (): void => {
      if (this.unreachable.size > 0) this.endOutages();
      else this.setReachable(this.someShelf(), false);
    },
  };

  filesOf(song: Song): SongFile[] {
    return [...this.files].filter((file) => file.song === song);
  }

  endOutages(): void {
    for (const shelf of this.unreachable) this.setReachable(shelf, true);
  }

  /** Leaves every song with exactly one file. */
  tidyUp(): void {
    this.endOutages();
    for (const file of this.deleted) this.bringBack(file, this.someShelf());
    for (const song of this.songs)
      for (const spare of this.dice.shuffled(this.filesOf(song)).slice(1)) this.remove(spare);
  }

  noteScanOf(shelf: Shelf): void {
    for (const file of this.deleted) if (file.shelf === shelf) this.scannedAsGone.add(file);
  }

  private newSong(tags: FileTags, seconds: number, band = tags.artist): Song {
    const seed = this.songs.length + 1;
    const editedField = this.dice.pick(['title', 'comment'] as const);
    const song: Song = {
      name: `song ${seed}`,
      seed,
      seconds,
      band,
      tags,
      editedField,
      unseen: new Set(),
      isUntraceable: false,
    };
    this.songs.push(song);
    return song;
  }

  private someShelf(): Shelf {
    return this.dice.pick(this.shelves.filter((shelf) => !this.unreachable.has(shelf)));
  }

  /** One file, or all in its folder. */
  private someFiles(): SongFile[] {
    const files = [...this.files].filter(
      ({ shelf, path }) => !this.unreachable.has(shelf) && folderOf(path) !== '',
    );
    if (files.length === 0) return [];
    const one = this.dice.pick(files);
    if (this.dice.chance(0.5)) return [one];
    return files.filter(({ shelf, path }) => shelf === one.shelf && folderOf(path) === folderOf(one.path));
  }

  private fileAt(shelf: Shelf, path: string): SongFile | undefined {
    return [...this.files].find((file) => file.shelf === shelf && file.path === path);
  }

  /** Named for its song, since a file that is put over another between two scans counts as a new version of it. */
  private freePath(shelf: Shelf, folder: string, song: Song, format: SongFile['format']): string {
    const path = `${folder}/${song.name}.${format}`;
    return this.fileAt(shelf, path) ? `${folder}/${song.name} (${++this.serial}).${format}` : path;
  }

  private putIn(shelf: Shelf, folder: string, song: Song, format: SongFile['format']): void {
    this.put({ song, shelf, path: this.freePath(shelf, folder, song, format), format });
  }

  private put(file: SongFile): void {
    const { seed, seconds, tags } = file.song;
    file.shelf.write(file.path, makeAudio({ format: file.format, seed, seconds, tags }));
    this.files.add(file);
    this.tell(`write ${seconds} s ${JSON.stringify(tags)}`, file);
  }

  private remove(file: SongFile): void {
    file.shelf.remove(file.path);
    this.files.delete(file);
    this.note(file.song, 'replaced');
    this.tell('remove', file);
  }

  private bringBack(file: SongFile, shelf: Shelf): void {
    this.deleted.delete(file);
    this.scannedAsGone.delete(file);
    this.putIn(shelf, `Back ${folderOf(file.path)}`, file.song, file.format);
  }

  private retag(songs: readonly Song[], changes: FileTags): void {
    const isAtHand = (song: Song): boolean =>
      this.filesOf(song).length > 0 && this.filesOf(song).every(({ shelf }) => !this.unreachable.has(shelf));
    for (const song of songs.filter(isAtHand)) {
      song.tags = { ...song.tags, ...changes };
      if (changes.genre === undefined) this.note(song, 'retagged');
      for (const file of this.filesOf(song)) this.put(file);
    }
  }

  private note(song: Song, change: 'retagged' | 'replaced'): void {
    if (song.unseen.add(change).size > 1) song.isUntraceable = true;
  }

  private setReachable(shelf: Shelf, isReachable: boolean): void {
    shelf.setReachable(isReachable);
    if (isReachable) this.unreachable.delete(shelf);
    else this.unreachable.add(shelf);
    this.story.push(`${shelf.name} is ${isReachable ? 'back' : 'out of reach'}`);
  }

  private tell(what: string, { song, shelf, path }: SongFile): void {
    this.story.push(`${song.name}, ${shelf.name}/${path}: ${what}`);
  }
}
