import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { magnatuneSongs, rssFeed, runLedgerline, startWebHost, tempFolder, zipOf } from '@ledgerline/testing';

let host;
beforeAll(async () => void (host = await startWebHost()));
afterAll(() => host.close());

test('stations, podcasts and a catalogue are added by the command, and listed as addresses', async () => {
  const folder = tempFolder();
  const run = (...args) => runLedgerline(args, { LEDGERLINE_DATA: join(folder, 'data') }, { cwd: folder });
  host.pages['/feed'] = rssFeed('Show', [{ title: 'Episode', url: `${host.url}/episode.mp3` }]);
  const songs = magnatuneSongs([{ trackname: 'Song', url: `${host.url}/song.mp3` }]);
  writeFileSync(join(folder, 'songs.zip'), zipOf({ 'song_info.xml': songs }));

  await run('config', 'set', 'network.allowLocal', 'true');
  expect((await run('podcast', 'subscribe', `${host.url}/feed`)).stdout).toMatch(/"Show".*1 episode\./);
  expect((await run('import', 'songs.zip', '--json')).json()).toMatchObject({ added: 1 });
  await run('radio', 'add', `${host.url}/live`, '--title', 'Night');
  const { stdout } = await run('find', '--m3u', '--sort', 'title', '--', '-type:podcast-feed');
  expect(stdout.split('\n').filter((line) => line.startsWith('http'))).toEqual(
    ['episode.mp3', 'live', 'song.mp3'].map((name) => `${host.url}/${name}`),
  );

  delete host.pages['/feed'];
  const failed = await run('podcast', 'refresh', '--json');
  expect([failed.code, failed.json()]).toMatchObject([1, [{ error: expect.stringContaining('HTTP 404') }]]);

  await run('config', 'set', 'network.allowLocal', 'false');
  const advice = /local network.*"ledgerline config set network\.allowLocal true"/;
  expect((await run('podcast', 'refresh')).stderr).toMatch(advice);
  expect((await run('podcast', 'list')).stdout).toMatch(advice);
});
