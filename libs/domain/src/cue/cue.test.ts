import { parseCueSheet } from './cue-sheet';
import { foldersOfSheet, matchSheets } from './match-sheets';
import { continuedParts, partContents } from './parts';

const sheetOf = (...lines) => parseCueSheet(lines.join('\n'));
const track = (number, time, title = `Song ${number}`) =>
  `TRACK ${number} AUDIO\nTITLE "${title}"\nINDEX 01 ${time}`;
const startsOf = ({ files }) => files.map(({ name, tracks }) => [name, ...tracks.map(({ start }) => start)]);

describe('a sheet', () => {
  test("gives each track its own names and its album's", () => {
    const { files, faults } = sheetOf(
      ...[
        'REM GENRE "Post Rock"',
        'REM DATE 1999-04-01',
        'REM COMMENT "ExactAudioCopy v1.6"',
        'REM DISCNUMBER 2',
      ],
      ...['REM REPLAYGAIN_ALBUM_GAIN -6,5 dB', 'performer The Owls', 'TITLE "Night"', 'FILE "a b.wav" WAVE'],
      ...['\tTRACK 01 AUDIO', '\t\tTITLE "Say "When""', '\t\tISRC GBAAA9900001', '\t\tINDEX\t01\t00:00:00'],
      ...[
        'TRACK 02 AUDIO',
        'PERFORMER "A Guest"',
        'SONGWRITER "Pen"',
        'INDEX 00 02:58:00',
        'INDEX 01 103:00:15',
      ],
    );
    const album = { album: 'Night', albumArtist: 'The Owls', genre: 'Post Rock', year: 1999, discNumber: 2 };
    const replayGain = { albumGain: -6.5 };
    expect(faults).toEqual([]);
    expect(files).toEqual([
      {
        name: 'a b.wav',
        tracks: [
          {
            start: 0,
            replayGain,
            tags: { ...album, title: 'Say "When"', artist: 'The Owls', trackNumber: 1, isrc: 'GBAAA9900001' },
          },
          {
            start: 6180.2,
            replayGain,
            tags: { ...album, artist: 'A Guest', composer: 'Pen', trackNumber: 2 },
          },
        ],
      },
    ]);
  });

  test('puts a track in the file of its first index, and passes over data', () => {
    const sheet = sheetOf(
      ...['FILE one.wav WAVE', track(1, '00:00:00'), 'TRACK 02 AUDIO', 'INDEX 00 03:00:00'],
      ...['FILE sub\\two and three.wav', 'INDEX 01 00:00:00', track(3, '01:00:00')],
      ...['TRACK 04 MODE1/2352', 'INDEX 01 09:00:00', 'FILE "x.bin" BINARY', track(5, '00:00:00')],
    );
    expect(startsOf(sheet)).toEqual([
      ['one.wav', 0],
      ['sub/two and three.wav', 0, 60],
    ]);
    expect(foldersOfSheet({ path: 'Album/a.cue', ...sheet })).toEqual(['Album', 'Album/sub']);
  });

  test('names the tracks that it cannot place', () => {
    const sheet = sheetOf(
      'FILE a.wav WAVE',
      track(1, '01:00:00'),
      track(2, 'soon'),
      track(3, '00:30:00'),
      track(4, '02:00:00'),
    );
    expect([startsOf(sheet), sheet.faults]).toEqual([
      [['a.wav', 60, 120]],
      ['track 2 on line 5 has no INDEX with a time', 'track 3 on line 8 does not begin after the one before'],
    ]);
  });

  test.each([
    ['other text', 'Ripped on a Tuesday', 'not a CUE sheet'],
    ['too many tracks', 'TRACK 01 AUDIO\n'.repeat(1000), 'more than 999 tracks'],
    ['too much text', ' '.repeat(1024 * 1024 + 1), 'over 1 MiB'],
  ])('is refused for %s', (_, text, cause) => expect(() => parseCueSheet(text)).toThrow(cause));
});

describe("a sheet's audio", () => {
  const placed = (path, name) => ({
    path,
    ...sheetOf(`FILE "${name}" WAVE`, track(1, '00:00:00', path), track(2, '00:05:00')),
  });
  const match = (sheets, names, durationMs = 9000) => {
    const { tracksOf, faults } = matchSheets(
      'A',
      sheets,
      names.map((name) => ({ path: `A/${name}`, durationMs })),
    );
    return [
      ...[...tracksOf].map(([{ path }, [first]]) => `${path} by ${first.tags.title}`),
      ...faults.map(({ message }) => message),
    ];
  };

  test.each([
    ['its name', 'x.wav', ['x.flac', 'x.wav'], 'x.wav'],
    ['another case and extension', 'C:\\Rips\\CAFÉ.WAV', ['cafe\u0301.ape', 'z.ape'], 'cafe\u0301.ape'],
    ["the sheet's own name", 'CDImage.wav', ['Disc.flac', 'z.flac'], 'Disc.flac'],
    ['being the only file', 'CDImage.wav', ['z.flac'], 'z.flac'],
  ])('is found by %s', (_, name, names, found) =>
    expect(match([placed('A/disc.cue', name)], names)).toEqual([`A/${found} by A/disc.cue`]),
  );

  test('goes with the sheet that names it most surely, also from the folder above', () => {
    expect(match([placed('A/a.cue', 'x.wav'), placed('top.cue', 'a/x.flac')], ['x.flac'])).toEqual([
      'A/x.flac by top.cue',
    ]);
  });

  test('is not one of the songs that were cut from it, and is missed where there are none', () => {
    expect(match([placed('A/a.cue', 'x.wav')], ['1.flac', '2.flac'])).toEqual([]);
    expect(match([placed('A/a.cue', 'x.wav')], ['1.flac'], 4000)).toEqual([
      'it names “x.wav”, and no audio file there has that name',
    ]);
    expect(match([placed('A/a.cue', 'x.wav')], ['x.flac'], 4000)[1]).toBe(
      '“x.flac” ends before 1 track of this sheet',
    );
  });
});

describe('the parts of a file', () => {
  const tags = { title: 'Whole', artist: 'Owls', artistSort: 'Owls, The', isrc: 'X', durationMs: 100_000 };
  const image = { size: 1000, fingerprint: 'f', tags, audio: { replayGain: { trackGain: -3 } } };
  const partsAt = (starts) =>
    partContents(
      image,
      Object.entries(starts).map(([title, start]) => ({ start, tags: { title } })),
    );

  test("cover all of it, and have only those of its tags that are the album's", () => {
    const parts = partContents(image, [
      { start: 2, tags: { trackNumber: 1 } },
      { start: 40, tags: { title: 'B', artist: 'Guest' } },
    ]);
    expect(parts.map(({ span, size, tags: own }) => [span, size, own])).toEqual([
      [
        { start: 0, end: 40 },
        400,
        {
          title: 'Track 01',
          trackNumber: 1,
          album: 'Whole',
          artist: 'Owls',
          artistSort: 'Owls, The',
          durationMs: 40_000,
        },
      ],
      [{ start: 40, end: null }, 600, { title: 'B', album: 'Whole', artist: 'Guest', durationMs: 60_000 }],
    ]);
    expect(parts[0].audio.replayGain).toEqual({ albumGain: -3 });
  });

  test.each([
    ['new titles', { X: 0, Y: 30, Z: 60 }, ['A', 'B', 'C']],
    ['swapped titles', { B: 0, A: 30, C: 60 }, ['A', 'B', 'C']],
    ['new times and titles', { X: 0, Y: 32, Z: 63 }, ['A', 'B', 'C']],
    ['a track put in', { A: 0, New: 5, B: 30, C: 60 }, ['A', undefined, 'B', 'C']],
    ['a track taken out', { A: 0, C: 60 }, ['A', 'C']],
  ])('keep their tracks through %s', (_, starts, ids) => {
    const earlier = partsAt({ A: 0, B: 30, C: 60 }).map((content) => ({
      id: content.tags.title,
      status: 'present',
      content,
    }));
    expect(continuedParts(partsAt(starts), earlier).map((part) => part?.id)).toEqual(ids);
  });
});
