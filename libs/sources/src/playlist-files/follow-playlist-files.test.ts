import { renameSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { openQueue } from '@ledgerline/library';
import { loadPlaylistHeads } from '@ledgerline/store';
import {
  describeOnBothDatabases,
  makeAudio,
  startGoogleStandIn,
  tempFolder,
  writeAudio,
} from '@ledgerline/testing';
import { removeSource } from '@ledgerline/upkeep';
import { OWNER, TestLibrary } from '../../../library/src/library.fixture';
import { eventsAddedBy, importInto, saved, titlesOf } from '../../../upkeep/src/importing/importing.fixture';
import { pollDrive } from '../drive/poll-drive';
import { runWaitingScans } from '../scan/run-waiting-scans';
import { listScanProblems } from '../sources/list-sources';

let home: TestLibrary;
const shared = async () => (await loadPlaylistHeads(home.library.store, 'anyone')).map(({ name }) => name);
const problems = async () => (await listScanProblems(home.library, OWNER)).map(({ message }) => message);
afterEach(() => home.library.close());

describeOnBothDatabases('a playlist file in a local source', (database) => {
  let root: string;
  let file: string;
  const song = (title, seed) => writeAudio(join(root, `Band/${title}.mp3`), { tags: { title }, seed });

  beforeEach(async () => {
    [home, root] = [await TestLibrary.open({ DATABASE_URL: await database.newUrl() }), tempFolder()];
    await song('One', 1);
    file = saved(join(root, 'lists/Car.M3U'), '..\\Band\\Two.mp3\r\n..\\Band\\One.mp3');
    expect(await home.scan([root])).toEqual({ added: 1 });
  });

  test('goes with its source, and comes back with it', async () => {
    await removeSource(home.library, OWNER, (await home.titled('One')).sourceId);
    expect(await shared()).toEqual([]);
    await home.scan([root]);
    expect(await titlesOf(home, 'Car')).toEqual(['One']);
  });

  test('becomes a shared playlist that follows it, and gains tracks that arrive later', async () => {
    expect([await shared(), await titlesOf(home, 'Car')]).toEqual([['Car'], ['One']]);
    expect(await eventsAddedBy(home, () => home.scan().then(() => importInto(home, file)))).toBe(0);
    expect(await problems()).toEqual(['no track matches line 1 (..\\Band\\Two.mp3)']);

    renameSync(join(root, 'Band/One.mp3'), join(root, 'Band/Moved.mp3'));
    await song('Two', 2);
    await home.scan([join(root, 'Band')]);
    expect([await titlesOf(home, 'Car'), await problems()]).toEqual([['Two', 'One'], []]);

    saved(file, '../Band/Two.mp3');
    expect(await home.scan()).toEqual({ unchanged: 2 });
    expect(await titlesOf(home, 'Car')).toEqual(['Two']);
    rmSync(file);
    await home.scan();
    expect(await shared()).toEqual([]);
  });

  test('keeps its playlist while it is damaged, or its disk is away', async () => {
    saved(file, '<playlist><trackList>');
    expect(await home.scan()).toEqual({ unchanged: 1 });
    expect(await problems()).toEqual([expect.stringContaining('cut off')]);
    for (const folder of ['Band', 'lists']) rmSync(join(root, folder), { recursive: true });
    await home.scan();
    expect(await titlesOf(home, 'Car')).toEqual(['One']);
  });
});

test('a playlist file on Drive is fetched only when it changes, and is followed through the changes feed', async () => {
  const google = await startGoogleStandIn({ retryBaseMs: 1 });
  const { drive, requests } = google;
  home = await TestLibrary.open(google.env);
  const queue = await openQueue(home.library);
  const { signal } = new AbortController();
  const poll = async () => {
    await pollDrive(home.library, queue, signal);
    await runWaitingScans(home.library, { signal, progress: () => undefined });
  };
  try {
    const root = drive.addFolder('Music');
    const band = drive.addFolder('Band', root);
    for (const title of ['One', 'Two']) drive.addFile(`${title}.mp3`, band, makeAudio({ tags: { title } }));
    const list = drive.addFile('Car.m3u', drive.addFolder('lists', root), Buffer.from('..\\band\\one.mp3'));
    expect(await home.scan([`drive:${root}`])).toEqual({ added: 2 });
    expect(await titlesOf(home, 'Car')).toEqual(['One']);
    requests.clear();
    expect([await eventsAddedBy(home, () => home.scan()), requests.all('files.download')]).toEqual([0, []]);

    drive.replaceContent(list, Buffer.from('D:\\Music\\Band\\Two.mp3'));
    await poll();
    expect(await titlesOf(home, 'Car')).toEqual(['Two']);
    drive.delete(list);
    await poll();
    expect(await shared()).toEqual([]);
  } finally {
    await queue.close();
    await google.close();
  }
});
