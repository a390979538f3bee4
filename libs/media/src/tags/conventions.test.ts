import { MAX_TEXT_LENGTH } from '@ledgerline/domain';
import { id3Frame, id3Tag, makeAudio } from '@ledgerline/testing';
import { deflateSync } from 'node:zlib';
import { writeFlac } from '../demo/flac-writer';
import { apeTag, bytesOf, factsOf, id3v1, textFrame, uint32LE } from '../reading/reading.fixture';

const MP3 = makeAudio();
const tagsOf = async (...parts) => (await factsOf(bytesOf(...parts))).tags;
const withFrames = (...frames) => tagsOf(id3Tag(4, frames), MP3);
const flacWith = (...comments) => writeFlac({ samples: new Int16Array(8000), sampleRate: 8000, comments });

describe.each([
  { format: 'mp3', id3Version: 3 },
  { format: 'mp3', id3Version: 4 },
  { format: 'wav', id3Version: 3 },
  { format: 'flac', id3Version: undefined },
] as const)('$format, ID3 version $id3Version', (options) => {
  const read = (tags) => tagsOf(makeAudio({ ...options, tags }));

  it('reads every field', async () => {
    const tags = {
      title: 'Noël 歌',
      artist: 'A feat. B',
      artists: ['A', 'B'],
      album: 'This/That',
      albumArtist: 'A',
      genre: 'Rock (Live)',
      composer: 'C/D',
      comment: 'one\ntwo',
      year: 1999,
      trackNumber: 300,
      discNumber: 2,
      compilation: true,
    };
    expect(await read(tags)).toEqual({ ...tags, durationMs: expect.closeTo(1000, -2) });
  });

  it.each(['AC/DC', 'Earth, Wind & Fire'])('keeps %s as one artist', async (artist) => {
    expect(await read({ artist })).toEqual({ artist, durationMs: expect.any(Number) });
  });

  it('joins separate artist values', async () => {
    expect((await read({ artistValues: ['AC/DC', 'Two', 'Two'] })).artist).toBe('AC/DC; Two');
  });

  it('tells whether there is a cover', async () => {
    expect((await factsOf(makeAudio({ ...options, coverBytes: 100_000 }))).audio.hasCover).toBe(true);
    expect((await factsOf(makeAudio(options))).audio.hasCover).toBe(false);
  });

  it('cuts text to what the library holds', async () => {
    expect(await read({ comment: 'long '.repeat(40_000), year: 2000 })).toMatchObject({
      year: 2000,
      comment: 'long '.repeat(MAX_TEXT_LENGTH / 5).trim(),
    });
  });
});

describe('values', () => {
  it.each([
    ['GENRE', '17', 'genre', 'Rock'],
    ['GENRE', '(17)', 'genre', 'Rock'],
    ['GENRE', '(17)Pub Rock', 'genre', 'Pub Rock'],
    ['GENRE', '(51)(39)(RX)', 'genre', 'Techno-Industrial; Noise; Remix'],
    ['GENRE', '191', 'genre', 'Psybient'],
    ['GENRE', '(255)', 'genre', undefined],
    ['GENRE', '1980', 'genre', '1980'],
    ['TRACKNUMBER', '03/12', 'trackNumber', 3],
    ['TRACKNUMBER', '-1', 'trackNumber', undefined],
    ['TRACKNUMBER', '123456789012', 'trackNumber', undefined],
    ['DISC', 'CD 2', 'discNumber', 2],
    ['DATE', '2001-02-03T04:05', 'year', 2001],
    ['DATE', '20010203', 'year', 2001],
    ['DATE', '3/2/2001', 'year', 2001],
    ['DATE', '0000', 'year', undefined],
    ['Album Artist', 'X', 'albumArtist', 'X'],
    ['album_artist', 'X', 'albumArtist', 'X'],
    ['ARTISTS', 'X', 'artist', 'X'],
    ['COMPILATION', '0', 'compilation', false],
    ['COMPILATION', 'True', 'compilation', true],
    ['TITLE', ' Noe\u0308l\r\n', 'title', 'Noël'],
    ['TITLE', '  ', 'title', undefined],
    ['COMMENT', ' 00000A2B 00000B1C 00003F00 00004A11 00024CA8', 'comment', undefined],
  ])('%s=%j gives %s %j', async (name, text, field, expected) => {
    expect((await tagsOf(flacWith([name, text])))[field]).toBe(expected);
  });

  it('reads a gain of -0.00 dB as the 0 that is stored', async () => {
    const { audio } = await factsOf(flacWith(['REPLAYGAIN_TRACK_GAIN', '-0.00 dB']));
    expect(audio.replayGain).toEqual({ trackGain: 0 });
  });

  it('reads ReplayGain, and R128 gains in its terms', async () => {
    const flac = flacWith(
      ['replaygain_track_gain', '-6,5 dB'],
      ['REPLAYGAIN_TRACK_PEAK', '0.9'],
      ['REPLAYGAIN_ALBUM_PEAK', 'Infinity'],
      ['R128_ALBUM_GAIN', '-512'],
    );
    expect((await factsOf(flac)).audio.replayGain).toEqual({ trackGain: -6.5, trackPeak: 0.9, albumGain: 3 });
  });
});

describe('ID3v2', () => {
  it('passes over comments that programs keep for themselves', async () => {
    const frames = [
      textFrame('COMM', 'engiTunPGAP\x001'),
      textFrame('COMM', 'engNote\0Described'),
      textFrame('COMM', 'eng\0Mine'),
    ];
    expect((await withFrames(...frames)).comment).toBe('Mine');
    expect((await withFrames(frames[0], frames[1])).comment).toBe('Described');
    expect((await withFrames(frames[0])).comment).toBeUndefined();
  });

  it.each([
    ['Windows-1252', bytesOf('\0It\x92s No\xebl')],
    ['UTF-8 marked as Latin-1', bytesOf('\0', Buffer.from('It’s Noël'))],
    ['Windows-1252 marked as UTF-8', bytesOf('\x03It\x92s No\xebl')],
    ['big-endian UTF-16 with a mark', bytesOf('\x01', Buffer.from('\uFEFFIt’s Noël\0', 'utf16le').swap16())],
    ['big-endian UTF-16', bytesOf('\x02', Buffer.from('It’s Noël', 'utf16le').swap16())],
  ])('reads %s', async (_, body) => {
    expect((await withFrames(id3Frame(4, 'TIT2', body))).title).toBe('It’s Noël');
  });

  const unsynchronised = '\x01\xff\0\xfeH\0i\0';
  it.each([
    ['version 2.2', id3Tag(2, [bytesOf('TT2\0\0\x03\0Hi')])],
    ['an extended header', id3Tag(3, [bytesOf('\0\0\0\x06\0\0\0\0\0\0'), textFrame('TIT2', 'Hi', 3)], 0x40)],
    ['an unsynchronised tag', id3Tag(3, [bytesOf('TIT2\0\0\0\x07\0\0', unsynchronised)], 0x80)],
    ['an unsynchronised frame', id3Tag(4, [id3Frame(4, 'TIT2', bytesOf(unsynchronised), 0x02)])],
    [
      'a compressed frame',
      id3Tag(3, [id3Frame(3, 'TIT2', bytesOf('\0\0\0\x03', deflateSync('\0Hi')), 0x80)]),
    ],
    [
      'plain sizes in version 2.4',
      id3Tag(4, [textFrame('TALB', 'x'.repeat(300), 3), textFrame('TIT2', 'Hi')]),
    ],
    [
      'a frame after a broken one',
      id3Tag(4, [id3Frame(4, 'COMM', bytesOf('\x01e')), textFrame('TIT2', 'Hi')]),
    ],
  ])('reads %s', async (_, tag) => {
    expect((await tagsOf(tag, MP3)).title).toBe('Hi');
  });

  it('reads gain from the relative volume frame', async () => {
    const tag = id3Tag(4, [id3Frame(4, 'RVA2', bytesOf('album\0\x01\xfc\0\x10\x40\0'))]);
    expect((await factsOf(bytesOf(tag, MP3))).audio.replayGain).toEqual({ albumGain: -2, albumPeak: 0.5 });
  });
});

describe('several tags in one file', () => {
  it('takes each field from ID3v2, then APE, then ID3v1', async () => {
    const ape = apeTag({ Title: 'APE', Artist: 'One\0Two' });
    expect(await tagsOf(makeAudio({ tags: { title: 'v2' } }), ape, id3v1('v1', 'v1', 7, 17))).toMatchObject({
      title: 'v2',
      artist: 'One; Two',
      trackNumber: 7,
      genre: 'Rock',
      year: 1999,
    });
  });

  it('finds gain in an APE tag after a fully tagged MP3', async () => {
    const tags = { title: 'T', artist: 'A', album: 'B', genre: 'G', year: 2000, trackNumber: 1 };
    const file = bytesOf(makeAudio({ tags, seconds: 60 }), apeTag({ REPLAYGAIN_TRACK_GAIN: '+1.5 dB' }));
    expect((await factsOf(file, 'network')).audio.replayGain).toEqual({ trackGain: 1.5 });
  });

  it('prefers FLAC comments to an ID3v2 tag before them', async () => {
    const id3 = id3Tag(4, [textFrame('TIT2', 'ID3'), textFrame('TALB', 'Album')]);
    expect(await tagsOf(id3, flacWith(['TITLE', 'FLAC']))).toEqual({
      title: 'FLAC',
      album: 'Album',
      durationMs: 1000,
    });
  });

  it.each([
    ['Björk', bytesOf('Bj\xf6rk')],
    ['Café', bytesOf('Caf\xe9')],
    ['Björk', Buffer.from('Björk')],
    [`x${'é'.repeat(14)}`, Buffer.from(`x${'é'.repeat(15)}`).subarray(0, 30)],
  ])('reads %s from ID3v1 and RIFF INFO', async (title, bytes) => {
    expect((await tagsOf(MP3, id3v1(bytes))).title).toBe(title);
    const info = bytesOf('INFOINAM', uint32LE(bytes.length + 1), bytes, '\0');
    expect((await tagsOf(makeAudio({ format: 'wav' }), 'LIST', uint32LE(info.length), info)).title).toBe(
      title,
    );
  });
});

it('reads what only sorting uses: sort names, the day of release and the tempo', async () => {
  const expected = {
    artistSort: 'Owls, The',
    albumSort: 'Record, A',
    year: 2001,
    date: '2001-02-03',
    bpm: 120,
  };
  const comments = { ARTISTSORT: 'Owls, The', ALBUMSORT: 'Record, A', DATE: '2001-02-03', BPM: '120' };
  const frames = { TSOP: 'Owls, The', TSOA: 'Record, A', TDRC: '2001-02-03T10:00', TBPM: '120' };
  expect(await withFrames(...Object.entries(frames).map(([id, text]) => textFrame(id, text)))).toMatchObject(
    expected,
  );
  expect(await tagsOf(flacWith(...Object.entries(comments)))).toMatchObject(expected);
});

it("reads the album artist's sort name", async () => {
  const expected = { albumArtistSort: 'Owls, The' };
  expect(await withFrames(textFrame('TSO2', 'Owls, The'))).toMatchObject(expected);
  expect(await tagsOf(flacWith(['ALBUMARTISTSORT', 'Owls, The']))).toMatchObject(expected);
});
