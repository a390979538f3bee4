import { join } from 'node:path';
import { describeWith, runLedgerline, tempFolder, waitFor, writeAudio } from '@ledgerline/testing';
import { DESKTOP, PHONE, seriousViolations, startWebApp, WIDTHS } from '../testing/browser.fixture';

const RUST = { artist: 'The Owls', artistSort: 'Owls, The', album: 'Rust' };
const FOLDERS = {
  'Rust (1993)': ['mp3', { ...RUST, year: 1993 }],
  'Rust (1993) lossless': ['flac', { ...RUST, year: 1993 }],
  'Rust (2000)': ['mp3', { ...RUST, year: 2000, albumVersion: 'Deluxe' }],
  Duets: ['mp3', { artist: 'Pia; The Owls', album: 'Duets' }],
  Suite: [
    'mp3',
    {
      artist: 'Una feat. Vic',
      album: 'Suite',
      releaseType: 'ep',
      composer: 'Eve',
      discSubtitle: 'Night',
      work: 'Suite in D',
      movement: 'Air',
      movementNumber: 2,
    },
  ],
};

describeWith('chromium', 'the pages of albums and artists', () => {
  let app;
  const albums = async () => (await app.json('GET', '/api/albums')).items;
  const edition = async (name) => (await albums()).find((album) => album.edition === name);
  const press = (within, name) => within.getByRole('button', { name, exact: true }).click();
  const choose = async (page, menu, item) => {
    await press(page, `More for this ${menu}`);
    await page.getByRole('menuitem', { name: item }).click();
    return page.getByRole('dialog');
  };
  const heading = (page, name) => page.getByRole('heading', { name, level: 1, exact: true }).waitFor();
  const hasTracks = (page, count) =>
    waitFor(async () => (await page.locator('main .track').count()) === count, `${count} tracks`);
  const json = async (...args) => (await runLedgerline([...args, '--json'], app.env)).json();

  beforeAll(async () => {
    const root = tempFolder();
    let seed = 0;
    for (const [folder, [format, tags]] of Object.entries(FOLDERS)) {
      for (const trackNumber of [1, 2]) {
        const own = { ...tags, trackNumber, title: `${tags.album} song ${trackNumber}` };
        await writeAudio(join(root, folder, `${trackNumber}.${format}`), { seed: ++seed, tags: own });
      }
    }
    app = await startWebApp({ args: [root] });
    await waitFor(async () => (await app.json('GET', '/api/totals')).trackCount === seed, 'the scan');
  });
  afterEach(async () => {
    await app.closePages();
    expect(app.takeErrors()).toEqual([]);
  });
  afterAll(() => app?.close());

  test('a composer leads to an album with its headings, and its guest to their appearances', async () => {
    const page = await app.open('/composers', { as: 'listener' });
    await page.getByRole('link', { name: 'Eve' }).click();
    await page.getByRole('link', { name: 'Suite' }).click();
    await heading(page, 'Suite');
    await hasTracks(page, 2);
    expect(await page.locator('.track-heading').allInnerTexts()).toEqual(['Night', 'Suite in D · Eve']);
    expect(await page.locator('main .track').first().innerText()).toMatch(/II\. Air\s+Una feat\. Vic/);
    expect(await seriousViolations(page)).toEqual([]);
    await page.locator('.hero-facts').getByRole('link', { name: 'Una' }).click();
    await page.getByRole('heading', { name: 'Singles and EPs' }).waitFor();
    await page.locator('main .track').first().getByRole('link', { name: 'Vic' }).click();
    await page.getByRole('heading', { name: 'Appears on' }).waitFor();
    expect(await json('composers')).toMatchObject([{ name: 'Eve', trackCount: 2 }]);
  });

  test('a listener shares an album, which a stranger plays on a phone until the link is revoked', async () => {
    const { id } = (await albums()).find(({ title }) => title === 'Duets');
    const page = await app.open(`/albums/${id}`, { as: 'listener' });
    const dialog = await choose(page, 'album', 'Share a link');
    await dialog.getByLabel('Message').fill('<b>For you</b>');
    await press(dialog, 'Create link');
    const link = await dialog.getByRole('textbox', { name: 'Link' }).inputValue();

    const [sent, notAudio] = [[], { contentType: 'audio/x-unknown', body: 'Nothing that a browser plays' }];
    const visitor = await app.open(link, {
      as: null,
      width: PHONE,
      async prepare(opening) {
        opening.on('request', (request) => sent.push(`${request.url()} ${request.headers().referer}`));
        await opening.route(/\/stream$/, (route) => route.fulfill(notAudio), { times: 1 });
      },
    });
    await heading(visitor, 'Duets');
    await visitor.getByText('<b>For you</b>').waitFor();
    expect(await seriousViolations(visitor)).toEqual([]);
    await visitor.getByRole('button', { name: 'Duets song 1' }).tap();
    await visitor.locator('[aria-current=true]', { hasText: 'Duets song 2' }).waitFor();
    await waitFor(() => visitor.locator('audio').evaluate((audio) => audio.ended), 'the last song');
    expect(sent.join()).toContain('format=mp3');
    expect(sent.join()).not.toContain(link.split('#')[1]);

    await page.goto('/account');
    await press(page.locator('.list-item', { hasText: 'Duets' }), 'Revoke');
    await press(page.getByRole('dialog'), 'Revoke');
    await page.getByText('The link is revoked').waitFor();
    await visitor.reload();
    await visitor.getByText('This link has expired, was withdrawn').waitFor();
    expect(app.takeErrors().filter((error) => !/404.*\/api\/shared/.test(error))).toEqual([]);
  });

  test('a listener goes between editions and rates an artist, but regroups nothing', async () => {
    const page = await app.open(`/albums/${(await edition('1993, MP3')).id}`, {
      as: 'listener',
      width: PHONE,
    });
    const others = page.getByRole('region', { name: 'Other editions and formats' });
    await others.getByText('1993, FLAC').waitFor();
    await others.locator('.tile', { hasText: 'Deluxe, 2000' }).getByRole('link').click();
    await page.locator('.hero-facts').getByText('Deluxe, 2000').waitFor();
    await press(page, 'More for this album');
    await page.getByRole('menuitem', { name: 'Play next' }).waitFor();
    expect(await page.getByRole('menuitem', { name: /Merge|Split/ }).count()).toBe(0);
    await page.keyboard.press('Escape');

    await page.locator('.hero-facts').getByRole('link', { name: 'The Owls' }).click();
    await page.getByRole('slider', { name: 'Rating of The Owls' }).getByTitle('Rate 4 of 5').click();
    const artists = async () => (await app.json('GET', '/api/artists', undefined, 'listener')).items;
    await waitFor(async () => (await artists())[0].rating === 4, 'the rating');
    expect((await artists()).map(({ name }) => name)).toEqual(['The Owls', 'Pia', 'Una', 'Vic']);
  });

  test.each(WIDTHS)('an artist is renamed on a page that stays put, at %i pixels', async (width) => {
    const path = `/artists/${(await edition('1993, MP3')).artistId}`;
    const page = await app.open(path, { as: 'editor', width });
    const dialog = await choose(page, 'artist', 'Rename artist');
    await dialog.getByLabel('Name').fill('pia');
    await dialog.getByText('The two will become one artist').waitFor();
    expect(await seriousViolations(page)).toEqual([]);
    await dialog.getByLabel('Name').fill('Night Owls');
    await press(dialog, 'Rename');
    await heading(page, 'Night Owls');
    expect(new URL(page.url()).pathname).toBe(path);
    expect(await json('find', 'album:duets')).toMatchObject(
      Array(2).fill({ artists: ['Pia', 'Night Owls'] }),
    );
    await press(page, 'Undo');
    await heading(page, 'The Owls');
  });

  test("an artist's page follows them into another artist, and back", async () => {
    const page = await app.open(`/artists/${(await edition('1993, MP3')).artistId}`, { width: DESKTOP });
    const dialog = await choose(page, 'artist', 'Rename artist');
    await dialog.getByLabel('Name').fill('Pia');
    await press(dialog, 'Merge');
    await heading(page, 'Pia');
    await hasTracks(page, 8);
    await press(page, 'Undo');
    await hasTracks(page, 2);
  });

  test.each(WIDTHS)('albums are merged and split, and each is undone, at %i pixels', async (width) => {
    const before = await albums();
    const page = await app.open(`/albums/${(await edition('1993, MP3')).id}`, { as: 'editor', width });
    let dialog = await choose(page, 'album', 'Merge albums');
    await dialog.getByLabel('Deluxe').check();
    expect(await seriousViolations(page)).toEqual([]);
    await press(dialog, 'Merge');
    await hasTracks(page, 4);
    await press(page, 'Undo');
    await hasTracks(page, 2);

    dialog = await choose(page, 'album', 'Split album');
    await dialog.getByLabel('Rust song 2').check();
    await press(dialog, 'Split');
    await hasTracks(page, 1);
    await press(page, 'Undo');
    await hasTracks(page, 2);
    expect(await albums()).toEqual(before);
  });

  test('the command does the same', async () => {
    const [kept, other] = [await edition('1993, MP3'), await edition('1993, FLAC')];
    const batch = expect.any(String);
    expect(await json('album', 'merge', kept.id, other.id)).toEqual({ albumId: kept.id, batch });
    const ids = (await json('find', 'codec:flac')).map(({ id }) => id);
    const { albumId } = await json('album', 'split', ...ids);
    expect(await app.json('GET', `/api/albums/${albumId}`)).toMatchObject({
      codecs: ['flac'],
      trackCount: 2,
    });
    expect(await json('artist', 'rename', 'the owls', 'Owls')).toEqual({ artistId: kept.artistId, batch });
  });
});
