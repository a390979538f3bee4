import {
  allowsTrack,
  fold,
  groupBy,
  isCueSheetName,
  isAwaitingFile,
  isPart,
  isRemote,
  nameOf,
  PathIndex,
  comparedNamesOf,
  TailIndex,
  valueOf,
} from '@ledgerline/domain';
import type { AllowedSources, FilePlace, ComparedNames, Source, TrackState } from '@ledgerline/domain';
import { locationOf } from '@ledgerline/library';
import { eachSong, loadSources, sourcesAmong, type Database } from '@ledgerline/store';
import { keyOfPlace, Places } from './places';

export interface IndexedSong {
  trackId: string;
  /** The track that stands for it: itself, unless it is a merged copy. */
  keptId: string;
  place: FilePlace;
  state: (typeof STATES)[number];
  /** Where another program had its file. */
  formerLocation: string | undefined;
  names: ComparedNames;
  /** What its file says, which other programs go by, if the library shows something else. */
  namesInFile: ComparedNames | undefined;
  recordingId: string | undefined;
  size: number | undefined;
  trackNumber: number | null;
}

/** Of several songs at one place, the one in the earliest state counts. */
const STATES = ['present', 'missing', 'awaiting'] as const;

/** The library's songs, by each thing that another program's file may know them by. Most are indexed on first use. */
export class SongIndex {
  private readonly byPlace = new PathIndex<IndexedSong>((song) => keyOfPlace(song.place));
  /** The tracks of each file that a CUE sheet divides, by the first of them. */
  private readonly sharers = new Map<IndexedSong, IndexedSong[]>();
  private readonly byFormerLocation = new Map<string, IndexedSong>();
  private tails: TailIndex<IndexedSong> | undefined;
  private byStem: Map<string, IndexedSong> | undefined;
  private byId: Map<string, IndexedSong> | undefined;
  private byRecording: Map<string | undefined, IndexedSong[]> | undefined;
  private byTitle: Map<string | undefined, IndexedSong[]>[] | undefined;

  private constructor(
    private readonly sources: readonly Source[],
    readonly places: Places,
    private readonly songs: readonly IndexedSong[],
  ) {
    for (const song of songs) {
      const first = song.state === 'present' ? this.byPlace.get(keyOfPlace(song.place)) : undefined;
      if (first?.place.path !== song.place.path) this.byPlace.add(song);
      else this.sharers.set(first, [...(this.sharers.get(first) ?? [first]), song]);
    }
    for (const song of songs.toReversed()) {
      if (song.formerLocation !== undefined) this.byFormerLocation.set(song.formerLocation, song);
    }
  }

  static async load(db: Database, allowed: AllowedSources): Promise<SongIndex> {
    const sources = sourcesAmong(await loadSources(db), allowed);
    const places = await Places.of(sources);
    const songs: IndexedSong[] = [];
    for await (const track of eachSong(db, 'all')) {
      if (allowsTrack(allowed, track) && !track.divided)
        songs.push(indexed(track, await places.current(track.place)));
    }
    songs.sort((a, b) => STATES.indexOf(a.state) - STATES.indexOf(b.state));
    return new SongIndex(sources, places, songs);
  }

  at(place: FilePlace): IndexedSong[] {
    const key = keyOfPlace(place);
    const song = isCueSheetName(key) ? this.firstPartNamedLike(key) : this.byPlace.get(key);
    return song ? (this.sharers.get(song) ?? [song]) : [];
  }

  /** A playlist may name `Album.cue` or `Album.flac.cue` for the tracks of `Album.flac`. */
  private firstPartNamedLike(sheetKey: string): IndexedSong | undefined {
    const stemOf = (key: string): string => fold(key.replace(/\.\w+$/, ''));
    this.byStem ??= new Map(
      [...this.sharers.keys()].filter(isPart).flatMap((first) => {
        const key = keyOfPlace(first.place);
        return [stemOf(key), fold(key)].map((stem) => [stem, first] as const);
      }),
    );
    return this.byStem.get(stemOf(sheetKey));
  }

  async atLocation(location: string): Promise<IndexedSong[]> {
    const found = (await this.places.candidates(location)).map((place) => this.at(place));
    return found.find((songs) => songs.length > 0) ?? [];
  }

  formerlyAt(location: string): IndexedSong | undefined {
    return this.byFormerLocation.get(location);
  }

  /** Looks among the songs that are present. */
  endingIn(path: string): IndexedSong[] {
    this.tails ??= new TailIndex(
      this.songs.filter((song) => song.state === 'present'),
      (song) => this.locationOf(song),
      ({ place }) => place.path.split('/').length,
    );
    return this.tails.get(path);
  }

  /** By Ledgerline's id or by Drive's. */
  withId(id: string): IndexedSong | undefined {
    if (!this.byId) {
      this.byId = new Map();
      for (const song of this.songs) {
        this.byId.set(song.trackId, song);
        if (song.place.driveId && !isPart(song)) this.byId.set(song.place.driveId, song);
      }
    }
    return this.byId.get(id);
  }

  ofRecording(id: string): IndexedSong[] {
    this.byRecording ??= groupBy(this.songs, (song) => song.recordingId);
    return this.byRecording.get(id.toLowerCase()) ?? [];
  }

  /** `title` is that of a song's `ComparedNames`. */
  titled(title: string): IndexedSong[] {
    this.byTitle ??= [
      groupBy(this.songs, ({ names }) => names.title),
      groupBy(this.songs, ({ names, namesInFile }) =>
        namesInFile?.title === names.title ? undefined : namesInFile?.title,
      ),
    ];
    return this.byTitle.flatMap((songs) => songs.get(title) ?? []);
  }

  locationOf({ place }: IndexedSong): string {
    const source = this.sources.find(({ id }) => id === place.sourceId);
    return source && isRemote(source) ? `${source.name}/${place.path}` : locationOf(source, place.path);
  }
}

function indexed(track: TrackState, place: FilePlace): IndexedSong {
  const { content } = track;
  const [title, artist, album] = [valueOf(track, 'title'), valueOf(track, 'artist'), valueOf(track, 'album')];
  const durationMs = valueOf(track, 'durationMs');
  const tags = content?.tags;
  const differs = tags && (tags.title !== title || (tags.artist ?? null) !== artist);
  return {
    trackId: track.id,
    keptId: track.mergedInto ?? track.id,
    place,
    state: isAwaitingFile(track) ? 'awaiting' : track.status,
    formerLocation: track.imported?.location,
    names: comparedNamesOf({ title, artist, album, durationMs }),
    // An untitled file goes by its name.
    namesInFile: differs ? comparedNamesOf({ ...tags, title: tags.title ?? nameOf(place.path) }) : undefined,
    recordingId: valueOf(track, 'musicBrainzTrackId')?.toLowerCase(),
    size: content?.size,
    trackNumber: valueOf(track, 'trackNumber'),
  };
}
