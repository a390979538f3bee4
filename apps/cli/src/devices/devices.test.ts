import { execFileSync } from 'node:child_process';
import { existsSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import {
  describeWith,
  folderStamp,
  GatedFfmpeg,
  runLedgerline,
  startLedgerline,
  tempFolder,
  visibleFiles,
  waitFor,
  writeAudio,
} from '@ledgerline/testing';

describeWith('ffmpeg', 'the device command', () => {
  test('a sync that is killed leaves no broken file; the next finishes, and the one after writes nothing', async () => {
    const [music, stick, ffmpeg] = [tempFolder(), tempFolder(), new GatedFfmpeg()];
    const env = { LEDGERLINE_DATA: tempFolder(), LEDGERLINE_FFMPEG: ffmpeg.path };
    const run = async (...args) => (await runLedgerline([...args, '--json'], env, { cwd: stick })).json();
    for (const [seed, title] of ['Early', 'Late'].entries())
      await writeAudio(join(music, `${title}.flac`), { seed, tags: { title } });
    await run('scan', music);
    expect(
      await run('device', 'add', 'car', '.', '--profile', 'mp3', '--filesystem', 'fat', '--pattern', '%tt'),
    ).toMatchObject({
      id: expect.any(String),
      name: 'car',
    });

    ffmpeg.hold('Late.flac');
    const killed = startLedgerline(['device', 'sync', 'car'], env);
    await waitFor(
      () => ffmpeg.starts('Late.flac') && existsSync(join(stick, 'Early.mp3')),
      'half of the batch',
    );
    await killed.kill();
    ffmpeg.release();
    expect(visibleFiles(stick)).toEqual(['Early.mp3']);

    const rest = { copied: 0, transcoded: 1, retagged: 0, skipped: 1, removed: 0, failed: 0 };
    expect(await run('device', 'sync', 'car', '--dry-run')).toMatchObject(rest);
    expect(await run('device', 'sync', 'car')).toMatchObject(rest);
    expect(readdirSync(join(stick, '.ledgerline'))).toHaveLength(1);
    for (const file of ['Early.mp3', 'Late.mp3']) {
      const samples = execFileSync('ffmpeg', [
        '-v',
        'error',
        '-xerror',
        '-i',
        join(stick, file),
        '-f',
        'u8',
        '-',
      ]);
      expect(samples).toHaveLength(8000);
    }

    const [stamp, starts] = [folderStamp(stick), ffmpeg.starts()];
    expect(await run('device', 'sync', 'car')).toMatchObject({ ...rest, transcoded: 0, skipped: 2 });
    expect([folderStamp(stick), ffmpeg.starts()]).toEqual([stamp, starts]);
  });
});

test('only an admin may have a folder described as a device', async () => {
  const env = { LEDGERLINE_DATA: tempFolder() };
  await runLedgerline(['user', 'add', 'ann', '--role', 'editor', '--password-stdin'], env, {
    input: 'a password',
  });
  const { code, stderr } = await runLedgerline(['--user', 'ann', 'device', 'describe', tempFolder()], env);
  expect([code, stderr]).toEqual([1, expect.stringContaining('needs the admin role')]);
});
