import { randomInt } from 'node:crypto';
import {
  allOf,
  anyOf,
  cleanText,
  hasName,
  invalid,
  negated,
  shuffledAfter,
  unique,
} from '@ledgerline/domain';
import type { Condition } from '@ledgerline/domain';
import { keptIds } from '@ledgerline/store';
import { artistTracks, getArtist } from '../albums/albums';
import { randomTracks } from '../subsonic/songs';
import { viewTracks } from '../tracks/find-tracks';
import type { Track } from '../tracks/track-view';
import { forListeners } from '../use-case';

/** How many songs say what an album, an artist or a folder is like. */
export const MIX_SAMPLE_SIZE = 20;
const MOST_NAMES = 10;
const NEAR_YEARS = 7;
/** Of a mix, at most this share is by the artists that it starts from, while there are others. */
const SHARE_OF_SAME_ARTISTS = 0.3;

/** Other songs that share an artist or a genre with these, at random, and by preference of the same years. */
export const similarTracks = forListeners(
  async (library, caller, sample: readonly Track[], count: number): Promise<Track[]> => {
    const anyName = (field: 'artist' | 'genre', names: string[]): Condition =>
      anyOf(
        ...unique(names)
          .slice(0, MOST_NAMES)
          .map((name) => hasName(field, name)),
      );
    const byArtist = anyName(
      'artist',
      sample.flatMap(({ artist, artists }) => [...artists, ...(artist ? [artist] : [])]),
    );
    const byGenre = allOf(
      anyName(
        'genre',
        sample.flatMap(({ genres }) => genres),
      ),
      negated(byArtist),
    );
    const years = sample.flatMap(({ year }) => year ?? []);
    const near: Condition[] =
      years.length === 0
        ? []
        : [
            { kind: 'number', field: 'year', comparison: '>=', value: Math.min(...years) - NEAR_YEARS },
            { kind: 'number', field: 'year', comparison: '<=', value: Math.max(...years) + NEAR_YEARS },
          ];
    const draw = (condition: Condition): Promise<Track[]> =>
      randomTracks(library, caller, { selection: { condition, sort: [] } }, count + 1);
    const own = await draw(byArtist);
    const some = own.slice(0, Math.ceil(count * SHARE_OF_SAME_ARTISTS));
    const likeliestFirst = [
      ...some,
      ...(await draw(allOf(byGenre, ...near))),
      ...(await draw(byGenre)),
      ...own,
    ];
    const found = new Map(likeliestFirst.map((track) => [track.id, track]));
    if (sample.length === 1) found.delete(sample[0]?.id ?? '');
    const order = shuffledAfter([...found.keys()].slice(0, count), randomInt(2 ** 32), null);
    return order.flatMap((id) => found.get(id) ?? []);
  },
);

/** The song, or one of the artist's, and then songs like it. */
export const mixFrom = forListeners(async (library, caller, id: string, count: number): Promise<Track[]> => {
  const [song] = await viewTracks(
    library.store,
    await keptIds(library.store, [cleanText(id) ?? '']),
    caller.id,
  );
  const own = song
    ? [song]
    : await artistTracks(library, caller, await getArtist(library.store, caller.id, id));
  const first = own[randomInt(Math.max(1, own.length))];
  if (first?.type !== 'song') throw invalid('A mix starts from a song or an artist. Choose one.');
  const sample = unique([first, ...own]).slice(0, MIX_SAMPLE_SIZE);
  const similar = await similarTracks(library, caller, sample, count);
  return [first, ...similar.filter((track) => track.id !== first.id)].slice(0, count);
});
