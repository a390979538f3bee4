import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import {
  formatKeyFile,
  formatProfileString,
  parseKeyFile,
  parseProfileString,
  readTarget,
  sameProfile,
  targetFileOf,
  viewProfile,
  viewTarget,
} from '@ledgerline/domain';
import { readConfig } from '@ledgerline/library';
import { CORPUS_FOLDER, describeWith, tempFolder } from '@ledgerline/testing';
import { getPreset, listPresetElements, listPresets } from './find-presets';
import { openTargetFile } from './find-targets';
import { findProfile } from './resolve-encodings';

const ORACLES = join(CORPUS_FOLDER, '..', 'oracles');
const GEP = join(ORACLES, 'gep');
const oracle = (name) => JSON.parse(readFileSync(join(ORACLES, name), 'utf8'));
const libraryWith = (env = {}) => {
  const empty = tempFolder();
  return {
    config: readConfig({
      LEDGERLINE_DATA: empty,
      HOME: empty,
      XDG_DATA_HOME: empty,
      XDG_DATA_DIRS: empty,
      ...env,
    }),
  };
};
const orRefused = (pending) =>
  pending.catch((error) => {
    expect(error.name).toBe('LedgerlineError');
    return null;
  });

describeWith('corpus', "GStreamer's answers", () => {
  describe('for profile strings', () => {
    const cases = oracle('profile-strings.json');
    const tagged = ['application/x-id3:audio/mpeg,mpegversion=1,layer=3', 'id3v2mux:lamemp3enc'];
    const library = libraryWith();

    test.each(cases.filter(({ input }) => !tagged.includes(input)))('$input', async ({ input, profile }) => {
      const found = await orRefused(findProfile(library, input));
      expect(found && viewProfile(found)).toStrictEqual(profile);
      if (found) expect(viewProfile(parseProfileString(formatProfileString(found)))).toStrictEqual(profile);
    });

    test.each(tagged)('differ on purpose in taking %s', async (input) => {
      expect(cases.find((one) => one.input === input).ok).toBe(false);
      expect(viewProfile(await findProfile(library, input))).toMatchObject({
        type: 'container',
        format: { string: 'application/x-id3' },
        streams: [{ type: 'audio', format: { structures: [{ name: 'audio/mpeg' }] } }],
      });
    });
  });

  describe('for targets', () => {
    const { files, lookups, find, names } = oracle('gep-expected.json');
    const library = libraryWith({ GST_ENCODING_TARGET_PATH: GEP });
    const load = async (file) => (await orRefused(openTargetFile(library, join(GEP, file))))?.target ?? null;
    const expected = (file) => files.find((one) => one.file === file).target;
    const lookUp = async (spec) => {
      const found = await orRefused(findProfile(library, spec, { allowFiles: true }));
      return {
        ok: found !== null,
        profileName: found?.name ?? null,
        profileDescription: found?.description ?? null,
      };
    };
    const differing = ['broken/colons.gep', 'device/shared-stream.gep'];

    test.each(files.filter(({ file }) => !differing.includes(file)))('$file', async ({ file, target }) => {
      const loaded = await load(file);
      expect(loaded && viewTarget(loaded)).toStrictEqual(target);
    });

    test.each(files.filter(({ writtenBy }) => writtenBy === 'gstreamer'))(
      '$file is written with the same keys',
      async ({ file }) => {
        const loaded = await load(file);
        const written = parseKeyFile(formatKeyFile(targetFileOf(loaded)));
        const original = parseKeyFile(readFileSync(join(GEP, file), 'utf8'));
        expect([...written.keys()]).toEqual([...original.keys()]);
        for (const [group, keys] of original)
          expect(Object.fromEntries(written.get(group))).toMatchObject(Object.fromEntries(keys));
        expect(
          readTarget(written).target.profiles.every((one, at) => sameProfile(one, loaded.profiles[at])),
        ).toBe(true);
      },
    );

    test('differ on purpose in taking key : value', async () => {
      expect(await load('broken/colons.gep')).toMatchObject({
        name: 'colons',
        category: 'device',
        profiles: [],
      });
    });

    test('differ on purpose in taking commas between parents', async () => {
      const target = viewTarget(await load('device/shared-stream.gep'));
      const isOpus = ({ format }) => format.string === 'audio/x-opus';
      expect(target.profiles.filter(({ streams }) => streams.some(isOpus)).map(({ name }) => name)).toEqual([
        'ogg',
        'webm',
      ]);
      const rest = target.profiles.map((one) => ({
        ...one,
        streams: one.streams.filter((stream) => !isOpus(stream)),
      }));
      expect({ ...target, profiles: rest }).toStrictEqual(expected('device/shared-stream.gep'));
    });

    // A lookup of three parts is held to the answer of GStreamer's find function, which honours the profile's name.
    test.each(lookups)('lookup of $input', async ({ input, ...answer }) => {
      const same = find.find(({ target, profile, category }) => `${target}/${profile}/${category}` === input);
      const { ok, profileName, profileDescription } = same ?? answer;
      expect(await lookUp(input.includes('.gep') ? join(GEP, input) : input)).toEqual({
        ok,
        profileName,
        profileDescription,
      });
    });

    test.each(find)(
      'find of $target, $profile, $category',
      async ({ target, profile, category, ...answer }) => {
        expect(await lookUp([target, profile ?? 'default', category].filter(Boolean).join('/'))).toEqual(
          answer,
        );
      },
    );

    test.each(names)('the name "$name"', ({ name, valid }) => {
      const make = () => targetFileOf({ name, category: 'device', description: '', profiles: [] });
      if (valid) expect(make).not.toThrow();
      else expect(make).toThrow("cannot be a target's name");
    });
  });

  describe('for presets', () => {
    const { files, layering } = oracle('prs-expected.json');

    async function check(library, { element, typeName, defaults, names, presets }) {
      const { settings } = listPresetElements().find(({ name }) => name === element);
      expect(Object.fromEntries(settings.map(({ path, value }) => [path, value]))).toMatchObject(defaults);
      const { items } = await listPresets(library, typeName);
      expect(items.filter(({ layer }) => layer !== 'shipped').map(({ name }) => name)).toEqual(names);
      for (const [name, { loaded, comment, values }] of Object.entries(presets)) {
        const preset = await orRefused(getPreset(library, element, name));
        expect(preset !== null).toBe(loaded);
        expect(preset?.meta.comment ?? null).toBe(comment);
        if (preset) expect(preset.values).toMatchObject(values);
      }
    }

    test.each(files)('$file', (answer) =>
      check(libraryWith({ GST_PRESET_PATH: join(ORACLES, 'prs') }), answer),
    );

    test.each(layering)('layers in $dir', (answer) => {
      const library = libraryWith();
      library.config.encoding.presets.searched = [
        { layer: 'user', folder: join(ORACLES, 'prs', answer.dir, 'user') },
        { layer: 'application', folder: join(ORACLES, 'prs', answer.dir, 'app') },
      ];
      return check(library, answer);
    });
  });
});
