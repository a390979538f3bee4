import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describeWith, rssFeed, startWebHost, tempFolder, waitFor, writeAudio } from '@ledgerline/testing';
import { DESKTOP, PHONE, seriousViolations, startWebApp } from './testing/browser.fixture';

const HTML_TITLE = '<img src=x onerror="document.title=1"><b>Bold</b>';
const FILLERS = 130;

describeWith('chromium', "the library's pages", () => {
  let app, host, desktop, phone, tracks;
  const idOf = (title) => tracks.find((track) => track.title === title).id;
  const button = (page, name) => page.getByRole('button', { name, exact: true });
  const shows = (page, text) => page.locator('main').getByText(text, { exact: true }).first().waitFor();
  const visit = (page, path) => page.evaluate((to) => history.pushState(null, '', to), path);
  const lists = (page, titles) =>
    waitFor(
      async () => String(await page.locator('main .track .line-title').allTextContents()) === String(titles),
      `the tracks ${titles}`,
    );
  const choose = async (page, menu, item) => {
    await button(page, `More for ${menu}`).click();
    await page.getByRole('menuitem', { name: item, exact: true }).click();
  };
  const newPlaylist = (name, titles, more) =>
    app.json('POST', '/api/playlists', { name, trackIds: titles.map(idOf), ...more });

  beforeAll(async () => {
    const loose = join(tempFolder(), 'loose');
    await writeAudio(join(loose, 'top.mp3'), {
      tags: { title: HTML_TITLE, artist: 'A & B <i>', album: '100% Plain' },
    });
    for (let n = 1; n <= FILLERS; n++)
      await writeAudio(join(loose, 'deep', `${n}.mp3`), {
        tags: { title: `Filler ${n}`, artist: 'Zz', album: 'Zz', trackNumber: n },
      });
    [app, host] = await Promise.all([startWebApp({ args: ['--demo', loose] }), startWebHost()]);
    await waitFor(
      async () => (tracks = (await app.json('GET', '/api/tracks?limit=200')).items).length === 18 + FILLERS,
      'the scan',
    );
    await app.json('PUT', '/api/config/network.allowLocal', { value: true });
    host.pages['/feed'] = rssFeed('Weekly', [{ title: 'Pilot', url: `${host.url}/1.mp3` }]);
    desktop = await app.open('/more', { width: DESKTOP, colorScheme: 'light' });
    phone = await app.open('/more', { width: PHONE, colorScheme: 'dark' });
  });
  afterEach(() => expect(app.takeErrors()).toEqual([]));
  afterAll(() => Promise.all([app?.close(), host?.close()]));

  test('the server sends the app for its own addresses only, compressed and cached by name', async () => {
    const page = await fetch(`${app.url}/albums/any`);
    expect(page.headers.get('Cache-Control')).toBe('no-cache');
    const [, script] = /<script [^>]*src="([^"]+)"/.exec(await page.text());
    for (const encoding of ['br', 'gzip', 'identity']) {
      const response = await fetch(app.url + script, { headers: { 'Accept-Encoding': encoding } });
      expect(response.headers.get('Content-Encoding') ?? 'identity').toBe(encoding);
      expect(response.headers.get('Cache-Control')).toContain('immutable');
      expect(await response.text()).toContain('X-Ledgerline-Client');
    }
    for (const path of ['/api/nothing', '/healthz/more', '/assets/gone.js', '/assets/..%2F..%2Fmain.js']) {
      expect([path, (await fetch(app.url + path)).status]).toEqual([path, 404]);
    }
  });

  test('home shows the covers there are, and an album without one is no error', async () => {
    await visit(desktop, '/');
    await shows(desktop, '100% Plain');
    const images = desktop.getByRole('region', { name: 'Recently added' }).locator('img');
    const widths = () => images.evaluateAll((all) => all.map((image) => image.naturalWidth).join());
    await desktop.locator('.tile-row').evaluate((row) => row.scrollTo(row.scrollWidth, 0));
    await waitFor(async () => (await widths()) === '300,300,300,300,300', "the demo's five covers");
  });

  test('search follows the typing, and explains half a query without sending it', async () => {
    await phone.getByRole('link', { name: 'Search' }).tap();
    await phone.getByRole('searchbox').pressSequentially('prelude');
    await lists(phone, ['Prélude en 440 Hz']);
    await phone.getByRole('searchbox').fill('year:soon');
    await phone.getByText(/year takes a number/).waitFor();
    await phone.getByRole('searchbox').fill('harmonic');
    await phone.getByRole('region', { name: 'Albums' }).getByRole('link').tap();
    await lists(phone, ['Overtone', 'Octave Up', 'Standing Wave']);
    await phone.goBack();
    expect(await phone.getByRole('searchbox').inputValue()).toBe('harmonic');
    await phone.getByRole('searchbox').fill('overtnoe');
    await button(phone, 'Overtone').tap();
    await lists(phone, ['Overtone']);
  });

  test('a title that holds HTML shows as text, and a folder lists only its own tracks', async () => {
    await visit(desktop, '/folders');
    await desktop.getByRole('link', { name: /^loose/ }).click();
    await desktop.getByRole('link', { name: /^deep/ }).waitFor();
    await lists(desktop, [HTML_TITLE]);
    await desktop.getByRole('link', { name: 'A & B <i>' }).click();
    await desktop.getByRole('heading', { name: 'A & B <i>' }).waitFor();
    await lists(desktop, [HTML_TITLE]);
    expect(await desktop.locator('main :is(b, i, img[src=x])').count()).toBe(0);
  });

  test('the three panes narrow the tracks, and a long list holds only the rows in view', async () => {
    await visit(desktop, '/tracks');
    await desktop.getByText(`${tracks.length} tracks ·`).waitFor();
    await desktop.locator(`[aria-label="All tracks"] > [aria-setsize="${tracks.length}"]`).first().waitFor();
    await desktop.locator('main').evaluate((main) => main.scrollTo(0, main.scrollHeight));
    await shows(desktop, `Filler ${FILLERS}`);
    expect(await desktop.locator('.track').count()).toBeLessThan(40);
    await desktop.getByRole('link', { name: 'Genres' }).click();
    await shows(desktop, 'Blues');
    await desktop.goBack();
    await shows(desktop, `Filler ${FILLERS}`);

    await desktop.getByRole('button', { name: /^Pop/ }).click();
    await lists(desktop, ['Beep', 'Boop', 'Bleep']);
    // A row lines up with the headings only if its page's styles win over the shared ones.
    const [heading, cell] = await desktop
      .locator('.track-album')
      .evaluateAll((cells) => cells.map(({ clientWidth }) => clientWidth));
    expect(Math.abs(heading - cell)).toBeLessThan(5);
    await button(desktop, 'Sort by Title').click();
    await lists(desktop, ['Beep', 'Bleep', 'Boop']);
    await desktop.getByRole('button', { name: /^Oscillator/ }).click();
    await lists(desktop, ['Bleep']);
    await desktop.getByRole('status', { name: 'Totals' }).getByText('1 track ·').waitFor();
  });

  test('Back restores the panes and a long list whose rows are slow to come', async () => {
    const page = await app.open('/tracks', { prepare: (opened) => opened.clock.install() });
    const pane = page.getByRole('group', { name: 'Artists' }).locator('[data-scrolls]');
    const tops = () =>
      Promise.all([pane, page.locator('main')].map((one) => one.evaluate((to) => to.scrollTop)));
    await pane.getByRole('button').first().waitFor();
    await page.locator(`[aria-setsize="${tracks.length}"]`).first().waitFor();
    await pane.evaluate((values) => values.scrollTo(0, 40));
    await page.locator('main').evaluate((main) => main.scrollTo(0, main.scrollHeight));
    await shows(page, `Filler ${FILLERS}`);
    const before = await tops();
    expect(before[0]).toBe(40);
    await page.getByRole('link', { name: 'Genres' }).click();
    await shows(page, 'Blues');
    // By then the app has let go of what it had fetched.
    await page.clock.fastForward('10:00');

    let answer;
    const answered = new Promise((resolve) => (answer = resolve));
    await page.route(/api\/(tracks|facets)/, (route) => answered.then(() => route.continue()));
    await page.goBack();
    await pane.waitFor();
    await page.clock.fastForward(10_000);
    expect(await tops()).toEqual([0, 0]);
    answer();
    await shows(page, `Filler ${FILLERS}`);
    await waitFor(async () => String(await tops()) === String(before), 'the places to be restored');
    await page.context().close();
  });

  test('Back on a phone returns to the pane that was open', async () => {
    await visit(phone, '/tracks');
    await button(phone, 'Browse by genre, artist and album').tap();
    await phone.getByRole('tab', { name: 'Artists' }).tap();
    await phone.getByRole('link', { name: 'Playlists' }).tap();
    await phone.getByRole('heading', { name: 'Playlists', exact: true }).waitFor();
    await phone.goBack();
    await phone.getByRole('group', { name: 'Artists' }).waitFor();
  });

  test('an edit shows at once on another device, and its toast undoes it', async () => {
    for (const page of [desktop, phone]) await visit(page, '/search?q=year:2008');
    await choose(phone, 'Lorem Ipsum Shuffle', 'Edit tags');
    await phone.getByLabel('Year', { exact: true }).fill('soon');
    await phone.getByText(/Year must be a whole number/).waitFor();
    expect(await button(phone, 'Save').isDisabled()).toBe(true);
    await phone.getByLabel('Year', { exact: true }).fill('2008');
    await phone.getByLabel('Title', { exact: true }).fill('Dolor Shuffle');
    await phone.getByText('1 of 1 track will change').waitFor();
    expect(await seriousViolations(phone, 'dialog')).toEqual([]);
    await button(phone, 'Save').tap();
    await button(phone, 'Undo').focus();
    await shows(desktop, 'Dolor Shuffle');
    await button(phone, 'Undo').tap();
    await shows(desktop, 'Lorem Ipsum Shuffle');
  });

  test('a bulk edit changes only the field that was touched, and the history undoes all of it', async () => {
    const facts = async () =>
      (await app.json('GET', '/api/tracks?q=year:2024')).items.map(({ artist, composer }) => [
        artist,
        composer,
      ]);
    const before = await facts();
    await visit(desktop, '/search?q=year:2024');
    await desktop.getByLabel('Select Beep').click();
    await desktop.getByLabel('Select Bleep').click({ modifiers: ['Shift'] });
    await shows(desktop, '3 selected');
    await button(desktop, 'Edit tags').click();
    await desktop.getByLabel('Composer', { exact: true }).fill('Anon');
    await desktop.getByText('3 of 3 tracks will change').waitFor();
    expect(await facts()).toEqual(before);
    await button(desktop, 'Save').click();
    await desktop.getByText('Edited 3 tracks').waitFor();
    expect(await facts()).toEqual(before.map(([artist]) => [artist, 'Anon']));

    await button(desktop, 'Clear the selection').click();
    await choose(desktop, 'Boop', 'Details and history');
    await desktop.getByRole('tab', { name: 'History' }).click();
    await desktop.getByRole('dialog').getByRole('button', { name: 'Undo' }).click();
    await desktop.getByText('Undone on 3 tracks').waitFor();
    expect(await facts()).toEqual(before);
    expect(await seriousViolations(desktop, 'dialog')).toEqual([]);
    await desktop.keyboard.press('Escape');
  });

  test("an album's page follows it through a renaming and back", async () => {
    await visit(desktop, `/albums/${tracks.find(({ title }) => title === 'Overtone').albumId}`);
    await shows(desktop, 'Second Harmonic');
    const { batch } = await app.json('POST', '/api/bulk-edit', {
      query: 'year:2022',
      fields: { album: 'Third' },
    });
    await desktop.getByRole('heading', { name: 'Third' }).waitFor();
    await app.json('POST', `/api/batches/${batch}/undo`);
    await desktop.getByRole('heading', { name: 'Second Harmonic' }).waitFor();
  });

  test("an artist's page follows a renaming too", async () => {
    await visit(desktop, `/artists/named?name=${encodeURIComponent('Sample/Hold')}`);
    await shows(desktop, 'Lorem Ipsum Shuffle');
    const fields = { artist: 'Hold', albumArtist: 'Hold' };
    const { batch } = await app.json('POST', '/api/bulk-edit', { query: 'year:2008', fields });
    await desktop.getByRole('heading', { name: 'Hold', exact: true }).waitFor();
    await app.json('POST', `/api/batches/${batch}/undo`);
    await desktop.getByRole('heading', { name: 'Sample/Hold' }).waitFor();
  });

  test('stars and ratings are kept on the starred page', async () => {
    await visit(desktop, '/search?q=year:2022');
    await button(desktop, 'Star Overtone').click();
    await desktop.getByRole('slider', { name: 'Rating of Octave Up' }).getByTitle('Rate 4 of 5').click();
    await visit(phone, '/starred');
    await lists(phone, ['Overtone']);
    await phone.getByRole('tab', { name: 'Rated tracks' }).tap();
    await lists(phone, ['Octave Up']);
    expect(await app.json('GET', `/api/tracks/${idOf('Octave Up')}`)).toMatchObject({ rating: 4 });
  });

  test('a playlist is made, reordered by mouse, keys and finger, exported, deleted and imported', async () => {
    await visit(desktop, `/albums/${tracks.find(({ title }) => title === 'Beep').albumId}`);
    await choose(desktop, 'this album', 'Add to playlist');
    await desktop.getByLabel('Find a playlist').fill('Car');
    await desktop.keyboard.press('Enter');
    await desktop.getByText('Added 3 tracks to Car').waitFor();
    for (const page of [desktop, phone]) {
      await page.getByRole('link', { name: 'Playlists' }).click();
      await page.getByRole('link', { name: 'Car', exact: true }).click();
    }

    await button(desktop, 'Move Beep').dragTo(button(desktop, 'Move Bleep'));
    await lists(desktop, ['Boop', 'Bleep', 'Beep']);
    for (const key of ['ArrowUp', 'Enter']) await button(desktop, 'Move Bleep').press(key);
    await lists(phone, ['Bleep', 'Boop', 'Beep']);
    const touch = await phone.context().newCDPSession(phone);
    const { x, y } = await button(phone, 'Move Beep').boundingBox();
    for (const [type, rise] of [['touchStart', 0], ['touchMove', 30], ['touchMove', 56], ['touchEnd']]) {
      await touch.send('Input.dispatchTouchEvent', {
        type,
        touchPoints: rise === undefined ? [] : [{ x: x + 14, y: y + 20 - rise }],
      });
    }
    await lists(desktop, ['Bleep', 'Beep', 'Boop']);
    await choose(desktop, 'Beep', 'Remove from playlist');
    await lists(phone, ['Bleep', 'Boop']);
    await visit(phone, '/more');

    const [file] = await Promise.all([
      desktop.waitForEvent('download'),
      choose(desktop, 'this playlist', 'Export as M3U'),
    ]);
    await choose(desktop, 'this playlist', 'Delete');
    await shows(desktop, 'No playlists yet');
    const [chooser] = await Promise.all([
      desktop.waitForEvent('filechooser'),
      button(desktop, 'Import').click(),
    ]);
    await chooser.setFiles({
      name: 'playlist.m3u',
      mimeType: 'text/plain',
      buffer: readFileSync(await file.path()),
    });
    expect(await desktop.getByRole('dialog').getByLabel('Name').inputValue()).toBe('Car');
    await desktop.getByRole('dialog').getByRole('button', { name: 'Import' }).click();
    await desktop.getByRole('dialog').getByRole('link', { name: 'Car' }).click();
    await lists(desktop, ['Bleep', 'Boop']);
  });

  test('a long playlist is read from any place', async () => {
    const { id } = await newPlaylist('Long', tracks.map(({ title }) => title).reverse());
    await visit(desktop, `/playlists/${id}`);
    await desktop.waitForSelector(`[aria-setsize="${tracks.length}"]`);
    await desktop.locator('main').evaluate((main) => main.scrollTo(0, main.scrollHeight));
    expect(await desktop.locator(`[aria-posinset="${tracks.length}"] .line-title`).textContent()).toBe(
      tracks[0].title,
    );
  });

  test('a smart playlist is counted as its rules are made', async () => {
    await visit(desktop, '/playlists/new-smart');
    const counts = (text) =>
      desktop
        .getByRole('status', { name: 'Matches' })
        .getByText(new RegExp(`^${text} ·`))
        .waitFor();
    await desktop.getByLabel('Name').fill('New waves');
    await desktop.getByLabel('Value').fill('electr');
    await counts('7 tracks');
    await button(desktop, 'Add rule').click();
    await desktop.getByLabel('Field').last().selectOption('Year');
    await desktop.getByLabel('Value').last().fill('2020');
    await counts('3 tracks');
    await desktop.getByLabel('Order by').selectOption('Title');
    await desktop.getByLabel('Limit').fill('2');
    await counts('2 tracks');
    await desktop.getByRole('link', { name: 'Genres' }).click();
    await shows(desktop, 'Blues');
    await desktop.goBack();
    await desktop.reload();
    await counts('2 tracks');
    await button(desktop, 'Save').click();
    await desktop.getByRole('heading', { name: 'New waves' }).waitFor();
    await lists(desktop, ['Octave Up', 'Overtone']);
  });

  test('a shared smart playlist says whose ratings it uses', async () => {
    const { id } = await app.json('POST', '/api/playlists', {
      name: 'Best',
      query: 'rating:4..5',
      shared: true,
    });
    await visit(desktop, `/playlists/${id}`);
    await desktop.getByText('Each member sees it by their own ratings and plays').waitFor();
    const page = await app.open(`/playlists/${id}`, { as: 'listener', width: PHONE });
    await page.getByText('By your own ratings and plays').waitFor();
    await shows(page, 'No track fits the rules yet');
    await page.context().close();
  });

  test('a station is added and a podcast subscribed to', async () => {
    await visit(phone, '/radio');
    await button(phone, 'Add station').tap();
    await phone.getByLabel('Address').fill(`${host.url}/live`);
    await phone.getByLabel('Name').fill('Night Jazz');
    await button(phone, 'Add').tap();
    await shows(phone, 'Night Jazz');
    await button(phone, 'Add station').tap();
    await phone.getByLabel('Address').fill(`${host.url}/live`);
    await phone.getByLabel('Name').fill('Day Jazz');
    await button(phone, 'Add').tap();
    await phone.getByText('That address is already the station “Night Jazz”.').waitFor();
    await button(phone, 'Cancel').tap();
    await visit(phone, '/podcasts');
    await button(phone, 'Subscribe').tap();
    await phone.getByLabel('Address of the feed').fill(`${host.url}/feed`);
    await phone.keyboard.press('Enter');
    await phone.getByRole('heading', { name: 'Weekly' }).waitFor();
    await shows(phone, 'Pilot');
    await visit(phone, '/podcasts');
    await button(phone, 'Subscribe').tap();
    await phone.getByLabel('Address of the feed').fill(`${host.url}/feed`);
    await phone.keyboard.press('Enter');
    await phone.getByText('The household subscribes to this podcast already').waitFor();
    await visit(phone, '/search?q=weekly');
    await phone.getByRole('region', { name: 'Podcasts' }).getByRole('link', { name: 'Weekly' }).waitFor();
    await phone.getByRole('region', { name: 'Episodes' }).getByText('Pilot', { exact: true }).waitFor();
  });

  test('a listener is shown no control that the role cannot use', async () => {
    const { id } = await newPlaylist('Ours', ['Beep'], { shared: true });
    const page = await app.open(`/playlists/${id}`, { as: 'listener' });
    const menuOf = async (name) => {
      await button(page, `More for ${name}`).click();
      const items = await page.getByRole('menuitem').allTextContents();
      await page.keyboard.press('Escape');
      return items.join();
    };
    expect(await menuOf('this playlist')).toBe(
      'Share a link,Download as a zip,Export as M3U,Export as PLS,Export as XSPF',
    );
    expect(await menuOf('Beep')).not.toMatch(/Edit|Remove/);
    expect(await page.getByRole('button', { name: /^Move/ }).count()).toBe(0);
    expect(await page.getByRole('link', { name: 'Dashboard' }).count()).toBe(0);
    await visit(page, '/podcasts');
    expect(await menuOf('podcasts')).toBe('Export OPML');
    expect(await button(page, 'Subscribe').count()).toBe(0);
    await page.context().close();
  });

  test('a page that the server fails says why, and can try again', async () => {
    await phone.route('**/api/genres', (route) =>
      route.fulfill({ status: 503, json: { detail: 'The disk is away.' } }),
    );
    await visit(phone, '/genres');
    await shows(phone, 'The disk is away.');
    await phone.unrouteAll();
    // A live update may have fetched it first.
    await phone.evaluate(() => document.querySelector('[role=alert] button')?.click());
    await shows(phone, 'Blues');
    expect(app.takeErrors().filter((error) => !error.includes('503'))).toEqual([]);
  });

  test('every page fits both widths, and has no serious fault of accessibility', async () => {
    const { albumId } = tracks.find(({ title }) => title === 'Синусоида');
    const { artistId } = await app.json('GET', `/api/albums/${albumId}`);
    const playlist = await newPlaylist('Short', ['Beep']);
    const smart = await app.json('POST', '/api/playlists', {
      name: 'Smart',
      query: 'beep (year:2024 OR plays:0)',
    });
    const podcast = await app.json('POST', '/api/podcasts', { url: `${host.url}/feed` });
    await app.json('POST', '/api/stations', { url: `${host.url}/other`, title: 'Other' });
    await app.json('POST', '/api/plays', { plays: [{ trackId: idOf('Beep') }] });
    const pages = {
      '/': 'Beep',
      '/albums': '100% Plain',
      [`/albums/${albumId}`]: 'Disc 2',
      '/artists': 'A & B <i>',
      [`/artists/${artistId}`]: 'Größere Amplitude',
      '/tracks?genre=Pop': 'Bleep',
      '/genres': 'Classical',
      '/genres?name=Blues': 'Placeholder Blues',
      '/folders': 'loose',
      '/search?q=hold': 'Is This Thing On?',
      '/playlists': 'Short',
      [`/playlists/${playlist.id}`]: 'Beep',
      [`/playlists/${smart.id}/rules`]: 'Demo Sampler',
      '/starred?tab=albums': 'No starred albums yet',
      '/radio': 'Other',
      '/podcasts': 'Latest episodes',
      [`/podcasts/${podcast.id}`]: 'Pilot',
      '/more': 'Folders',
    };
    const check = async (page) => {
      for (const [path, text] of Object.entries(pages)) {
        await visit(page, path);
        await page.locator('main').getByText(text, { exact: true }).first().waitFor({ state: 'attached' });
        const overflow = await page.locator('main').evaluate((main) => main.scrollWidth - main.clientWidth);
        expect([path, overflow, await seriousViolations(page, path === '/' ? 'html' : 'main')]).toEqual([
          path,
          0,
          [],
        ]);
      }
    };
    await Promise.all([desktop, phone].map(check));
  }, 240_000);
});
