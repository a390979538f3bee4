import fc from 'fast-check';
import { LedgerlineError } from '../errors';
import { BUILT_IN_PROFILE_NAMES, builtInEncoding, builtInProfile } from './built-in-profiles';
import { formatCaps, shortCaps } from './caps/format-caps';
import { parseCaps } from './caps/parse-caps';
import { escapeKeyText, formatKeyFile, keyList, keyText, parseKeyFile } from './key-file';
import { sameProfile } from './profiles/profile';
import { formatProfileString, parseProfileString } from './profiles/profile-string';
import { viewProfile } from './profiles/profile-view';
import { applyOverrides, getProfileSetting, listProfileSettings } from './profiles/setting-paths';
import { toAudioEncoding } from './profiles/to-audio-encoding';
import { readTarget } from './targets/read-target';
import { inGStreamerForm, targetFileOf, withoutProfile, withProfile } from './targets/write-target';

const SEEDED = { seed: 5, numRuns: 400 };
const HEADER = '[GStreamer Encoding Target]\nname=player\ncategory=device\ndescription=A player\n';
const presets = (element, name) =>
  ({ 'lamemp3enc loud': { quality: 1, mono: true }, 'voaacenc thin': { bitrate: 64_000 } })[
    `${element.name} ${name}`
  ];
const adjust = (text, ...overrides) =>
  applyOverrides(
    [BUILT_IN_PROFILE_NAMES.includes(text) ? builtInProfile(text) : parseProfileString(text)],
    overrides,
    presets,
  )[0];
const encode = (text, ...overrides) => toAudioEncoding(text, adjust(text, ...overrides), presets);
const target = (text, languages) => readTarget(parseKeyFile(text), languages);

/** The result, or null for a refusal, which must be one line. */
function orRefused(work) {
  try {
    return work();
  } catch (error) {
    if (!(error instanceof LedgerlineError)) throw error;
    expect(error.message).toMatch(/^[^\n]+[.?]$/);
    return null;
  }
}

const madeOf = (pieces, separator = '') =>
  fc.array(fc.constantFrom(...pieces), { maxLength: 12 }).map((chosen) => chosen.join(separator));
const optional = (...texts) => fc.constantFrom('', '', ...texts);
const stream = fc
  .tuple(
    optional(
      'audio/x-raw,rate=[8000,48000],channels={1,2}->',
      'audio/x-raw,note="a\\072b é",x=(float)0.1->',
      'ANY->',
    ),
    fc.constantFrom(
      'opusenc',
      'lamemp3enc,rate=44100',
      'audio/x-flac',
      'audio/mpeg,mpegversion=4',
      'x264enc,framerate=60/2',
    ),
    optional('+loud', '+Road Noise'),
    optional('|2', '|single-segment=yes', '|variable-framerate=true'),
    optional('|element-properties,bitrate=128', '|element-properties,quality=1e30,on=true,text=(string)5'),
  )
  .map((parts) => parts.join(''));
const wellFormed = fc.oneof(
  stream,
  fc
    .tuple(
      fc.constantFrom('oggmux', 'audio/x-matroska', 'mp4mux|element-properties,faststart=true'),
      fc.array(stream, { maxLength: 3 }),
    )
    .map((parts) => parts.flat().join(':')),
);

describe('caps', () => {
  // Each answer is GStreamer's.
  test.each([
    ['a/b , x = 1 ; c/d', 'a/b, x=(int)1; c/d'],
    ['a/b,x=0x10,y=010,z=1e3,', 'a/b, x=(int)16, y=(int)8, z=(double)1000'],
    [
      'a/b,x=0.1,y=1e-7,z=60/2,w=1/0',
      'a/b, x=(double)0.10000000000000001, y=(double)9.9999999999999995e-08, z=(fraction)30/1, w=(string)1/0',
    ],
    ['a/b,x=yes,y=F,z=(string)1', 'a/b, x=(boolean)true, y=(boolean)false, z=(string)1'],
    ['a/b,x="hi there",y="é"', 'a/b, x=(string)"hi\\ there", y=(string)"\\303\\251"'],
    ['a/b,x=[2,8,2],y={[1,2],5},z=<1,2>', 'a/b, x=(int)[ 2, 8, 2 ], y=(int){ [ 1, 2 ], 5 }, z=(int)< 1, 2 >'],
    ['a/b,x=1,y=(int)[1,MAX],x=2', 'a/b, x=(int)2, y=(int)[ 1, 2147483647 ]'],
  ])('%s prints as %s', (text, printed) => {
    expect(formatCaps(parseCaps(text))).toBe(printed);
    expect(parseCaps(printed)).toEqual(parseCaps(text));
    expect(parseCaps(shortCaps(parseCaps(text)))).toEqual(parseCaps(text));
  });

  test.each([
    '1a/b',
    'a/b x=1',
    'a/b;;c/d',
    'a/b,x=(int)a',
    'a/b,x=(foo)1',
    'a/b,x=[1,2.5]',
    'a/b,x=[5,1]',
    'a/b,x={1',
    'a/b,x="a',
  ])('%s is refused', (text) => expect(() => parseCaps(text)).toThrow(/needs .* at /));
});

describe('profile strings', () => {
  test('what is past a limit is refused', () => {
    expect(() => parseProfileString(`flacenc+${'a'.repeat(4096)}`)).toThrow('4096 characters');
    expect(() => parseProfileString(`oggmux${':opusenc'.repeat(33)}`)).toThrow('32 streams');
    expect(() => parseProfileString(`flacenc,rate=${'{'.repeat(2000)}`)).toThrow('nested 4 deep');
    expect(() => parseProfileString(`flacenc,rate={${'1,'.repeat(300)}}`)).toThrow('256 values');
  });

  test('equality overlooks spelling and order, and nothing else', () => {
    const same = (a, b) => sameProfile(parseProfileString(a), parseProfileString(b));
    expect(
      same(
        'oggmux:opusenc,rate=48000,channels=2:vorbisenc|1',
        'oggmux:vorbisenc|presence=1:audio/x-raw, channels=(int)2, rate=48000->opusenc',
      ),
    ).toBe(true);
    for (const other of [
      'opusenc|1',
      'opusenc+loud',
      'opusenc,rate=8000',
      'audio/x-opus',
      'opusenc|element-properties,dtx=true',
    ])
      expect(same('oggmux:opusenc', `oggmux:${other}`)).toBe(false);
  });

  test.each([
    ['audio/x-matroska:video/x-vp8', 'mkv'],
    ['video/x-ms-asf:audio/x-wma', 'wma'],
    ['video/x-ms-asf:video/x-wmv:audio/x-wma', 'wmv'],
    ['application/ogg:audio/x-speex:audio/x-speex', 'ogg'],
  ])('%s has the extension %s', (text, extension) => {
    expect(viewProfile(parseProfileString(text)).extension).toBe(extension);
  });

  test('a profile survives being printed, and being saved in a target', () => {
    fc.assert(
      fc.property(wellFormed, (text) => {
        const profile = parseProfileString(text);
        expect(parseProfileString(formatProfileString(profile))).toEqual(profile);
        const file = targetFileOf({
          name: 'a',
          category: 'b',
          description: '',
          profiles: [{ ...profile, name: 'c d' }],
        });
        const loaded = target(formatKeyFile(file));
        expect(loaded.problems).toEqual([]);
        expect(sameProfile(loaded.target.profiles[0], profile)).toBe(true);
      }),
      { ...SEEDED, numRuns: 150 },
    );
  });

  test('any text is read or refused in one line', () => {
    const pieces = [
      ...':|+,;=[]{}<>()"\\ \n1é',
      '->',
      'oggmux',
      'opusenc',
      'audio/x-raw',
      ',rate=',
      'element-properties,',
      '__proto__',
      '(int)',
    ];
    const damaged = fc
      .tuple(wellFormed, fc.nat(90), madeOf(pieces))
      .map(([text, at, extra]) => text.slice(0, at) + extra.slice(0, 4) + text.slice(at));
    fc.assert(
      fc.property(fc.oneof(fc.string({ unit: 'binary' }), madeOf(pieces), damaged), (text) => {
        const profile = orRefused(() => parseProfileString(text));
        if (!profile) return;
        expect(sameProfile(parseProfileString(formatProfileString(profile)), profile)).toBe(true);
        orRefused(() => toAudioEncoding('any', profile, presets));
        orRefused(() => listProfileSettings(profile, presets));
      }),
      { ...SEEDED, numRuns: 1000 },
    );
  });
});

describe('encodings', () => {
  test('the built-in profiles', () => {
    expect(
      BUILT_IN_PROFILE_NAMES.map(builtInEncoding).map((one) => [
        one.codec,
        one.container,
        one.extension,
        one.mediaType,
        one.lossless,
      ]),
    ).toEqual([
      ['mp3', 'id3', 'mp3', 'audio/mpeg', false],
      ['opus', 'ogg', 'opus', 'audio/ogg', false],
      ['vorbis', 'ogg', 'ogg', 'audio/ogg', false],
      ['aac', 'mp4', 'm4a', 'audio/mp4', false],
      ['flac', 'none', 'flac', 'audio/flac', true],
      ['alac', 'mp4', 'm4a', 'audio/mp4', true],
      ['pcm', 'wav', 'wav', 'audio/wav', true],
    ]);
  });

  test.each([
    ['lamemp3enc', { container: 'none', quality: 4, bitrate: null }],
    [
      'id3v2mux:lamemp3enc+loud',
      { container: 'id3', quality: 1, channels: [{ min: 1, max: 1 }], tuning: { id3Version: 4 } },
    ],
    ['lamemp3enc+loud|element-properties,quality=3,mono=false', { quality: 3, channels: null }],
    [
      'lamemp3enc|element-properties,target=bitrate,bitrate=192',
      { bitrate: 192_000, bitrateMode: 'average', quality: null },
    ],
    ['vorbisenc|element-properties,quality=-0.1', { container: 'ogg', quality: -1 }],
    [
      'oggmux:vorbisenc|element-properties,managed=true,bitrate=128000,max-bitrate=160000',
      { bitrate: 128_000, tuning: { maxBitrate: 160_000 } },
    ],
    [
      'audio/webm:opusenc|element-properties,audio-type=voice,frame-size=2.5,bandwidth=wideband',
      {
        extension: 'webm',
        bitrate: 64_000,
        bitrateMode: 'constrained',
        tuning: { application: 'voip', frameMs: 2.5, cutoffHz: 8000 },
      },
    ],
    ['audio/mpeg,mpegversion=4+thin', { codec: 'aac', extension: 'aac', bitrate: 64_000 }],
    [
      'audio/x-raw,format=S24LE,rate=96000->audio/x-flac',
      { sampleFormat: 's24', sampleRates: [{ min: 96_000, max: 96_000 }] },
    ],
    [
      'audio/x-raw,rate=[8000,44100]->audio/x-flac,rate={22050,48000}',
      { sampleRates: [{ min: 22_050, max: 22_050 }] },
    ],
    ['audio/x-wav:audio/x-raw,format=F32LE', { codec: 'pcm', sampleFormat: 'f32' }],
    ['audio/x-aiff', { codec: 'pcm', container: 'aiff', sampleFormat: 's16' }],
    ['audio/x-wavpack', { extension: 'wv', lossless: true }],
  ])('%s', (text, facts) => expect(encode(text)).toMatchObject(facts));

  test.each([
    ['video/webm:video/x-vp8:audio/x-vorbis', 'the encoder is for audio'],
    ['audio/x-wav:audio/x-vorbis', 'WAV cannot carry Vorbis'],
    ['oggmux:lamemp3enc', 'Ogg cannot carry MPEG-1 Layer 3'],
    ['application/ogg', 'nothing to put in Ogg'],
    ['audio/x-wma', 'does not write Windows Media Audio'],
    ['opusenc+absent', 'opusenc has no preset "absent"'],
    ['opusenc|element-properties,bitrate=9', 'from 4000 to 650000'],
    ['opusenc|element-properties,constructor=9', 'has no setting "constructor"'],
    ['flacenc,rate=fast', 'no value for rate'],
    ['flacenc,format=S20LE', 'no sample format S20LE'],
  ])('%s cannot be encoded: %s', (text, reason) => expect(() => encode(text)).toThrow(reason));
});

describe('setting paths', () => {
  test.each(['mp3', 'opus', 'vorbis', 'aac'])('a bit rate means the same for %s', (name) => {
    for (const text of ['192', '192k'])
      expect(encode(name, `audio::bitrate=${text}`)).toMatchObject({ bitrate: 192_000, quality: null });
  });

  test('a stream answers to its type, its place and its element', () => {
    const profile = adjust(
      'oggmux:opusenc:vorbisenc',
      '0::complexity=3',
      'audio_1::restriction::rate=[8000,22050]',
    );
    const valueAt = (path) => getProfileSetting(profile, path, presets).value;
    expect(['audio::complexity', 'opusenc::complexity', '1::restriction::rate'].map(valueAt)).toEqual([
      3,
      3,
      '[8000,22050]',
    ]);
    expect(encode('flac', 'quality=8', 'audio::restriction::channels=2')).toMatchObject({
      tuning: { compressionLevel: 8 },
      channels: [{ min: 2, max: 2 }],
    });
    expect(encode('aac', 'faststart=false').tuning).toEqual({});
  });

  test("a preset takes the place of the profile's own settings", () => {
    expect(encode('mp3', 'audio::preset=loud')).toMatchObject({ quality: 1 });
    expect(encode('lamemp3enc+absent', 'preset=')).toMatchObject({ quality: 4 });
  });

  test('every listed path can be set to the value that it shows', () => {
    for (const text of [...BUILT_IN_PROFILE_NAMES, 'webmmux:vp8enc,width=640:speexenc'])
      for (const { path, value } of listProfileSettings(adjust(text), presets))
        expect(getProfileSetting(adjust(text, `${path}=${value ?? ''}`), path, presets).value).toBe(value);
  });

  test.each([
    ['audio::bitrate=999', 'from 8 to 320 (kbit/s)'],
    ['audio::bitrate=12.5', 'a whole number'],
    ['audio::cbr=maybe', 'true or false'],
    ['audio::target=size', 'one of quality, bitrate'],
    ['audio::restriction::channels=0', '1 to 8'],
    ['audio::preset=absent', 'has no preset'],
    ['bitrate=192', 'Did you mean audio::bitrate?'],
    ['audio:bitrate=192', 'Did you mean audio::bitrate?'],
    ['audio::bitrate::x=1', 'has no setting'],
    ['video::pass=1', 'has no setting'],
    ['audio::bitrate', 'sets nothing'],
  ])('%s is refused', (override, reason) => expect(() => adjust('mp3', override)).toThrow(reason));
});

describe('key files', () => {
  test('reads comments, both separators, any line ending, escapes and lists', () => {
    const group = parseKeyFile(
      '\uFEFF# a\r\n[g]\r a = x\\sy\\n \nb : c=d\ne::f=1\n[g]\nlist=a; b\\;c ;;d\\\\',
    ).get('g');
    expect([keyText(group, 'a'), keyText(group, 'b'), keyText(group, 'e::f'), keyText(group, 'z')]).toEqual([
      'x y\n',
      'c=d',
      '1',
      null,
    ]);
    expect(keyList(group, 'list')).toEqual(['a', 'b;c', 'd\\']);
  });

  test('names the line that it refuses, and refuses a file past the limit', () => {
    expect(() => parseKeyFile('[g]\n\nwords')).toThrow('Line 3');
    expect(() => parseKeyFile('a=b')).toThrow('before any [group]');
    expect(() => parseKeyFile('#'.repeat(262_145))).toThrow('256 KiB');
  });

  test('text stays one value', () => {
    fc.assert(
      fc.property(madeOf([...'\n\r\t\\ []=#sné']), (text) => {
        const file = parseKeyFile(formatKeyFile(new Map([['g', new Map([['k', escapeKeyText(text)]])]])));
        expect(keyText(file.get('g'), 'k')).toBe(text);
      }),
      SEEDED,
    );
  });

  test('any lines are read as a target or refused in one line', () => {
    const lines = [
      '[profile-a]',
      '[profile-b]',
      '[streamprofile-a]',
      '[streamprofile-b]',
      'name=a',
      'name : b',
      'parent=a,b',
      'parent=',
      'type=audio',
      'type=container',
      'format=audio/x-flac',
      'format=ANY',
      'format={',
      'restriction=a,b',
      'presence=-1',
      'properties=,',
      'factory=x',
      '[',
      '=',
      'é',
    ];
    fc.assert(
      fc.property(fc.oneof(fc.string({ unit: 'binary' }), madeOf(lines, '\n')), (text) => {
        const file = orRefused(() => parseKeyFile(HEADER + text));
        const read = file && orRefused(() => readTarget(file));
        if (read) expect(target(formatKeyFile(inGStreamerForm(file))).target).toEqual(read.target);
      }),
      SEEDED,
    );
  });
});

describe('target files', () => {
  const MANUAL = `[GStreamer Encoding Target]
name : player
category : device
\\description : A player
description[de] : Ein Spieler
[profile-a]
name : a
format : application/ogg
[profile-b]
name : b
format : audio/webm
colour : red
[streamprofile-shared]
parent : a,b
\\type : audio
format : audio/x-opus`;
  const strings = (file) =>
    readTarget(file).target.profiles.map((one) => `${one.name} ${formatProfileString(one)}`);

  test("reads the manual's form, and writes it as GStreamer reads it", () => {
    expect(strings(parseKeyFile(MANUAL))).toEqual([
      'a application/ogg:audio/x-opus',
      'b audio/webm:audio/x-opus',
    ]);
    expect(formatKeyFile(inGStreamerForm(parseKeyFile(MANUAL)))).toMatch(/type=container[^]*parent=a;b/);
    expect(target(MANUAL, ['de_AT', 'de']).target.description).toBe('Ein Spieler');
  });

  test('changing one profile keeps its place, the shared streams and foreign keys', () => {
    const file = withProfile(parseKeyFile(MANUAL), { ...parseProfileString('oggmux:flacenc'), name: 'a' });
    expect(strings(file)).toEqual(['a oggmux:flacenc', 'b audio/webm:audio/x-opus']);
    expect(formatKeyFile(file)).toMatch(/Ein Spieler[^]*colour=red/);
    expect([...withoutProfile(file, 'b').keys()].slice(1)).toEqual(['profile-a', 'streamprofile-a-0']);
  });

  test('says what it passes over', () => {
    const { problems } = target(
      `${HEADER}[profile-a]\nname=a\ntype=audio\nformat=audio/x-flac\npresence=many\n[profile-b]\ntype=audio\n[streamprofile-c]\nparent=z\ntype=audio\nformat=audio/x-opus`,
    );
    expect(problems).toEqual([
      expect.stringContaining('The presence of [profile-a] is ignored'),
      expect.stringContaining('[profile-b] is skipped: it needs a format'),
      expect.stringContaining('[streamprofile-c] is skipped: its parent'),
    ]);
  });

  test('refuses more profiles than the limit', () => {
    expect(() =>
      target(HEADER + Array.from({ length: 101 }, (_, at) => `[profile-${at}]\n`).join('')),
    ).toThrow('100 profiles');
  });
});
