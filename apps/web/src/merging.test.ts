import { join } from 'node:path';
import { describeWith, tempFolder, waitFor, writeAudio } from '@ledgerline/testing';
import { DESKTOP, PHONE, seriousViolations, startWebApp } from './testing/browser.fixture';

describeWith('chromium', 'merging copies of songs', () => {
  let app, tracks;
  const press = (on, name) => on.getByRole('button', { name, exact: true }).first().click();
  const files = async () =>
    (await app.json('GET', '/api/tracks')).items.map(({ location }) => location.split('/').at(-1)).sort();
  const leaves = (names) =>
    waitFor(async () => String(await files()) === String(names), `the files ${names}`);
  const ALL = ['1.flac', '1.mp3', '2.flac', '2.mp3'];

  beforeAll(async () => {
    const [music, home] = [tempFolder(), tempFolder()];
    for (const name of ALL) {
      const trackNumber = Number(name[0]);
      const tags = { title: `Song ${trackNumber}`, artist: 'Shore', album: 'Sea', trackNumber };
      await writeAudio(join(music, name.slice(2), name), { seed: trackNumber, tags });
    }
    app = await startWebApp({ args: [music], env: { HOME: home, XDG_DATA_HOME: home } });
    await leaves(ALL);
    tracks = (await app.json('GET', '/api/tracks')).items;
  });
  afterEach(() => expect(app.takeErrors()).toEqual([]));
  afterAll(() => app?.close());

  test('selected tracks are merged into the chosen one, and that is undone', async () => {
    const page = await app.open('/tracks?q=title%3A%22Song+1%22', { width: DESKTOP });
    for (const at of [0, 1]) await page.locator('main .track').nth(at).getByRole('checkbox').check();
    await press(page, 'Merge');
    const dialog = page.getByRole('dialog');
    await dialog.getByRole('radio', { name: /MP3/ }).check();
    expect(await seriousViolations(page)).toEqual([]);
    await press(dialog, 'Merge');
    await leaves(['1.mp3', '2.flac', '2.mp3']);
    await page.getByRole('toolbar', { name: 'Selected tracks' }).waitFor({ state: 'detached' });
    await press(page, 'Undo');
    await leaves(ALL);
  });

  test('on a phone, a listed copy is merged as it is trashed, and then the whole album', async () => {
    const { id } = tracks.find(({ location }) => location.endsWith('1.mp3'));
    const playlist = await app.json('POST', '/api/playlists', { name: 'Mine', trackIds: [id] }, 'listener');
    const page = await app.open('/admin/upkeep?task=duplicates', { width: PHONE });
    const copy = page.getByRole('listitem').filter({ hasText: 'In a playlist' });
    await press(copy, 'Move to trash');
    await press(page.getByRole('dialog'), 'Move to trash');
    await page.getByText('1 song in more than one copy').waitFor();
    expect(await app.json('GET', `/api/playlists/${playlist.id}`, undefined, 'listener')).toMatchObject({
      trackCount: 1,
    });

    await press(page, 'Merge the whole album');
    await page.getByRole('dialog').getByText('Keeps').waitFor();
    await press(page, 'Keep these and merge');
    await page.getByRole('region', { name: 'Merged copies' }).getByText('2.mp3').waitFor();
    expect([await files(), await seriousViolations(page)]).toEqual([['1.flac', '2.flac'], []]);
  });
});
