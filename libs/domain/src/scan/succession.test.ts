import { comparedSong, matchSongs, mayShareAudio } from './evidence';
import { LostSongs, pairNewFiles, unrivalled } from './succession';

const TIDE = { title: 'Tide', artist: 'Ada', album: 'Harbour', trackNumber: 1, durationMs: 200_000 };
const song = (tags, { audio = 'a', path = 'x.mp3', edits = {}, guesses = {}, driveId = undefined } = {}) =>
  comparedSong({
    ...{ id: path, version: 1, status: 'present', addedAt: '', guesses, edits },
    place: { sourceId: 's', path, driveId },
    content: { size: 1, fingerprint: audio, tags, audio: {} },
  });

test.each([
  ['the same audio', {}, 'a', 'same-audio'],
  ['the same audio with a corrected title', { title: 'Tides' }, 'a', 'same-audio'],
  ['the same audio on another album', { album: 'Best Of' }, 'a', 'similar'],
  ['silence at another position', { title: 'Gap', trackNumber: 9 }, 'a', 'similar'],
  ['another encoding', { title: 'TIDE', durationMs: 200_900 }, 'b', 'same-names'],
  ['another take', { durationMs: 206_000 }, 'b', 'similar'],
  ['a live recording', { album: 'Live', durationMs: 260_000 }, 'b', null],
  ['another disc', { discNumber: 2 }, 'b', 'similar'],
  ["another artist's song", { artist: 'Ben' }, 'b', null],
])('%s', (_, changes, audio, match) => {
  expect(matchSongs(song(TIDE), song({ ...TIDE, ...changes }, { audio }))).toBe(match);
});

test('a MusicBrainz id is evidence on the same album, and tells recordings apart', () => {
  const lost = song({ ...TIDE, musicBrainzTrackId: 'ab-1' });
  const match = (tags) =>
    matchSongs(lost, song({ ...TIDE, musicBrainzTrackId: 'ab-1', ...tags }, { audio: 'b' }));
  expect(match({ title: 'Marée', artist: 'A. Da' })).toBe('same-musicbrainz-id');
  expect(match({ album: 'Best Of' })).toBe('similar');
  expect(match({ musicBrainzTrackId: 'ab-2' })).toBe('similar');
});

test('names count as tagged and as edited, but not as guessed', () => {
  const edited = song({ ...TIDE, title: 'Tyde' }, { edits: { title: 'Tide' } });
  for (const title of ['Tide', 'Tyde'])
    expect(matchSongs(edited, song({ ...TIDE, title }, { audio: 'b' }))).toBe('same-names');
  const { durationMs, ...guesses } = TIDE;
  expect(matchSongs(song({ durationMs }, { guesses }), song(TIDE, { audio: 'b' }))).toBe('similar');
});

test('placeholders name nothing', () => {
  const tags = { ...TIDE, title: 'Track 01', artist: 'Unknown Artist', album: 'Unknown Album' };
  const blank = { ...tags, musicBrainzTrackId: '00000000-0000-0000-0000-000000000000' };
  expect(matchSongs(song(blank), song(blank, { audio: 'b' }))).toBeNull();
});

test('the silent tracks of one album are not each other', () => {
  const pairs = [
    [song({ title: 'Track 05' }), song({ title: 'Track 06' })],
    [5, 6].map((trackNumber) => song({}, { guesses: { album: 'Harbour', trackNumber } })),
  ];
  expect(pairs.map(([one, other]) => matchSongs(one, other))).toEqual(['similar', 'similar']);
});

test('only a file of the other kind with the same length is worth a fingerprint', () => {
  const onDrive = (durationMs) => song({ durationMs }, { audio: 'md5', driveId: 'd' });
  const others = [onDrive(5), onDrive(6), song({ durationMs: 5 }, { audio: 'b' })];
  expect(others.map((other) => mayShareAudio(song({ durationMs: 5 }), other))).toEqual([true, false, false]);
});

test('several candidates on either side leave a song unpaired, unless a new file has its path', () => {
  const pair = (rule, lostPaths, paths) => {
    const lost = new LostSongs(lostPaths.map((path) => song(TIDE, { path })));
    const pairs = rule(paths.flatMap((path) => lost.matching(song(TIDE, { path }))));
    return pairs.map((one) => `${one.lost.track.id} ${one.successor.track.id}`);
  };
  for (const rule of [pairNewFiles, unrivalled]) {
    expect(pair(rule, ['a'], ['b'])).toEqual(['a b']);
    expect([pair(rule, ['a'], ['b', 'c']), pair(rule, ['a', 'b'], ['c'])]).toEqual([[], []]);
  }
  expect(pair(pairNewFiles, ['a.mp3', 'b.mp3'], ['b.flac', 'a.flac'])).toEqual([
    'b.mp3 b.flac',
    'a.mp3 a.flac',
  ]);
});
