import { guessFromPath } from './guess';

test.each([
  ['Band/Record/03 - Song.mp3', { artist: 'Band', album: 'Record', trackNumber: 3, title: 'Song' }],
  [
    'Band/1994 - Record/CD2/03. Song.flac',
    { artist: 'Band', album: 'Record', year: 1994, discNumber: 2, trackNumber: 3, title: 'Song' },
  ],
  [
    'Band - Record (2001)/1-02 Song.m4a',
    { artist: 'Band', album: 'Record', year: 2001, discNumber: 1, trackNumber: 2, title: 'Song' },
  ],
  ['Mix/07 Guest - Song.mp3', { artist: 'Guest', album: 'Mix', trackNumber: 7, title: 'Song' }],
  ['Band - Record - 04 - Song.ogg', { artist: 'Band', album: 'Record', trackNumber: 4, title: 'Song' }],
  ['05_long_song.mp3', { trackNumber: 5, title: 'long song' }],
  ['AC\uFF0FDC/Live/01.mp3', { artist: 'AC/DC', album: 'Live', trackNumber: 1, title: '01' }],
  ['50 Cent - Song.mp3', { artist: '50 Cent', title: 'Song' }],
  ['1999.mp3', { title: '1999' }],
  ['007.mp3', { title: '007' }],
  ['3.14 Song.mp3', { discNumber: 3, trackNumber: 14, title: 'Song' }],
])('%s', (path, expected) => {
  expect(guessFromPath(path, {})).toEqual(expected);
});

test('a guess fills only what the tags leave blank', () => {
  expect(guessFromPath('Band/Record/03 - Song.mp3', { title: 'Real', artist: 'Other' })).toEqual({
    album: 'Record',
    trackNumber: 3,
  });
});

test("an artist's own folder is not taken for an album", () => {
  expect(guessFromPath('Rock/Band/Song.mp3', { artist: 'band', title: 'Song' })).toEqual({});
});
