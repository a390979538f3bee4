import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { runLedgerline, tempFolder } from '@ledgerline/testing';
import { problemDetail, startTestApi } from '../api.fixture';
import { presetSchema, profileDetailsSchema, targetSchema } from './encoding-schemas';

const GEP =
  '[GStreamer Encoding Target]\nname=deck\ncategory=device\ndescription=A deck\n[profile-a]\nname=a\ntype=audio\nformat=audio/x-flac\n';
const PRS = '[_presets_]\nelement-name=GstOpusEnc\n[talk]\nbitrate=24000\n';

let api;
beforeAll(async () => {
  const empty = tempFolder();
  api = await startTestApi({ HOME: empty, XDG_DATA_HOME: empty, XDG_DATA_DIRS: empty });
});
afterAll(() => api.close());

const specs = ({ items }) => items.map(({ spec }) => spec);

test('a listener sees the built-in profiles and nothing more', async () => {
  const builtIn = await api.json('GET', '/api/profiles/built-in', { as: 'listener' });
  expect(specs(builtIn)).toEqual(['mp3', 'opus', 'vorbis', 'aac', 'flac', 'alac', 'wav']);
  for (const path of ['profiles', 'targets', 'presets'])
    await problemDetail(api.call('GET', `/api/${path}`, { as: 'listener' }), 403);
});

test('a profile is read with its settings, and a bad one is explained', async () => {
  const parse = (json) => api.call('POST', '/api/profiles/parse', { json });
  const details = await (await parse({ profile: 'mp3', overrides: ['audio::bitrate=192'] })).json();
  expect(profileDetailsSchema.parse(details)).toEqual(details);
  expect(details.encoding.bitrate).toBe(192_000);
  expect(details.settings).toContainEqual(expect.objectContaining({ path: 'audio::bitrate', value: 192 }));
  expect(await (await parse({ profile: 'vp8enc' })).json()).toMatchObject({
    encoding: null,
    problem: expect.stringContaining('for audio'),
    hint: 'See "ledgerline profile list".',
  });
  expect(await problemDetail(parse({ profile: 'oggmux:nosuchenc' }), 400)).toContain('nosuchenc');
});

test('no route reads a file that the caller names', async () => {
  const path = join(tempFolder(), 'deck.gep');
  writeFileSync(path, GEP);
  const profile = `${path}:a`;
  for (const [method, route, json] of [
    ['POST', 'profiles/parse', { profile }],
    ['PUT', 'profiles/deck/a', { profile }],
    ['PUT', 'targets/deck', { profiles: [{ profile }] }],
    ['PUT', 'profiles/deck/a', { profile, allowFiles: true }],
  ])
    expect(await problemDetail(api.call(method, `/api/${route}`, { json }), 400)).toMatch(
      /from a file here|allowFiles/,
    );
  await problemDetail(api.call('GET', `/api/targets/${encodeURIComponent(path)}`), 404);
  await problemDetail(api.call('GET', `/api/presets?element=${encodeURIComponent(path)}`), 404);
});

test('a target is checked, saved, changed and deleted', async () => {
  expect(await api.json('POST', '/api/targets/parse', { json: { text: GEP } })).toMatchObject({
    layer: null,
    problems: [],
  });
  await problemDetail(api.call('PUT', '/api/targets/other', { json: { text: GEP } }), 400);
  await api.json('PUT', '/api/targets/deck', { json: { text: GEP } });
  await api.json('PUT', '/api/profiles/deck/b', { json: { profile: 'opus' } });
  expect((await api.call('DELETE', '/api/profiles/deck/a')).status).toBe(204);
  const target = await api.json('GET', '/api/targets/deck');
  expect(targetSchema.parse(target)).toEqual(target);
  expect(target).toMatchObject({ layer: 'user', profiles: [{ spec: 'deck/b' }] });
  expect(specs(await api.json('GET', '/api/profiles'))).toContain('deck/b');
  expect((await api.call('DELETE', '/api/targets/deck')).status).toBe(204);
  await problemDetail(api.call('DELETE', '/api/targets/phone'), 409);
  expect((await api.json('GET', '/api/targets?category=storage-editing')).items).toMatchObject([
    { name: 'archive' },
  ]);
});

test('a preset is checked, imported, replaced, renamed and deleted', async () => {
  for (const path of ['/api/presets/parse', '/api/presets'])
    expect((await api.json('POST', path, { json: { text: PRS } })).items).toMatchObject([{ name: 'talk' }]);
  const preset = await api.json('PUT', '/api/presets/opus/talk', { json: { settings: { complexity: 3 } } });
  expect(presetSchema.parse(preset).settings).toEqual({ complexity: 3 });
  await problemDetail(
    api.call('PUT', '/api/presets/opus/talk', { json: { settings: { complexity: 30 } } }),
    400,
  );
  await api.json('PATCH', '/api/presets/opus/talk', { json: { name: 'Long Talk' } });
  expect((await api.call('DELETE', '/api/presets/opus/Long%20Talk')).status).toBe(204);
  expect((await api.json('GET', '/api/presets?element=opus')).items.map(({ layer }) => layer)).not.toContain(
    'user',
  );
});

test('the command reads files, and saves what the server then finds', async () => {
  const cwd = tempFolder();
  writeFileSync(join(cwd, 'deck.gep'), GEP);
  const run = (...args) => runLedgerline(args, api.env, { cwd });
  const [parsed, shown, refused] = await Promise.all([
    run('profile', 'parse', 'deck.gep:a', '--json'),
    run('target', 'show', 'deck.gep', '--json'),
    run('profile', 'parse', 'audio/x-vorbis:application/ogg', '--json'),
    run('target', 'save', 'boat', '--profile', 'mp3', '--profile', 'exact=deck.gep:a'),
  ]);
  expect(parsed.json()).toMatchObject({ type: 'audio', name: 'a', extension: 'flac' });
  expect(shown.json()).toEqual({
    name: 'deck',
    category: 'device',
    description: 'A deck',
    profiles: [parsed.json()],
  });
  expect(refused).toMatchObject({ code: 1, stdout: '', stderr: expect.stringContaining('no container') });
  expect(specs({ items: (await api.json('GET', '/api/targets/boat')).profiles })).toEqual([
    'boat/default',
    'boat/exact',
  ]);
});
