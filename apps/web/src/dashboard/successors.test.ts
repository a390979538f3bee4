import { rm } from 'node:fs/promises';
import { join } from 'node:path';
import { describeWith, tempFolder, waitFor, writeAudio } from '@ledgerline/testing';
import { DESKTOP, PHONE, seriousViolations, startWebApp } from '../testing/browser.fixture';

describeWith('chromium', 'a missing song with two likely successors', () => {
  let app;
  afterAll(() => app?.close());

  test('is a concern, and goes on with the file that a person chooses', async () => {
    const music = tempFolder();
    const tags = { title: 'Tide', artist: 'Ada', album: 'Harbour', trackNumber: 1 };
    for (const [seed, name] of ['Old/01.mp3', 'Rip/01.flac', 'Shop/01.flac'].entries())
      await writeAudio(join(music, name), { seed, tags });
    app = await startWebApp({ args: [music] });
    const tracks = async () => (await app.json('GET', '/api/tracks')).items;
    await waitFor(async () => (await tracks()).length === 3, 'the scan');
    const { id } = (await tracks()).find(({ location }) => location.endsWith('.mp3'));
    await rm(join(music, 'Old/01.mp3'));
    await app.json('POST', '/api/scans', {});

    const overview = await app.open('/admin', { width: DESKTOP });
    await overview.getByText('1 missing song may still be here').waitFor();
    await overview.getByText('Review the songs').click();
    await overview.getByText('Is it the same song?').waitFor();

    const page = await app.open('/admin/upkeep', { width: PHONE });
    const offer = page.getByRole('listitem').filter({ hasText: 'Shop/01.flac' }).last();
    await offer.waitFor();
    expect(await seriousViolations(page)).toEqual([]);
    await offer.getByRole('button', { name: 'Use this file' }).click();
    await page.getByText('Is it the same song?').waitFor({ state: 'detached' });
    expect(await app.json('GET', `/api/tracks/${id}`)).toMatchObject({
      status: 'present',
      location: join(music, 'Shop/01.flac'),
    });
    expect(app.takeErrors()).toEqual([]);
  });
});
