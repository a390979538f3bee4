import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { drawCover } from '@ledgerline/media';
import { scanNow } from '@ledgerline/sources';
import { id3Frame, id3Tag, makeAudio, runLedgerline, tempFolder } from '@ledgerline/testing';
import iconv from 'iconv-lite';
import { OWNER } from '../../../../libs/library/src/library.fixture';
import { problemDetail, startTestApi } from '../api.fixture';

const ID = '8b882575-08a5-4452-a7a7-cbb8a1531f9e';
let api;
let track;
const get = (path, options = {}) =>
  api.call('GET', `/api/tracks/${track.id}/${path}`, { as: 'listener', ...options });
const lyricsWith = async (bytes, query = '') => {
  writeFileSync(join(api.root, 'SONG.lrc'), bytes);
  return (await get(`lyrics${query}`)).json();
};

beforeAll(async () => {
  api = await startTestApi();
  const frames = Object.entries({
    TALB: '\0Album',
    USLT: '\0eng\0Plain',
    TXXX: `\0MusicBrainz Album Id\0${ID}`,
  });
  const tag = id3Tag(
    4,
    frames.map(([id, body]) => id3Frame(4, id, Buffer.from(body))),
  );
  writeFileSync(join(api.root, 'song.mp3'), Buffer.concat([tag, makeAudio()]));
  writeFileSync(join(api.root, 'cover.png'), drawCover([250, 0, 0], 100));
  await scanNow(api.library, OWNER);
  [track] = (await api.json('GET', '/api/tracks')).items;
});
afterAll(() => api.close());

test('a cover has an ETag for each size', async () => {
  const response = await get('cover?size=64');
  const headers = { 'If-None-Match': response.headers.get('ETag') };
  expect(response.headers.get('Content-Type')).toBe('image/jpeg');
  expect(Buffer.from(await response.arrayBuffer()).toString('hex', 0, 3)).toBe('ffd8ff');
  expect((await api.call('GET', `/api/albums/${track.albumId}/cover?size=64`, { headers })).status).toBe(304);
  expect((await get('cover', { headers })).status).toBe(200);
  expect(await problemDetail(get('cover?size=big'), 400)).toContain('size');
});

test('extras are all given, or only those asked for', async () => {
  expect(await (await get('extras')).json()).toEqual({
    lyrics: [{ origin: 'tags', language: 'eng', synced: false, lines: [{ startMs: null, text: 'Plain' }] }],
    art: { origin: 'file', name: 'cover.png', version: expect.any(String) },
    chapters: [],
    musicbrainz: { release: [ID] },
    problems: [],
  });
  expect(Object.keys(await (await get('extras?kinds=art')).json())).toEqual(['art', 'problems']);
  expect(await problemDetail(get('extras?kinds=mood'), 400)).toContain('musicbrainz');
});

test.each([
  ['utf-8', false],
  ['utf-8', true],
  ['utf-16le', true],
  ['utf-16be', false],
  ['windows-1252', false],
])('an .lrc file in %s (marked: %s) comes before plain lyrics', async (encoding, addBOM) => {
  const { items } = await lyricsWith(iconv.encode('[00:01.50]Café’s\r\n', encoding, { addBOM }));
  expect(items.map(({ lines }) => lines)).toEqual([
    [{ startMs: 1500, text: 'Café’s' }],
    [{ startMs: null, text: 'Plain' }],
  ]);
});

test('an .lrc file in another code page, or too large, is reported and the tags still answer', async () => {
  const russian = iconv.encode('[00:01]Привет', 'windows-1251');
  expect(await lyricsWith(russian)).toMatchObject({
    items: [{ origin: 'tags' }],
    problems: [expect.stringMatching(/SONG.lrc.*encoding/)],
  });
  expect((await lyricsWith(russian, '?encoding=windows-1251')).items[0].lines[0].text).toBe('Привет');
  expect((await lyricsWith(Buffer.alloc(2 ** 21, 'a'))).problems).toEqual([
    expect.stringContaining('over 1 MiB'),
  ]);
});

test('tags are written on request', async () => {
  await api.json('PATCH', `/api/tracks/${track.id}`, { json: { title: 'Written' } });
  const write = (json) => api.json('POST', '/api/tags/write', { json });
  const isWritten = () => readFileSync(track.location).includes('Written');
  expect([
    (await write({ dryRun: true })).written,
    (await write({ q: 'other' })).written,
    isWritten(),
  ]).toEqual([1, 0, false]);
  await problemDetail(api.call('POST', '/api/tags/write', { json: { dry_run: true } }), 400);
  expect([(await write({})).written, isWritten()]).toEqual([1, true]);
});

test('the commands do the same, and a refusal makes the exit code 1', async () => {
  const out = join(tempFolder(), 'cover.jpg');
  await lyricsWith('[01:02.50]La');
  await api.json('PATCH', `/api/tracks/${track.id}`, { json: { genre: '17' } });
  const run = (...args) => runLedgerline(args, api.env);
  const [cover, lyrics, write] = await Promise.all([
    run('cover', track.albumId, '--out', out, '--json'),
    run('lyrics', track.id),
    run('tags', 'write', '--json'),
  ]);
  expect(cover.json()).toMatchObject({ path: out, size: readFileSync(out).length, name: 'cover.png' });
  expect(lyrics.stdout).toBe('[01:02.50]La\n');
  expect([write.code, write.json().refused, write.stderr]).toEqual([
    1,
    1,
    expect.stringContaining('read back as "Rock"'),
  ]);
});

test('a read-only source is refused with a hint, which the command prints', async () => {
  await api.json('PATCH', `/api/tracks/${track.id}`, { json: { genre: 'Dub' } });
  await api.json('PATCH', `/api/sources/${api.sourceId}`, { json: { readOnly: true } });
  const hint = expect.stringContaining(`ledgerline source set ${api.sourceId} --writable`);
  expect((await api.json('POST', '/api/tags/write', { json: {} })).files).toMatchObject([
    { refusal: expect.not.stringContaining('--writable'), hint },
  ]);
  expect(await runLedgerline(['tags', 'write'], api.env)).toMatchObject({
    code: 1,
    stdout: hint,
    stderr: hint,
  });
});
