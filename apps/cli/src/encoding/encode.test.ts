import { statSync } from 'node:fs';
import { join } from 'node:path';
import { readDiskFacts } from '@ledgerline/media';
import { describeWith, encodeAudio, runLedgerline, tempFolder } from '@ledgerline/testing';

describeWith('ffmpeg', 'the encode command', () => {
  test('writes a file with the settings given, and keeps it from a second run', async () => {
    const cwd = tempFolder();
    await encodeAudio(join(cwd, 'a.flac'), { tags: { title: 'Song' } });
    const args = ['encode', 'a.flac', '--profile', 'mp3', '--out', 'b.mp3', '--json'];
    const run = (...more) =>
      runLedgerline([...args, ...more], { LEDGERLINE_DATA: join(cwd, 'data') }, { cwd });
    const path = join(cwd, 'b.mp3');
    const file = (await run('--set', 'audio::bitrate=64', '--set', 'audio::cbr=true')).json();
    expect(file).toMatchObject({ path, size: statSync(path).size, mediaType: 'audio/mpeg' });
    expect(await run()).toMatchObject({ code: 1, stderr: expect.stringContaining('--overwrite') });
    expect(await readDiskFacts(path)).toMatchObject({ tags: { title: 'Song' }, audio: { bitrate: 64_000 } });
  });
});

test('a profile that cannot be used is shown with what to type', async () => {
  const { stdout } = await runLedgerline(['profile', 'show', 'vp8enc'], { LEDGERLINE_DATA: tempFolder() });
  expect(stdout).toMatch(/Problem.*for audio.*"ledgerline profile list"/);
});
