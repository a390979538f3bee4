import { subscribe, unsubscribe } from 'node:diagnostics_channel';
import { readdirSync, readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { changeSetting, findTracks } from '@ledgerline/library';
import { scanNow } from '@ledgerline/sources';
import {
  describeWith,
  encodeAudio,
  makeAudio,
  startGoogleStandIn,
  tempFolder,
  waitFor,
} from '@ledgerline/testing';
import { encodeTrack } from '@ledgerline/transfer';
import { OWNER } from '../../../../libs/library/src/library.fixture';
import { problemDetail, startTestApi } from '../api.fixture';

const audio = makeAudio({ seconds: 5 });
const downloads = ({ query }) => query.get('alt') === 'media';

let google;
let api;
let folder;
let sourceId;
beforeAll(async () => {
  google = await startGoogleStandIn();
  api = await startTestApi(google.env);
  folder = google.drive.addFolder('Music');
  sourceId = (await api.json('POST', '/api/sources', { json: { address: `drive:${folder}` } })).id;
});
afterEach(() => google.faults.clear());
afterAll(async () => {
  await api.close();
  await google.close();
});

async function addTrack(content = audio, resourceKey = undefined) {
  const driveId = google.drive.addFile('a.mp3', folder, content, { resourceKey });
  const id = await api.recordTrack({ sourceId, path: 'a.mp3', driveId, resourceKey });
  google.requests.clear();
  const stream = (headers = {}, method = 'GET') =>
    api.call(method, `/api/tracks/${id}/stream`, { as: 'listener', headers });
  return { driveId, stream };
}
const bytesOf = async (response) => Buffer.from(await response.arrayBuffer());

test('gives the whole file, also one behind a resource key', async () => {
  const response = await (await addTrack(audio, 'key')).stream();
  expect([response.status, response.headers.get('Content-Type')]).toEqual([200, 'audio/mpeg']);
  expect((await bytesOf(response)).equals(audio)).toBe(true);
});

test('downloads only the range, and nothing for HEAD or a range outside the file', async () => {
  const { stream } = await addTrack();
  expect((await stream({}, 'HEAD')).headers.get('Content-Length')).toBe(String(audio.length));
  await problemDetail(stream({ Range: `bytes=${audio.length}-` }), 416);
  const response = await stream({ Range: 'bytes=-100' });
  expect(response.status).toBe(206);
  expect(await bytesOf(response)).toEqual(audio.subarray(-100));
  expect([google.requests.count(downloads), google.requests.downloadedBytes]).toEqual([1, 100]);
});

test('a file that was replaced since is sent whole, at its new size', async () => {
  const { driveId, stream } = await addTrack();
  const etag = (await stream({}, 'HEAD')).headers.get('ETag');
  const longer = makeAudio({ seconds: 6 });
  google.drive.replaceContent(driveId, longer);
  const response = await stream({ Range: 'bytes=100-', 'If-Range': etag });
  expect(response.status).toBe(200);
  expect((await bytesOf(response)).equals(longer)).toBe(true);
});

test.each(['trash', 'delete', 'unshare'])('is a clear 404 after a person does: %s', async (action) => {
  const { driveId, stream } = await addTrack();
  google.drive[action](driveId);
  expect(await problemDetail(stream(), 404)).toMatch(/"a.mp3" is deleted/);
});

test.each(['error-503', 'download-quota', 'permission-denied', 'html-200'])(
  '%s at Drive is a 503',
  async (fault) => {
    const { stream } = await addTrack();
    google.faults.inject(fault, { on: downloads, times: Infinity });
    expect(await problemDetail(stream({ Range: 'bytes=0-9' }), 503)).toMatch(/Drive/);
  },
);

test('a download that breaks off breaks the connection', async () => {
  const { stream } = await addTrack();
  google.faults.inject('reset-mid-body', { on: downloads, times: Infinity });
  await expect(stream().then(bytesOf)).rejects.toThrow();
});

test('a client that leaves ends the download', async () => {
  const { stream } = await addTrack();
  let socket;
  const noteDownload = (message) => {
    if (message.request.url.includes('alt=media')) ({ socket } = message);
  };
  subscribe('http.server.request.start', noteDownload);
  google.faults.inject('stall-mid-body', { on: downloads });
  const response = await stream().finally(() => unsubscribe('http.server.request.start', noteDownload));
  expect(socket.destroyed).toBe(false);
  await response.body.cancel();
  // Sooner than the 20 seconds after which a silent download is given up anyway.
  await waitFor(() => socket.destroyed, 'the connection to Drive to close', 15_000);
});

describe('the cache of what was played', () => {
  const long = makeAudio({ seconds: 150 });
  let serial = 0;

  async function scanned(content = long, extension = 'mp3') {
    const own = google.drive.addFolder(`Scanned ${++serial}`);
    const driveId = google.drive.addFile(`song.${extension}`, own, content);
    const scan = () => scanNow(api.library, OWNER, [`drive:${own}`]);
    await scan();
    const { id } = (await findTracks(api.library, OWNER, {}, 100)).items.find(
      (one) => one.driveId === driveId,
    );
    google.requests.clear();
    const stream = (Range, query = '') =>
      api.call('GET', `/api/tracks/${id}/stream?${query}`, { headers: Range ? { Range } : {} });
    const play = async (...args) => bytesOf(await stream(...args));
    return { id, driveId, scan, stream, play };
  }

  test('replaying and seeking make no request, and only the gaps are ever fetched', async () => {
    const { play } = await scanned();
    expect(await play('bytes=1000-1999')).toEqual(long.subarray(1000, 2000));
    google.requests.clear();
    expect(await play('bytes=1500-1599')).toEqual(long.subarray(1500, 1600));
    expect(google.requests.count()).toBe(0);

    expect((await play()).equals(long)).toBe(true);
    expect(google.requests.downloadedBytes).toBe(long.length - 1000);
    google.requests.clear();
    expect((await play()).equals(long)).toBe(true);
    expect((await play('bytes=1000000-')).equals(long.subarray(1_000_000))).toBe(true);
    expect(google.requests.count()).toBe(0);
  });

  test('an outage stops only what is not cached', async () => {
    const [played, begun, unplayed] = [await scanned(audio), await scanned(audio), await scanned(audio)];
    await played.play();
    await begun.play('bytes=0-999');
    google.faults.inject('error-503', { times: Infinity });
    expect(await played.play()).toEqual(audio);
    expect(await problemDetail(begun.stream(), 503)).toMatch(/Drive/);
    expect(await problemDetail(unplayed.stream(), 503)).toMatch(/Drive/);
  });

  test('a changed file is never mixed with its cached part, and replaces it once scanned', async () => {
    const [second, third] = [1, 2].map((seed) => makeAudio({ seconds: 5, seed }));
    const { driveId, scan, stream, play } = await scanned(audio);
    await play('bytes=0-39999');
    google.drive.replaceContent(driveId, second);
    expect(await problemDetail(stream(), 503)).toMatch(/just changed/);
    expect((await play()).equals(second)).toBe(true);
    await scan();
    google.drive.replaceContent(driveId, third);
    await scan();
    expect((await play()).equals(third)).toBe(true);
  });

  test('it keeps within its size, and a file larger than that still plays', async () => {
    await changeSetting(api.library, OWNER, 'drive.cacheMegabytes', '2');
    const { play } = await scanned();
    for (let round = 0; round < 2; round++) expect((await play()).equals(long)).toBe(true);
    const cache = join(api.library.config.cacheFolder, 'drive');
    const files = readdirSync(cache, { recursive: true }).map((name) => statSync(join(cache, name)));
    const used = files.filter((file) => file.isFile()).reduce((sum, { size }) => sum + size, 0);
    expect(used).toBeGreaterThan(0);
    expect(used).toBeLessThanOrEqual(2_000_000);
    await changeSetting(api.library, OWNER, 'drive.cacheMegabytes', '100');
  });

  describeWith('ffmpeg', 'with an encoder', () => {
    test('an MP4 with its index at the end is transcoded, and then needs Drive no more', async () => {
      const path = join(tempFolder(), 'a.m4a');
      await encodeAudio(path, { seconds: 4 });
      const { id, play } = await scanned(readFileSync(path), 'm4a');
      const transcode = await play(undefined, 'format=mp3&bitrate=64');
      expect(transcode.length / 8000).toBeCloseTo(4, 0);
      google.requests.clear();
      expect((await play(undefined, 'format=mp3&bitrate=64')).equals(transcode)).toBe(true);
      expect(google.requests.count()).toBe(0);
      const copy = await encodeTrack(api.library, { trackId: id }, 'copy', join(tempFolder(), 'b.m4a'));
      expect([copy.mediaType, google.requests.count(downloads)]).toEqual(['audio/mp4', 0]);
    });

    test('a download that breaks off is never taken for the whole track', async () => {
      const { play } = await scanned(makeAudio({ format: 'flac', seconds: 10 }), 'flac');
      google.faults.inject('reset-mid-body', { on: downloads });
      const outcome = await play(undefined, 'format=wav').then(String, () => 'broken');
      expect(outcome).toMatch(/^broken$|"status":503/);
      expect(await play(undefined, 'format=wav')).toHaveLength(44 + 160_000);
    });
  });
});

test("an expired sign-in is the server's trouble, not the listener's", async () => {
  const { stream } = await addTrack();
  google.oauth.revokeGrants();
  expect(await problemDetail(stream(), 503)).toMatch(/sign-in has expired.*Sign in again/);
});
