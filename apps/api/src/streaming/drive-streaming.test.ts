import { subscribe, unsubscribe } from 'node:diagnostics_channel';
import { makeAudio, startGoogleStandIn, waitFor } from '@ledgerline/testing';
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

test("an expired sign-in is the server's trouble, not the listener's", async () => {
  const { stream } = await addTrack();
  google.oauth.revokeGrants();
  expect(await problemDetail(stream(), 503)).toMatch(/google login/);
});
