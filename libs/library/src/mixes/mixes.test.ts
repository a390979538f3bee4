import { OWNER, TestLibrary } from '../library.fixture';
import { seedTracks } from '../tracks/seeded-tracks.fixture';
import { mixFrom } from './mixes';

test('a mix starts from its song or artist, and prefers others of the genre and the years', async () => {
  const home = await TestLibrary.open();
  const songs = (artist, genre, year) =>
    Array.from({ length: 12 }, (_, at) => ({
      path: `${artist}/${at}.mp3`,
      tags: { title: `Song ${at}`, artist, genre, year },
    }));
  await seedTracks(home.library.store, [
    ...songs('Own', 'Folk', 1970),
    ...songs('Near', 'Folk', 1972),
    ...songs('Far', 'Folk', 2020),
    ...songs('Other', 'Metal', 1970),
  ]);
  const [song] = await home.find({ query: 'artist:Own' });
  const artistsOf = (tracks) => [...new Set(tracks.map(({ artist }) => artist))].sort();

  const short = await mixFrom(home.library, OWNER, song.id, 10);
  expect([short[0].id, new Set(short.map(({ id }) => id)).size, artistsOf(short)]).toEqual([
    song.id,
    10,
    ['Near', 'Own'],
  ]);
  const long = await mixFrom(home.library, OWNER, song.artistIds[0], 100);
  expect([long[0].artist, long.length, artistsOf(long)]).toEqual(['Own', 36, ['Far', 'Near', 'Own']]);
  await expect(mixFrom(home.library, OWNER, 'nobody', 10)).rejects.toThrow('no artist');
  await home.library.close();
});
