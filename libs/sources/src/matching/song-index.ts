import { allowsTrack, isAwaitingFile, isRemote, likenessOf, PathIndex, TailIndex } from '@ledgerline/domain';
import type { AllowedSources, FilePlace, Likeness, Source, TrackState } from '@ledgerline/domain';
import { locationOf } from '@ledgerline/library';
import { eachSong, loadSources, sourcesAmong, type Database } from '@ledgerline/store';
import { keyOfPlace, Places } from './places';

export interface IndexedSong {
  trackId: string;
  place: FilePlace;
  state: (typeof STATES)[number];
  /** Where another program had its file. */
  formerLocation: string | undefined;
  likeness: Likeness | null;
}

/** Of several songs at one place, the one in the earliest state counts. */
const STATES = ['present', 'missing', 'awaiting'] as const;

/** The library's songs, by each thing that another program's file may know them by. */
export class SongIndex {
  private readonly byPlace = new PathIndex<IndexedSong>((song) => keyOfPlace(song.place));
  private readonly byFormerLocation = new Map<string, IndexedSong>();
  private tails: TailIndex | undefined;

  private constructor(
    readonly sources: readonly Source[],
    readonly places: Places,
    readonly songs: readonly IndexedSong[],
  ) {
    for (const song of songs) this.byPlace.add(song);
    for (const song of songs.toReversed()) {
      if (song.formerLocation !== undefined) this.byFormerLocation.set(song.formerLocation, song);
    }
  }

  static async load(
    db: Database,
    allowed: AllowedSources,
    { withLikeness = false } = {},
  ): Promise<SongIndex> {
    const sources = sourcesAmong(await loadSources(db), allowed);
    const places = await Places.of(sources);
    const songs: IndexedSong[] = [];
    for await (const track of eachSong(db, 'all')) {
      if (!allowsTrack(allowed, track)) continue;
      songs.push({
        trackId: track.id,
        place: await places.current(track.place),
        state: isAwaitingFile(track) ? 'awaiting' : track.status,
        formerLocation: track.imported?.location,
        likeness: withLikeness ? likenessOfFile(track) : null,
      });
    }
    songs.sort((a, b) => STATES.indexOf(a.state) - STATES.indexOf(b.state));
    return new SongIndex(sources, places, songs);
  }

  at(place: FilePlace): IndexedSong | undefined {
    return this.byPlace.get(keyOfPlace(place));
  }

  async atLocation(location: string): Promise<IndexedSong | undefined> {
    return (await this.places.candidates(location)).map((place) => this.at(place)).find(Boolean);
  }

  formerlyAt(location: string): IndexedSong | undefined {
    return this.byFormerLocation.get(location);
  }

  /** Looks among the songs that are present. */
  idEndingIn(path: string): string | undefined {
    this.tails ??= new TailIndex(
      this.songs
        .filter((song) => song.state === 'present')
        .map(({ trackId, place }) => {
          const source = this.sources.find(({ id }) => id === place.sourceId);
          const location =
            source && isRemote(source) ? `${source.name}/${place.path}` : locationOf(source, place.path);
          return { trackId, location, depth: place.path.split('/').length };
        }),
    );
    return this.tails.get(path);
  }
}

function likenessOfFile({ place, content }: TrackState): Likeness | null {
  return content && likenessOf(place.path, content.size, content.tags);
}
