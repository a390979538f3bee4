import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { runLedgerline, startLedgerline, tempFolder, writeAudio } from '@ledgerline/testing';

test('a library is edited, exported, tidied and destroyed from the command', async () => {
  const [home, music, data] = [tempFolder(), tempFolder(), tempFolder()];
  const env = { HOME: home, XDG_DATA_HOME: home, LEDGERLINE_DATA: data };
  const run = (...args) => runLedgerline(args, env);
  await writeAudio(join(music, 'a.mp3'), { tags: { title: 'Blue Moon' } });
  await run('scan', music);

  const edit = await run('bulk-edit', 'title=blue moon', '--set', 'genre=Jazz', '--json');
  const { id } = edit.json().tracks[0];
  const trashing = await run('trash', 'put', 'nothing', id, '--json');
  expect([trashing.code, trashing.json()]).toMatchObject([
    1,
    { tracks: [{ id }], failed: [{ id: 'nothing' }] },
  ]);
  expect(readdirSync(join(home, 'Trash/files'))).toEqual(['a.mp3']);

  const file = join(home, 'library.csv');
  expect((await run('export', file, '--json')).json()).toEqual({ path: file, format: 'csv', entries: 1 });
  expect(readFileSync(file, 'utf8')).toMatch(/,missing,Blue Moon,.*,Jazz,/);
  expect(await run('export', file)).toMatchObject({ code: 1, stderr: expect.stringContaining('--force') });

  const unconfirmed = { code: 1, stderr: expect.stringContaining('Add --yes') };
  expect(await run('source', 'remove', music)).toMatchObject(unconfirmed);
  const server = startLedgerline(['serve', '--port', '0', '--no-workers'], env);
  await server.url();
  expect(await run('destroy', '--yes')).toMatchObject({ code: 1, stderr: expect.stringContaining('in use') });
  await server.stop();
  expect(await run('destroy')).toMatchObject(unconfirmed);
  expect([(await run('destroy', '--yes')).code, readdirSync(data)]).toEqual([0, []]);
}, 120_000);

test('duplicates are merged from the command, and trashing a rated one warns', async () => {
  const [home, music] = [tempFolder(), tempFolder()];
  const run = (...args) =>
    runLedgerline(args, { HOME: home, XDG_DATA_HOME: home, LEDGERLINE_DATA: join(home, 'data') });
  for (const name of ['a.flac', 'a.mp3'])
    await writeAudio(join(music, name), { tags: { title: 'Tide', artist: 'Shore' } });
  await run('scan', music);
  const [best, worse] = (await run('duplicates', '--json')).json()[0].tracks.map(({ id }) => id);
  await run('rate', worse, '4');

  const merged = (await run('duplicates', 'merge', worse, '--json')).json();
  expect((await run('duplicates', 'merged', '--json')).json()).toMatchObject([{ id: worse, keptId: best }]);
  await run('undo', merged.batch);
  expect((await run('trash', 'put', worse)).stderr).toContain(`ledgerline merge ${best} ${worse}`);
  expect((await run('merge', best, worse, '--json')).json()).toMatchObject({
    track: { id: best, rating: 4 },
    batch: expect.any(String),
  });
});
