import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { runLedgerline, tempFolder, writeAudio } from '@ledgerline/testing';

test('imports a playlist with a map, says what it left out, and exports it', async () => {
  const [cwd, env] = [tempFolder(), { LEDGERLINE_DATA: tempFolder() }];
  const run = (...args) => runLedgerline(args, env, { cwd });
  await writeAudio(join(cwd, 'music/01.mp3'));
  writeFileSync(join(cwd, 'car.m3u'), 'D:\\Old\\01.mp3\r\nD:\\Old\\gone.mp3\r\n');
  await run('scan', 'music');

  const preview = await run('import', 'car.m3u', '--dry-run', '--name', 'Road', '--json');
  expect(JSON.parse(preview.stdout)).toMatchObject({
    dryRun: true,
    batch: null,
    playlists: [{ name: 'Road' }],
  });
  expect(await run('import', 'car.m3u', '--map', 'D:\\Old=music')).toMatchObject({
    code: 0,
    stdout: expect.stringContaining('car: created, 1 track'),
    stderr: expect.stringContaining('Line 2 is left out: D:\\Old\\gone.mp3'),
  });
  await run('playlist', 'export', 'car', '--out', 'car.xspf');
  expect(readFileSync(join(cwd, 'car.xspf'), 'utf8')).toMatch(/<location>file:\/\/.*\/music\/01\.mp3</);
  expect(await run('import', 'car.m3u', '--map', 'music')).toMatchObject({ code: 2 });
});
