import { existsSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { formatProfileString, parseKeyFile } from '@ledgerline/domain';
import { openLibrary, readConfig } from '@ledgerline/library';
import { describeWith, runFfmpeg, tempFolder } from '@ledgerline/testing';
import { OWNER } from '../../../library/src/library.fixture';
import { renamePreset } from '../rename-preset';
import { deletePreset, exportPresets, importPresets, savePreset } from './change-presets';
import { composeTarget, deleteProfile, deleteTarget, saveProfile, saveTarget } from './change-targets';
import { listTargets } from './describe-profiles';
import { getPreset, listPresets } from './find-presets';
import { getTarget } from './find-targets';
import { probeFile, profileFromFile } from './probe-file';
import { resolveEncodings } from './resolve-encodings';

let opened;
let root;
let library;

beforeAll(async () => {
  opened = await openLibrary(readConfig({ LEDGERLINE_DATA: tempFolder() }));
});
afterAll(() => opened.close());
beforeEach(() => {
  root = tempFolder();
  const at = (name) => join(root, name);
  const paths = `${at('first')}:${at('second')}`;
  const config = readConfig({
    LEDGERLINE_DATA: at('data'),
    HOME: at('home'),
    XDG_DATA_HOME: at('xdg'),
    XDG_DATA_DIRS: at('system'),
    GST_ENCODING_TARGET_PATH: paths,
    GST_PRESET_PATH: paths,
  });
  library = { config, store: opened.store };
});

function put(path, contents) {
  mkdirSync(dirname(join(root, path)), { recursive: true });
  writeFileSync(join(root, path), contents);
  return join(root, path);
}

const gep = (name, description = 'A player') =>
  `[GStreamer Encoding Target]\nname=${name}\ncategory=device\ndescription=${description}\n` +
  '[profile-default]\nname=default\ntype=audio\nformat=audio/x-flac\n';
const prs = (body, version = 'version=1.22.0') => `[_presets_]\nelement-name=GstOpusEnc\n${version}\n${body}`;
const codecsOf = async (...args) => (await resolveEncodings(library, ...args)).map(({ codec }) => codec);

describe('targets', () => {
  test('a new profile replaces none, however its target is spelt, and a setting can be unset', async () => {
    const save = (target, changes) => saveProfile(library, OWNER, target, { name: 'small', ...changes });
    await save('ours', { profile: 'opusenc+high', overrides: ['complexity=3'], description: 'Ours' });
    await expect(save('Ours', { profile: 'mp3', replace: false })).rejects.toThrow('already');
    const unset = { profile: 'ours/small', overrides: ['preset=', 'complexity='], description: '' };
    expect((await save('ours', unset)).profiles).toMatchObject([{ string: 'opusenc', description: null }]);
  });

  test('the shipped ones are valid, and a whole target gives every profile', async () => {
    const { items } = await listTargets(library);
    expect(items.map(({ name, problems }) => [name, ...problems])).toEqual([
      ['archive'],
      ['car-stereo'],
      ['old-mp3-player'],
      ['phone'],
    ]);
    expect(await codecsOf('Phone')).toEqual(['aac', 'mp3', 'opus', 'vorbis']);
    expect(await codecsOf('phone/opus/device')).toEqual(['opus']);
  });

  test('a stronger folder wins', async () => {
    const fromWeakest = [
      'home/gstreamer-1.0/encoding-profile/device',
      'system/gstreamer-1.0/encoding-profiles/device',
      'xdg/gstreamer-1.0/encoding-profiles/device',
      'data/encoding-profiles/device',
      'second',
      'first/device',
    ];
    for (const folder of fromWeakest) {
      const path = put(`${folder}/phone.gep`, gep('phone'));
      expect((await getTarget(library, 'phone')).path).toBe(path);
    }
    expect((await listTargets(library, 'device')).items.filter(({ name }) => name === 'phone')).toHaveLength(
      1,
    );
  });

  test('without LEDGERLINE_DATA, saving goes where GStreamer looks', () => {
    const { targets, presets } = readConfig({ XDG_DATA_HOME: '/share' }).encoding;
    expect([targets.user, presets.user]).toEqual([
      '/share/gstreamer-1.0/encoding-profiles',
      '/share/gstreamer-1.0/presets',
    ]);
  });

  test.each([
    ['UTF-16', (text) => Buffer.from(`\uFEFF${text}`, 'utf16le')],
    ['Latin-1', (text) => Buffer.from(text, 'latin1')],
    ['a byte-order mark and CRLF', (text) => `\uFEFF${text.replaceAll('\n', '\r\n')}`],
  ])('a file in %s reads the same', async (_, encode) => {
    put('first/player.gep', encode(gep('player', 'Téléphone')));
    expect((await getTarget(library, 'player')).target).toMatchObject({
      description: 'Téléphone',
      profiles: [{ name: 'default' }],
    });
  });

  test('a damaged file is named, and no weaker target is used in its place', async () => {
    const path = put('first/phone.gep', 'words');
    put('first/huge.gep', '#'.repeat(300_000));
    await expect(codecsOf('phone')).rejects.toThrow(`${path}: Line 1`);
    expect((await listTargets(library)).unreadable).toEqual([
      expect.stringContaining('256 KiB'),
      expect.stringContaining(path),
    ]);
    expect(await codecsOf('audio/x-flac')).toEqual(['flac']);
  });

  test('a file is read only for a caller that allows it', async () => {
    const path = put('elsewhere/player.gep', gep('player'));
    await expect(codecsOf(`${path}:default`)).rejects.toThrow('cannot be read from a file here');
    await expect(codecsOf('../elsewhere/player')).rejects.toThrow('needs a media type');
    expect(await codecsOf(`${path}:default`, [], { allowFiles: true })).toEqual(['flac']);
  });

  test('a whole target leaves out video, and an override reaches the profiles that have it', async () => {
    const profiles = [
      { name: 'clip', profile: 'webmmux:vp8enc:vorbisenc' },
      { name: 'exact', profile: 'flac' },
      { profile: 'mp3' },
    ];
    await saveTarget(library, OWNER, await composeTarget(library, { name: 'deck', profiles }));
    expect(await resolveEncodings(library, 'deck', ['audio::bitrate=160'])).toMatchObject([
      { name: 'deck/default', bitrate: 160_000 },
      { name: 'deck/exact', bitrate: null },
    ]);
    await expect(codecsOf('deck/clip')).rejects.toThrow('the encoder is for audio');
    await expect(codecsOf('deck/other')).rejects.toThrow('Name one of clip, exact, default');
  });

  test('saving replaces only when told to, and says when another file wins', async () => {
    const { path } = await saveTarget(library, OWNER, parseKeyFile(gep('player;deck')));
    expect(path).toBe(join(root, 'data/encoding-profiles/device/player.gep'));
    await expect(saveTarget(library, OWNER, parseKeyFile(gep('player')))).rejects.toThrow('already');
    expect(await codecsOf('deck')).toEqual(['flac']);
    const stronger = put('first/player.gep', gep('player'));
    const { problems } = await saveTarget(library, OWNER, parseKeyFile(gep('player')), { force: true });
    expect(problems).toEqual([expect.stringContaining(stronger)]);
    await deleteTarget(library, OWNER, 'player');
    await expect(deleteTarget(library, OWNER, 'player')).rejects.toThrow('only read');
    expect([path, stronger].map(existsSync)).toEqual([false, true]);
  });

  test('a profile is saved with its settings, in a copy of a shipped target or in a new one', async () => {
    await saveProfile(library, OWNER, 'phone', {
      name: 'talk',
      profile: 'opus',
      overrides: ['audio::preset=spoken'],
    });
    await deleteProfile(library, OWNER, 'phone', 'vorbis');
    expect(await codecsOf('phone')).toEqual(['aac', 'mp3', 'opus', 'opus']);
    expect(await resolveEncodings(library, 'phone/talk')).toMatchObject([
      { bitrate: 32_000, tuning: { application: 'voip' } },
    ]);
    await saveProfile(library, OWNER, 'jogging', { profile: 'mp3', overrides: ['audio::bitrate=96'] });
    expect(await resolveEncodings(library, 'jogging')).toMatchObject([
      { bitrate: 96_000, bitrateMode: 'constant', tuning: { id3Version: 3 } },
    ]);
    await expect(saveProfile(library, OWNER, '../up', { profile: 'mp3' })).rejects.toThrow(
      "cannot be a target's name",
    );
    await expect(saveProfile(library, OWNER, 'jogging', { name: 'a]\n[b', profile: 'mp3' })).rejects.toThrow(
      "cannot be a profile's name",
    );
    await expect(saveProfile(library, OWNER, 'jogging', { profile: 'opusenc+absent' })).rejects.toThrow(
      'no preset',
    );
  });
});

describe('presets', () => {
  const layers = async () =>
    (await listPresets(library, 'opus')).items
      .filter(({ layer }) => layer !== 'shipped')
      .map(({ name, layer }) => `${name} ${layer}`);

  test('are saved, changed, used, renamed and deleted', async () => {
    await savePreset(library, OWNER, 'mp3', 'Road Noise', {
      settings: { bitrate: '160', mono: 'yes' },
      meta: { comment: 'Two\nlines', by: 'admin' },
    });
    await savePreset(library, OWNER, 'lamemp3enc', 'Road Noise', {
      settings: { mono: null },
      meta: { by: null },
    });
    await expect(
      savePreset(library, OWNER, 'mp3', 'Road Noise', { settings: { quality: '11' } }),
    ).rejects.toThrow('from 0 to 9.999');
    expect(await renamePreset(library, OWNER, 'mp3', 'Road Noise', 'car')).toMatchObject({
      layer: 'user',
      ignored: [],
    });
    expect(readFileSync(join(root, 'data/presets/GstLameMP3Enc.prs'), 'utf8')).toBe(
      '[_presets_]\nelement-name=GstLameMP3Enc\nversion=0.0.0\n\n[car]\ntarget=bitrate\nbitrate=160\n_meta/comment=Two\\nlines\n',
    );
    expect(await resolveEncodings(library, 'lamemp3enc+car')).toMatchObject([{ bitrate: 160_000 }]);
    await deletePreset(library, OWNER, 'mp3', 'car');
    await expect(getPreset(library, 'mp3', 'car')).rejects.toThrow('has no preset "car"');
  });

  test('saving one hides no other, and changes no other layer', async () => {
    put('system/gstreamer-1.0/presets/GstOpusEnc.prs', prs('[a]\nbitrate=50000'));
    await savePreset(library, OWNER, 'opus', 'b', {});
    expect(await layers()).toEqual(['a system', 'b user']);
    await expect(deletePreset(library, OWNER, 'opus', 'a')).rejects.toThrow('system layer');
    await expect(renamePreset(library, OWNER, 'opus', 'high', 'c')).rejects.toThrow('shipped layer');
  });

  test('the first one saved takes over those of a file without a version', async () => {
    put('first/GstOpusEnc.prs', prs('[a]\nbitrate=50000', ''));
    await savePreset(library, OWNER, 'opus', 'b', {});
    expect(await layers()).toEqual(['a user', 'b user']);
  });

  test('those saved at the same time are all kept', async () => {
    await Promise.all(['a', 'b'].map((name) => savePreset(library, OWNER, 'opus', name, {})));
    expect(await layers()).toEqual(['a user', 'b user']);
    await expect(renamePreset(library, OWNER, 'opus', 'a', 'b')).rejects.toThrow('already');
    expect(await layers()).toHaveLength(2);
  });

  test('an import keeps unknown keys, and replaces only when told to', async () => {
    const file = parseKeyFile(prs('[a]\nbitrate=1\nsparkle=3\ntolerance=4'));
    expect(await importPresets(library, OWNER, file)).toMatchObject([
      { settings: {}, ignored: ['bitrate=1', 'sparkle=3'] },
    ]);
    await expect(importPresets(library, OWNER, file)).rejects.toThrow('already');
    await importPresets(library, OWNER, file, { force: true });
    expect(await exportPresets(library, 'opus')).toContain('[a]\nbitrate=1\nsparkle=3\n');
  });

  test('a damaged file is never written over, and fails only what needs it', async () => {
    const path = put('data/presets/GstOpusEnc.prs', 'words');
    await expect(savePreset(library, OWNER, 'opus', 'a', {})).rejects.toThrow(path);
    await expect(codecsOf('opusenc+high')).rejects.toThrow(path);
    expect(await codecsOf('opus', ['audio::bitrate=96'])).toEqual(['opus']);
    expect((await listPresets(library)).unreadable).toHaveLength(1);
    expect(readFileSync(path, 'utf8')).toBe('words');
  });

  test('every shipped one loads whole', async () => {
    const { items } = await listPresets(library);
    expect(items.length).toBeGreaterThan(10);
    expect(items.flatMap(({ ignored }) => ignored)).toEqual([]);
  });
});

describeWith('ffmpeg', 'probing', () => {
  const folder = tempFolder();
  const file = (name) => join(folder, name);

  beforeAll(() =>
    runFfmpeg([
      ...['-f', 'lavfi', '-i', 'sine=d=0.2:r=48000', '-f', 'lavfi', '-i', 'color=d=0.2:s=32x32:r=10'],
      ...['-map', '0', '-map', '1', '-frames:v', '1', '-c:v', 'png', '-b:a', '192k', file('a.mp3')],
      ...[
        '-map',
        '0',
        file('a.opus'),
        '-map',
        '0',
        file('a.flac'),
        '-map',
        '0',
        '-c:a',
        'pcm_s24le',
        file('a.wav'),
      ],
      ...['-c:v', 'mpeg4', file('v.mp4')],
    ]),
  );

  test.each([
    ['a.mp3', { codec: 'mp3', container: 'id3', bitrate: 192_000, bitrateMode: 'constant' }],
    ['a.opus', { codec: 'opus', container: 'ogg' }],
    ['a.flac', { codec: 'flac', container: 'none' }],
    ['a.wav', { codec: 'pcm', sampleFormat: 's24' }],
  ])('the profile of %s makes files like it', async (name, facts) => {
    const text = formatProfileString(await profileFromFile(library, file(name)));
    expect(await resolveEncodings(library, text)).toMatchObject([
      { ...facts, sampleRates: [{ min: 48_000, max: 48_000 }], channels: [{ min: 1, max: 1 }] },
    ]);
  });

  test("reads the codecs' headers", async () => {
    expect(await probeFile(library, file('v.mp4'))).toMatchObject({
      container: { codec: 'Quicktime' },
      streams: [
        {
          type: 'video',
          codec: 'MPEG-4 Video (Simple Profile)',
          width: 32,
          header: { profile: 'simple', level: '1' },
        },
        {
          type: 'audio',
          mimeCodec: 'mp4a.40.2',
          header: { profile: 'lc', level: '2', rate: 48_000, channels: 1 },
        },
      ],
    });
    expect((await probeFile(library, file('a.opus'))).streams).toMatchObject([
      { codec: 'Opus', header: { preSkip: 312, family: 0 } },
    ]);
  });

  test('refuses what is no media', async () => {
    await expect(probeFile(library, put('notes.txt', 'words'))).rejects.toThrow('Cannot read');
  });
});
