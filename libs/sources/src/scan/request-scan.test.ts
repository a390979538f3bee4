import { join } from 'node:path';
import { openQueue } from '@ledgerline/library';
import { startNextScan } from '@ledgerline/store';
import { describeOnBothDatabases, tempFolder, writeAudio } from '@ledgerline/testing';
import { OWNER, TestLibrary } from '../../../library/src/library.fixture';
import { addSource } from '../sources/add-source';
import { getScan, requestScan } from './request-scan';
import { runWaitingScans } from './run-waiting-scans';

describeOnBothDatabases('asking for a scan', (database) => {
  let home: TestLibrary;
  let queue, root, sourceId;
  const ask = async (wish = {}, through = queue) =>
    (await requestScan(home.library, OWNER, through, wish)).jobId;
  const work = (progress = () => undefined) =>
    runWaitingScans(home.library, { signal: new AbortController().signal, progress });
  const status = (jobId) => getScan(home.library, OWNER, jobId);

  beforeEach(async () => {
    [home, root] = [
      await TestLibrary.open({ DATABASE_URL: await database.newUrl() }),
      join(tempFolder(), 'Music'),
    ];
    queue = await openQueue(home.library);
    await writeAudio(join(root, 'first.mp3'));
    sourceId = (await addSource(home.library, OWNER, root)).source.id;
    await work();
    for (const [seed, name] of ['a', 'b', 'c', 'd'].entries())
      await writeAudio(join(root, name, `${name}.mp3`), { seed: seed + 1 });
  });
  afterEach(async () => {
    await queue.close();
    await home.library.close();
  });

  test('a burst becomes one scan of all its paths', async () => {
    const ids = await Promise.all([
      ask({ paths: [join(root, 'a')] }),
      ask({ paths: ['Music/b'] }),
      ask({ sourceId, paths: ['./c/c.mp3'] }),
    ]);
    expect(new Set(ids).size).toBe(1);
    await work();
    expect(await status(ids[0])).toMatchObject({ state: 'done', counts: { added: 3 } });
    expect(await home.titles()).toEqual(['a', 'b', 'c', 'first']);
  });

  test('requests during a scan cause one more', async () => {
    const first = await ask();
    const during = [];
    await work(() => during.push(ask()));
    const [second, ...others] = new Set(await Promise.all(during));
    expect([others, (await status(first)).state, (await status(second)).state]).toEqual([
      [],
      'done',
      'waiting',
    ]);
    await work();
    expect(await status(second)).toMatchObject({ state: 'done', counts: { unchanged: 5 } });
  });

  test('a scan whose worker died is finished, and then the one that waits', async () => {
    await ask({ paths: [join(root, 'a')] });
    await home.library.store.write(startNextScan);
    await ask({ paths: [join(root, 'b')] });
    await work();
    expect(await home.titles()).toEqual(['a', 'b', 'first']);
  });

  test('a request is kept while the queue is out of reach', async () => {
    const jobId = await ask({}, { enqueue: () => Promise.reject(new Error('Redis is down')) });
    await work();
    expect(await status(jobId)).toMatchObject({ state: 'done', counts: { added: 4 } });
  });

  test('paths outside every source are refused', async () => {
    for (const path of [
      tempFolder(),
      join(root, '..'),
      `${root}/../other`,
      `${root}2`,
      'Music/../x',
      'a',
      '',
      `${root}/\0`,
    ]) {
      await expect(ask({ paths: [path] })).rejects.toThrow(/outside every source/);
    }
    await expect(ask({ sourceId, paths: ['../x'] })).rejects.toThrow(/outside every source/);
    await expect(ask({ sourceId: 'nothing' })).rejects.toThrow(/no source/);
  });
});
