import fc from 'fast-check';
import { TrackStory } from '../tracks/track.fixture';
import { albumGroupOf, placeInAlbums } from './grouping';

const tracksOf = (tagSets) =>
  tagSets.map(
    (tags, index) => TrackStory.scanned({ album: 'Record', ...tags }, `song-${'abcdefgh'[index]}.mp3`).track,
  );
const filing = (...tagSets) =>
  [...placeInAlbums(tracksOf(tagSets)).values()].map((place) => place.filedUnder);
const numbered = (...artists) => artists.map((artist, index) => ({ artist, trackNumber: index + 1 }));
const VARIOUS = 'Various Artists';

test('a flagged compilation is one album, with or without an album artist', () => {
  expect(filing({ artist: 'A', compilation: true }, { artist: 'B', compilation: true })).toEqual([
    VARIOUS,
    VARIOUS,
  ]);
  expect(
    filing({ artist: 'A', compilation: true, albumArtist: 'VA' }, { artist: 'B', compilation: true }),
  ).toEqual([VARIOUS, VARIOUS]);
});

test('an unflagged compilation is known by its artists and track numbers', () => {
  expect(filing(...numbered('A', 'B', 'C'))).toEqual([VARIOUS, VARIOUS, VARIOUS]);
});

test("guests do not split an artist's album", () => {
  expect(filing({ artist: 'A' }, { artist: 'A feat. B' }, { artist: 'A; C' })).toEqual(['A', 'A', 'A']);
  expect(filing(...numbered('A', 'A', 'A', 'A & B'))).toEqual(['A', 'A', 'A', 'A']);
});

test('a track without the album artist of its neighbours joins them', () => {
  expect(filing({ artist: 'A', albumArtist: 'A', trackNumber: 1 }, { artist: 'B', trackNumber: 2 })).toEqual([
    'A',
    'A',
  ]);
});

test('albums that only share a title stay apart, even in one folder', () => {
  expect(filing(...numbered('A', 'B'))).toEqual(['A', 'B']);
  expect(filing(...['A', 'B', 'C'].map((artist) => ({ artist, trackNumber: 1 })))).toEqual(['A', 'B', 'C']);
});

test('disc folders are one group, and case does not matter', () => {
  const group = (album, path) => albumGroupOf(TrackStory.scanned({ album }, path).track);
  expect(group('Record', 'x/CD1/a.mp3')).toBe(group('RECORD', 'x/Disc 2/b.mp3'));
  expect(group('Record', 'x/a.mp3')).not.toBe(group('Record', 'y/a.mp3'));
});

test('the order of the tracks does not matter', () => {
  const name = fc.constantFrom('A', 'a', 'B', 'C');
  const tags = fc.record(
    { artist: name, albumArtist: name, compilation: fc.boolean(), trackNumber: fc.nat(8) },
    { requiredKeys: [] },
  );
  fc.assert(
    fc.property(fc.array(tags, { maxLength: 6 }), (tagSets) => {
      const tracks = tracksOf(tagSets);
      expect(placeInAlbums(tracks.toReversed())).toEqual(placeInAlbums(tracks));
    }),
    { seed: 1, numRuns: 300 },
  );
});
