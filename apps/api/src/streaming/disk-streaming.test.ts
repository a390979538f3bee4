import { readdirSync, readlinkSync } from 'node:fs';
import { appendFile, readFile, rm, truncate, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { describeWith, waitFor } from '@ledgerline/testing';
import { parse as parseDisposition } from 'content-disposition';
import { problemDetail, startTestApi } from '../api.fixture';

let api;
let id;
let audio;
beforeAll(async () => {
  api = await startTestApi();
  id = await api.addTrack('a.mp3');
  audio = await readFile(join(api.root, 'a.mp3'));
});
afterAll(() => api.close());

const stream = (trackId, headers = {}, method = 'GET') =>
  api.call(method, `/api/tracks/${trackId}/stream`, { as: 'listener', headers });
const bytesOf = async (response) => Buffer.from(await response.arrayBuffer());

test.each([undefined, 'bytes=-', 'bytes=a-b', 'items=0-1', 'bytes=0-1,5-6'])(
  'Range %s gives the whole file',
  async (Range) => {
    const response = await stream(id, Range ? { Range } : {});
    expect(response.status).toBe(200);
    expect(Object.fromEntries(response.headers)).toMatchObject({
      'content-type': 'audio/mpeg',
      'content-length': String(audio.length),
      'accept-ranges': 'bytes',
    });
    expect((await bytesOf(response)).equals(audio)).toBe(true);
  },
);

test.each([
  ['bytes=0-0', () => [0, 0]],
  ['bytes=10-19', () => [10, 19]],
  ['bytes=100-', (size) => [100, size - 1]],
  ['bytes=-100', (size) => [size - 100, size - 1]],
  ['bytes=-99999999', (size) => [0, size - 1]],
  [`Bytes=5-${'9'.repeat(400)}`, (size) => [5, size - 1]],
])('a range gives its part (%#)', async (Range, ends) => {
  const [start, end] = ends(audio.length);
  const response = await stream(id, { Range });
  expect(response.status).toBe(206);
  expect(response.headers.get('Content-Range')).toBe(`bytes ${start}-${end}/${audio.length}`);
  expect((await bytesOf(response)).equals(audio.subarray(start, end + 1))).toBe(true);
});

test('a range outside the file gives 416 and the size', async () => {
  for (const Range of [`bytes=${audio.length}-`, 'bytes=-0', 'bytes=9-2']) {
    const response = await stream(id, { Range });
    expect(response.headers.get('Content-Range')).toBe(`bytes */${audio.length}`);
    await problemDetail(response, 416);
  }
});

test('HEAD gives the headers alone', async () => {
  const response = await stream(id, {}, 'HEAD');
  expect([response.status, response.headers.get('Content-Length')]).toEqual([200, String(audio.length)]);
  expect(await response.text()).toBe('');
});

test('If-Range and If-None-Match hold until the file changes', async () => {
  const changing = await api.addTrack('changing.mp3');
  const { etag, 'last-modified': modified } = Object.fromEntries(
    (await stream(changing, {}, 'HEAD')).headers,
  );
  const statusWith = async (headers) =>
    (await stream(changing, { Range: 'bytes=0-9', ...headers }, 'HEAD')).status;
  expect(await statusWith({ 'If-Range': etag })).toBe(206);
  expect(await statusWith({ 'If-Range': modified })).toBe(206);
  expect(await statusWith({ 'If-Range': `W/${etag}` })).toBe(200);
  expect(await statusWith({ 'If-None-Match': etag })).toBe(304);
  await appendFile(join(api.root, 'changing.mp3'), 'a new tag');
  expect(await statusWith({ 'If-Range': etag })).toBe(200);
  expect(await statusWith({ 'If-None-Match': etag })).toBe(206);
});

test.each(['Say "hi"; 100%25.mp3', '東京 ♥.flac', 'line\r\nSet-Cookie: a=b.mp3', 'back\\slash.mp3'])(
  'the name %j stays text in the headers',
  async (name) => {
    const response = await stream(await api.addTrack(name), {}, 'HEAD');
    expect(response.headers.has('Set-Cookie')).toBe(false);
    expect(parseDisposition(response.headers.get('Content-Disposition'))).toMatchObject({
      type: 'inline',
      parameters: { filename: name },
    });
  },
);

test('a file that is gone is a clear 404, and an emptied one is empty', async () => {
  const lost = await api.addTrack('lost.mp3');
  await truncate(join(api.root, 'lost.mp3'));
  expect(await (await stream(lost)).text()).toBe('');
  await rm(join(api.root, 'lost.mp3'));
  expect(await problemDetail(stream(lost), 404)).toMatch(/"lost.mp3".*is not there/);
  await problemDetail(stream('nothing'), 404);
});

async function addHugeTrack(name) {
  const huge = await api.addTrack(name);
  await truncate(join(api.root, name), 2 ** 30);
  return huge;
}

test('a file that shrinks while it is sent breaks the connection', async () => {
  const response = await stream(await addHugeTrack('shrinking.mp3'));
  await truncate(join(api.root, 'shrinking.mp3'), 10);
  await expect(response.arrayBuffer()).rejects.toThrow();
});

describeWith('procfs', 'open files', () => {
  const isOpen = (name) =>
    readdirSync('/proc/self/fd').some((descriptor) => {
      try {
        return readlinkSync(`/proc/self/fd/${descriptor}`).endsWith(name);
      } catch {
        return false;
      }
    });

  test('a client that leaves frees the file', async () => {
    const response = await stream(await addHugeTrack('left.mp3'));
    expect(isOpen('left.mp3')).toBe(true);
    await response.body.cancel();
    await waitFor(() => !isOpen('left.mp3'), 'the file to be closed');
  });

  test('a name that is not UTF-8 is opened by its bytes', async () => {
    const raw = Buffer.from('caf\xe9.mp3', 'latin1');
    await writeFile(Buffer.concat([Buffer.from(`${api.root}/`), raw]), audio);
    const legacy = await api.recordTrack({
      sourceId: api.sourceId,
      path: 'café.mp3',
      rawPath: raw.toString('base64'),
    });
    expect((await bytesOf(await stream(legacy))).equals(audio)).toBe(true);
  });
});
