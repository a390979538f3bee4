import { mkdir, rename, rm, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { makeAudio, startGoogleStandIn, tempFolder, waitFor, writeAudio } from '@ledgerline/testing';
import { Household } from './household.fixture';

let home: Household;
let root: string;
let seed = 0;
const put = (path, title) => writeAudio(path, { tags: { title }, seed: ++seed });

async function serveOneSong(env = {}, settings = {}) {
  [home, root] = [new Household(env), join(tempFolder(), 'music')];
  await Promise.all([put(join(root, 'a.mp3'), 'A'), home.signUp()]);
  for (const [key, value] of Object.entries(settings)) await home.json('config', 'set', key, value);
  await home.serve(root);
  return (await home.titlesBecome('A'))[0];
}
afterEach(() => home.stop());

test('a watched folder is followed, into folders that arrive whole, across an unmount, and by its ignore rules', async () => {
  const { id } = await serveOneSong({}, { 'local.pollSeconds': '3600' });
  const outside = tempFolder();
  await put(join(outside, 'Band/Record/b.flac'), 'B');
  await rename(join(outside, 'Band'), join(root, 'Band'));
  await home.titlesBecome('A', 'B');

  await put(join(root, 'Band/Record/c.mp3'), 'C');
  await rm(join(root, 'Band/Record/b.flac'));
  await rename(join(root, 'a.mp3'), join(root, 'Band/a.mp3'));
  expect((await home.titlesBecome('A', 'C'))[0]).toMatchObject({ id, location: join(root, 'Band/a.mp3') });

  await rename(root, `${root}-away`);
  await mkdir(root);
  await waitFor(
    async () => (await home.call('GET', '/api/sources')).items[0].state === 'offline',
    'the source to be offline',
  );
  expect(await home.tracks()).toHaveLength(2);
  await put(join(`${root}-away`, 'd.mp3'), 'D');
  await rename(`${root}-away`, root);
  await home.titlesBecome('A', 'C', 'D');

  await writeFile(join(root, 'Band/Record/.nomedia'), '');
  await put(join(root, '...e.mp3'), 'E');
  await home.titlesBecome('A', 'D', 'E');
  await home.json('source', 'ignore', root, 'd.*');
  await home.titlesBecome('A', 'E');
  expect(await home.json('source', 'skipped')).toMatchObject([
    { location: join(root, 'Band/Record'), isFolder: true },
    { location: join(root, 'd.mp3'), isFolder: false },
  ]);
});

test('a folder can be polled instead', async () => {
  await serveOneSong({}, { 'local.watch': 'poll', 'local.pollSeconds': '1' });
  await put(join(root, 'b.mp3'), 'B');
  expect(await home.titlesBecome('A', 'B')).toHaveLength(2);
});

test('the webhook scans what nothing else would, and a pushed notification prompts a poll of Drive', async () => {
  const google = await startGoogleStandIn();
  await serveOneSong(google.env, {
    'local.watch': 'off',
    'drive.pollSeconds': '1',
    'server.publicUrl': 'https://music.example',
  });
  await put(join(root, 'b.mp3'), 'B');
  const { jobId } = await home.call('POST', '/api/webhooks/rescan', { paths: [join(root, 'b.mp3')] });
  await waitFor(async () => (await home.call('GET', `/api/scans/${jobId}`)).state === 'done', 'the scan');
  await home.titlesBecome('A', 'B');

  google.drive.channels.route('https://music.example', home.url);
  const folder = google.drive.addFolder('Drive');
  await home.json('source', 'add', `drive:${folder}`);
  await waitFor(() => google.drive.channels.active().length > 0, 'a channel');
  await home.json('config', 'set', 'drive.pollSeconds', '3600');
  google.drive.addFile('c.mp3', folder, makeAudio({ tags: { title: 'C' } }));
  await home.titlesBecome('A', 'B', 'C');
  expect(google.drive.channels.deliveries).toContainEqual(
    expect.objectContaining({ state: 'change', status: 204 }),
  );
  await home.stop();
  await google.close();
});

test('a first scan shows tracks as it goes, and carries on after the server is killed', async () => {
  const google = await startGoogleStandIn();
  const folder = google.drive.addFolder('Drive');
  for (let index = 0; index < 400; index++)
    google.drive.addFile(`${index}.mp3`, folder, makeAudio({ seconds: 0.2 }));
  google.faults.inject('hang', { on: 'files.download', skip: 300, times: Infinity });
  home = new Household(google.env);
  await home.signUp();
  await home.serve(`drive:${folder}`);
  await waitFor(async () => (await home.tracks()).length > 0, 'the first tracks');
  await home.processes[0].kill();

  const kept = new Set((await home.json('find')).map((track) => track.driveId));
  google.faults.clear();
  google.requests.clear();
  await home.serve();
  await waitFor(async () => (await home.call('GET', '/api/sources')).items[0].tracks === 400, 'the rest');
  expect(google.requests.all('files.download').filter((request) => kept.has(request.id))).toEqual([]);
  await home.stop();
  await google.close();
});

test('the demo is a tagged library that plays, served on loopback and only with a token', async () => {
  home = new Household();
  await home.signUp();
  await home.serve('--demo');
  const [track] = await waitFor(async () => (await home.tracks()).length > 5 && home.tracks(), 'the demo');
  expect(track).toMatchObject({ artist: expect.any(String), album: expect.any(String), hasCover: true });
  expect((await (await home.fetch('GET', `/api/tracks/${track.id}/stream`)).arrayBuffer()).byteLength).toBe(
    track.size,
  );
  expect([new URL(home.url).hostname, (await fetch(`${home.url}/api/tracks`)).status]).toEqual([
    '127.0.0.1',
    401,
  ]);
});
