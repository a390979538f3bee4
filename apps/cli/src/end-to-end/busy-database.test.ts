import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { describeOnBothDatabases, startLedgerline, tempFolder, writeAudio } from '@ledgerline/testing';
import { Household } from './household.fixture';

const FILES = 2000;
const big = tempFolder();

beforeAll(async () => {
  for (let seed = 1; seed <= FILES; seed++)
    await writeAudio(join(big, `${seed % 100}`, `${seed}.mp3`), { seed, seconds: 0.2 });
});

describeOnBothDatabases('while another process imports 2,000 files', (database) => {
  test('every request is answered, and every edit and rating is stored', async () => {
    const [home, small] = [new Household({ DATABASE_URL: await database.newUrl() }), tempFolder()];
    await writeAudio(join(small, 'song.mp3'), { tags: { title: 'Song' } });
    await Promise.all([home.json('scan', small), home.signUp()]);
    await home.serve('--no-workers');
    const [{ id }] = await home.tracks();

    const scan = startLedgerline(['scan', big, '--json'], home.env);
    const rounds = [];
    while (scan.running) {
      const requests = [
        home.fetch('PATCH', `/api/tracks/${id}`, { comment: `edit ${rounds.length}` }),
        home.fetch('PUT', `/api/tracks/${id}/rating`, { rating: (1 + (rounds.length % 500)) / 100 }),
        home.fetch('GET', '/api/tracks?limit=20'),
        home.fetch('GET', `/api/tracks/${id}/stream`),
      ];
      rounds.push(
        Promise.all(
          requests.map(async (request) => (await (await request).arrayBuffer()) && (await request).status),
        ),
      );
      await sleep(100);
    }

    expect(new Set((await Promise.all(rounds)).flat())).toEqual(new Set([200]));
    expect(JSON.parse(scan.stdout)).toMatchObject({ added: FILES, failed: 0 });
    const history = await home.json('history', id);
    expect(history.filter((entry) => entry.type === 'MetadataEdited')).toHaveLength(rounds.length);
    expect(history.filter((entry) => entry.type === 'RatingChanged')).toHaveLength(rounds.length);
    expect(await home.stop()).toEqual([0]);
  });
});
