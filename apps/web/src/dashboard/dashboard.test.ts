import { existsSync, mkdirSync, readdirSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describeWith, startGoogleStandIn, tempFolder, waitFor, writeAudio } from '@ledgerline/testing';
import { PHONE, seriousViolations, startWebApp, viewportOf, WIDTHS } from '../testing/browser.fixture';
import { PASSWORD } from '../testing/server.fixture';

const HTML_TITLE = '<img src=x onerror=alert(1)>';

/** Each test goes on from the one before, as a new household does. */
describeWith('chromium', 'a household without a terminal', () => {
  let google, app, page, home;
  const button = (name, on = page) => on.getByRole('button', { name, exact: true });
  const press = (name, on = page) => button(name, on).click();
  const sees = (text, on = page) => on.getByText(text).first().waitFor();
  const dialog = () => page.getByRole('dialog');
  const visit = (name) =>
    page.getByRole('navigation', { name: 'Dashboard' }).getByRole('link', { name }).click();
  const tracks = async () => (await app.json('GET', '/api/tracks?sort=title')).items;

  async function expectSound(on = page) {
    await waitFor(
      async () => (await on.getByRole('status', { name: 'Loading' }).count()) === 0,
      'the page to load',
    );
    for (const width of WIDTHS) {
      await on.setViewportSize(viewportOf(width));
      const overflows = await on.evaluate(() => {
        const parts = [...document.querySelectorAll('main, [role=tablist]')];
        return parts.some(({ scrollWidth, clientWidth }) => scrollWidth > clientWidth);
      });
      expect({ at: on.url(), width, overflows, faults: await seriousViolations(on) }).toMatchObject({
        overflows: false,
        faults: [],
      });
    }
  }

  beforeAll(async () => {
    google = await startGoogleStandIn();
    home = tempFolder();
    for (const [seed, title] of [HTML_TITLE, 'Tide'].entries()) {
      await writeAudio(join(home, `Music/${seed}.mp3`), {
        seed,
        tags: { title, artist: 'Shore', album: 'Sea' },
      });
    }
    writeFileSync(join(home, 'Music/broken.flac'), 'This is no audio.');
    app = await startWebApp({
      firstRun: true,
      args: [],
      env: { HOME: home, XDG_DATA_HOME: tempFolder(), LEDGERLINE_GOOGLE_URL: google.url },
    });
  });
  afterEach(() => expect(app.takeErrors()).toEqual([]));
  afterAll(() => app.close().then(() => google.close()));

  test('the first run makes the admin, and adds a folder, Google and the Sheet', async () => {
    const [link] = await app.command.printed(/\/setup#\S+/);
    page = await app.open('/', { as: null });
    await sees('This library has no admin yet');
    await page.goto(link);
    await page.getByLabel('Your name').fill('admin');
    await page.getByLabel('Password').fill(PASSWORD);
    await expectSound();
    await press('Create account');

    await press('Music');
    await expectSound();
    await press('Add folder');
    await sees('2 tracks found');
    await press('Continue');

    await page.reload();
    await sees('Create a service account');
    await expectSound();
    // An OAuth client, in the box for a service account's key.
    await page.getByLabel('Key file').setInputFiles(google.clientFile);
    await press('Use this key');
    const consent = await page.getByRole('link', { name: 'Open Google’s page' }).getAttribute('href');
    const tab = await page.context().newPage();
    await tab.goto(await google.visitConsentPage(consent));
    await sees('Signed in to Google', tab);
    await tab.close();
    await press('Continue');

    await sees('it has no rows for “Music”');
    // The box is ticked a moment after the click, which `check` does not wait for.
    await page.getByLabel('Give local folders a tab too').click();
    await page.getByRole('checkbox', { name: 'Give local folders a tab too', checked: true }).waitFor();
    await press('Create a new Sheet');
    await sees('The Sheet is linked');
    await press('Share');
    await sees('Owner', dialog());
    await dialog().getByLabel('Addresses of Google accounts').fill('member@example.com');
    await expectSound();
    await press('Share', dialog());
    await sees('The Sheet is shared');
    await page.getByRole('link', { name: 'Finish' }).click();
    await sees('Nothing needs your attention');
    await page.getByRole('img', { name: 'The library grew from 0 to 2 tracks' }).waitFor();
  });

  test('a member joins by an invitation, connects an app, and gets back in after a reset', async () => {
    await visit('People');
    await press('Invite someone');
    await page.getByLabel('Every source').uncheck();
    await dialog().getByLabel('Music').check();
    await expectSound();
    await press('Create link');
    const link = await page.getByLabel('Link', { exact: true }).inputValue();
    await press('Done');

    const member = await app.open(link, { as: null, width: PHONE, colorScheme: 'dark' });
    await member.getByLabel('Your name').fill('member');
    await member.getByLabel('Password').fill(PASSWORD);
    await expectSound(member);
    await press('Join', member);
    await member.getByRole('link', { name: 'member' }).click();
    await press('Connect an app', member);
    await press('Make a password', member);
    const shown = (label) => member.getByRole('dialog').getByLabel(label, { exact: true }).inputValue();
    expect([await shown('Server address'), await shown('User name')]).toEqual([app.url, 'member']);
    expect(await shown('Password')).toMatch(/^\S{12,}$/);
    await press('Done', member);
    await expectSound(member);
    await press('Sign out', member);
    await button('Sign in', member).waitFor();
    await expectSound(member);

    await page.reload();
    await sees('Listener · Music');
    await press('More for member');
    await page.getByRole('menuitem', { name: 'Reset password' }).click();
    await member.goto(await page.getByLabel('Link', { exact: true }).inputValue());
    await press('Done');
    await member.getByLabel('Password').fill('another password');
    await expectSound(member);
    await press('Set password', member);
    await member.getByRole('link', { name: 'member' }).click();
    await press('Sign out', member);
    await member.getByLabel('Name').fill('member');
    await member.getByLabel('Password').fill('another password');
    await press('Sign in', member);
    await member.getByRole('link', { name: 'member' }).waitFor();
    await member.context().close();
    expect((await app.json('GET', '/api/tokens')).items.filter(({ user }) => user === 'member')).toEqual([]);
  });

  test('an admin is disabled, enabled and erased, and their link and their webhook end', async () => {
    await app.json('POST', '/api/users', { name: 'guest', password: 'pw', role: 'admin' });
    const { token } = await app.json('POST', '/api/tokens', { user: 'guest' });
    const make = (path, body) =>
      fetch(app.url + path, {
        method: 'POST',
        headers: { Authorization: `Bearer ${token}` },
        body: JSON.stringify(body),
      });
    await make('/api/invitations', { label: 'A friend' });
    await make('/api/webhooks/secrets', { name: 'ripper' });
    const choose = async (name) => {
      await press('More for guest');
      await page.getByRole('menuitem', { name }).click();
    };
    await page.reload();
    await sees('Made by guest');
    await choose('Disable');
    await press('Disable', dialog());
    await page.getByText('Made by guest').waitFor({ state: 'detached' });
    await choose('Enable');
    await choose('Remove');
    await sees('The webhook “ripper”', dialog());
    await dialog().getByLabel('Also erase').check();
    await press('Remove', dialog());
    await sees('Removed guest');
    for (const path of ['/api/webhooks/secrets', '/api/users/removed'])
      expect((await app.json('GET', path)).items).toEqual([]);
  });

  test('a Sheet conflict stands at the top until it is resolved, and the choice can be undone', async () => {
    const { spreadsheetId } = await app.json('GET', '/api/sheet');
    await app.json('POST', '/api/sheet/sync');
    const tab = google.sheets.get(spreadsheetId).tabs()[1];
    const [track] = await tracks();
    // Typed just before the next sync reads the Sheet, so that none sees one change without the other.
    const stop = google.beforeRequest(async ({ service }) => {
      if (service !== 'sheets') return;
      stop();
      tab.type([tab.rows().findIndex((row) => row[1] === HTML_TITLE) + 1, 4], 'Ocean');
    });
    await app.json('PATCH', `/api/tracks/${track.id}`, { album: 'Lake' });

    await visit('Overview');
    await page.getByRole('link', { name: 'Review conflicts' }).click();
    await sees(HTML_TITLE);
    await expectSound();
    await press('Take this');
    await sees('Resolved 1 conflict');
    expect((await tracks())[0].album).toBe('Ocean');
    await press('Preview the next sync');
    await sees(/Rows updated|Nothing would change/, dialog());
    await press('Cancel');
    await press('Add columns');
    await dialog().getByLabel('Composer', { exact: true }).check();
    await expectSound();
    await press('Add columns', dialog());
    await sees('The columns are added');
    expect(tab.rows()[0].at(-1)).toBe('composer');

    await visit('Activity');
    const item = page.getByRole('listitem').filter({ hasText: 'from “Lake” to “Ocean”' });
    await press('Undo', item);
    await sees('Undone', item);
    expect((await tracks())[0].album).toBe('Lake');
  });

  test('a slip in the Sheet is shown and rejected, an invalid cell is put back, and one row of a paste is undone', async () => {
    const { spreadsheetId } = await app.json('GET', '/api/sheet');
    await app.json('POST', '/api/sheet/sync');
    const tab = google.sheets.get(spreadsheetId).tabs()[1];
    const before = tab.rows();
    tab.set(
      'C2',
      before.slice(1).map((cells) => cells.slice(1, 4)),
    );
    await app.json('POST', '/api/sheet/sync');
    await visit('Overview');
    await page.getByRole('link', { name: 'See before and after' }).click();
    await sees('a row or a column off');
    await expectSound();
    await press('Reject');
    await press('Reject', dialog());
    await sees('The Sheet is put back');
    expect(tab.rows()).toEqual(before);

    tab.set('F2', [
      ['#REF!', '', 'Dub'],
      ['', '', 'Dub'],
    ]);
    await press('Sync now');
    await sees('These cells are not synced');
    await expectSound();
    await press('Put the library’s value back');
    await sees('Put 1 value back');
    expect(tab.value('F2')).toBe('');

    await visit('Activity');
    const item = page.getByRole('listitem').filter({ hasText: 'edited 2 tracks' }).first();
    await press('Details', item);
    await button('Undo this one', item).first().click();
    await waitFor(
      async () => (await tracks()).filter(({ genre }) => genre === 'Dub').length === 1,
      'the undo',
    );
    await expectSound();
  });

  test('a device is planned and synced, in a profile made for it', async () => {
    await visit('Profiles');
    await press('New profile');
    await dialog().getByLabel('Name').fill('small');
    await dialog().getByLabel('Start from').selectOption('opus');
    await sees('How far the bit rate may vary', dialog());
    await dialog().getByLabel('Audio bitrate', { exact: true }).fill('32000');
    await press('Save');
    await sees('household/small');

    await app.json('PUT', '/api/profiles/films/default', {
      profile: 'video/webm:video/x-vp8:audio/x-vorbis',
    });
    mkdirSync(join(home, 'Stick'));
    await visit('Devices');
    await press('Add a device');
    await dialog().getByLabel('Name', { exact: true }).fill('Car');
    await press('Stick');
    await dialog().getByLabel('Format').selectOption('household/small');
    await dialog()
      .getByRole('option', { name: /^phone:/ })
      .waitFor({ state: 'attached' });
    expect(await dialog().getByLabel('Format').textContent()).not.toContain('films');
    await expectSound();
    await press('Add device');
    await press('Plan');
    await sees('Tide.opus', dialog());
    await press('Sync now');
    await sees('2 converted');
    const written = readdirSync(join(home, 'Stick'), { recursive: true }).filter((path) =>
      path.endsWith('.opus'),
    );
    expect(written.sort()).toEqual([expect.stringMatching(/^Shore\/Lake\//), 'Shore/Sea/01 - Tide.opus']);
  });

  test('a wiped device is filled again, and saving its name keeps a playlist that was deleted', async () => {
    rmSync(join(home, 'Stick'), { recursive: true });
    mkdirSync(join(home, 'Stick'));
    await press('Fill it again');
    await press('Fill it again', dialog());
    await waitFor(() => existsSync(join(home, 'Stick/Shore/Sea/01 - Tide.opus')), 'the device to be filled');

    const { id } = await app.json('POST', '/api/playlists', { name: 'Gone' });
    await app.json('PATCH', '/api/devices/Car', { query: null, playlists: [id] });
    await app.json('DELETE', `/api/playlists/${id}`);
    await sees('a deleted playlist · follows admin');
    await press('More for Car');
    await page.getByRole('menuitem', { name: 'Settings' }).click();
    await dialog().getByLabel('A deleted playlist').uncheck();
    expect(await button('Save').isDisabled()).toBe(true);
    await dialog().getByLabel('A deleted playlist').check();
    await dialog().getByLabel('Name', { exact: true }).fill('Van');
    await press('Save');
    await button('More for Van').waitFor();
    expect(await app.json('GET', '/api/devices/Van')).toMatchObject({ query: null, playlists: [{ id }] });
  });

  test('the forms of presets and profiles show what is used, and a setting can be unset', async () => {
    const field = (label) => dialog().getByLabel(label, { exact: true });
    const shows = (label, value) =>
      waitFor(async () => (await field(label).inputValue()) === value, `${label} to be ${value}`);
    await visit('Profiles');
    await page.getByRole('tab', { name: 'Presets' }).click();
    await press('New preset');
    await field('Name').fill('road');
    await field('Mono').selectOption('true');
    await field('Bitrate').fill('96');
    await shows('Target', 'bitrate');
    await field('Mono').selectOption('');
    await press('Save');
    await dialog().waitFor({ state: 'detached' });
    const { items } = await app.json('GET', '/api/presets?element=mp3');
    expect(items.find(({ name }) => name === 'road').settings).toEqual({ bitrate: 96, target: 'bitrate' });

    await page.getByRole('tab', { name: 'Profiles' }).click();
    await press('New profile');
    await field('Audio preset').selectOption('road');
    await shows('Audio bitrate', '96');
    await field('Audio quality').fill('5');
    await shows('Audio target', 'quality');
    await field('Audio preset').selectOption('');
    await shows('Audio bitrate', '128');
    await field('Name').fill('small');
    await field('Target').fill('Household');
    await sees('The target has a profile of this name.');
    await press('Cancel');
  });

  test('an offline source stands at the top, and its button mends it', async () => {
    renameSync(join(home, 'Music'), join(home, 'Away'));
    await visit('Sources');
    await press('Scan');
    await sees('“Music” is offline');
    await visit('Overview');
    await button('Scan again').waitFor();
    await expectSound();
    renameSync(join(home, 'Away'), join(home, 'Music'));
    await press('Scan again');
    await sees('Nothing needs your attention');
  });

  test('an offline source is pointed at the folder that it has moved to', async () => {
    const moveTo = async (folder) => {
      await dialog().getByLabel('New folder').fill(join(home, folder));
      await press('Use this folder', dialog());
    };
    const ids = async () => (await app.json('GET', '/api/tracks')).items.map(({ id }) => id);
    const before = await ids();
    mkdirSync(join(home, 'Empty'));
    renameSync(join(home, 'Music'), join(home, 'Away'));
    await app.json('POST', '/api/scans');
    await page.getByRole('link', { name: 'It has moved' }).click();
    await moveTo('Empty');
    await sees('does not seem to hold the music');
    await button('Use it anyway').waitFor();
    expect(app.takeErrors()).toEqual([expect.stringContaining('409')]);
    await expectSound();
    await moveTo('Away');
    await sees('Moved “Music”');
    const [source] = (await app.json('GET', '/api/sources')).items;
    expect([source.address, await ids()]).toEqual([join(home, 'Away'), before]);

    renameSync(join(home, 'Away'), join(home, 'Music'));
    await app.json('POST', `/api/sources/${source.id}/move`, { path: join(home, 'Music') });
  });

  test('a setting is refused with a reason, and then saved', async () => {
    await visit('Settings');
    const field = page.getByLabel('Backups to keep');
    await field.fill('many');
    await field.press('Enter');
    await sees('This must be a whole number');
    expect(app.takeErrors()).toEqual([expect.stringContaining('400')]);
    await field.fill('3');
    await press('Save');
    await sees('Saved');
    expect((await app.json('GET', '/api/config'))['backup.keep']).toBe(3);
  });

  test('upkeep imports a playlist, trashes and restores a copy, and prunes it', async () => {
    await writeAudio(join(home, 'Music/copy.flac'), { tags: { title: 'Tide', artist: 'Shore' } });
    await app.json('POST', '/api/scans');
    const task = (name) => page.getByRole('tab', { name }).click();
    await visit('Upkeep');
    await task('Import');
    const buffer = Buffer.from(`${join(home, 'Music/1.mp3')}\n`);
    await page.getByLabel('File').setInputFiles({ name: 'Road.m3u', mimeType: 'audio/x-mpegurl', buffer });
    await press('Preview');
    await page.getByText('will be created, with 1 track').waitFor();
    expect((await app.json('GET', '/api/playlists')).items).toEqual([]);
    await press('Import');
    await page.getByRole('heading', { name: 'Imported' }).waitFor();
    expect((await app.json('GET', '/api/playlists')).items).toMatchObject([{ name: 'Road' }]);

    const trashCopy = async () => {
      await task('Duplicates');
      await press('Move to trash', page.getByRole('listitem').filter({ hasText: 'copy.flac' }));
      await sees('No duplicates');
    };
    await trashCopy();
    await task('Trash');
    await press('Restore');
    await sees('The trash is empty');
    await trashCopy();
    await task('Missing');
    await page.getByLabel('Include 1 track in the trash').check();
    await page.getByText('in the trash', { exact: true }).waitFor();
    await press('Prune');
    await press('Prune', dialog());
    await sees('Forgot 1 track');
    expect((await app.json('GET', '/api/tracks?all=true')).items).toHaveLength(2);
  });

  test('upkeep writes a backup, and checks the installation', async () => {
    await page.getByRole('tab', { name: 'Backups' }).click();
    await press('Back up now');
    await page.getByRole('link', { name: 'Download' }).waitFor();
    expect((await app.json('GET', '/api/backups')).items).toHaveLength(1);
    await page.getByRole('tab', { name: 'Health' }).click();
    await press('Run the checks');
    await sees('Not used: jobs are kept in the database.');
  });

  test('every page is sound at both widths, in the dark', async () => {
    await page.emulateMedia({ colorScheme: 'dark' });
    const links = page.getByRole('navigation', { name: 'Dashboard' }).getByRole('link');
    for (const link of await links.all()) {
      await link.click();
      await expectSound();
    }
    await visit('Upkeep');
    for (const name of ['Duplicates', 'Trash', 'Import', 'Backups', 'Health', 'Verify']) {
      await page.getByRole('tab', { name }).click();
      await expectSound();
    }
    await press('Verify the library');
    await sees('The library matches its log');
  });

  test('a source is removed only after a warning, and its files stay', async () => {
    await visit('Sources');
    await press('More for Music');
    await page.getByRole('menuitem', { name: 'Remove' }).click();
    await sees('loses its 2 tracks', dialog());
    await press('Remove', dialog());
    await sees('No sources yet');
    expect(readdirSync(join(home, 'Music'))).toContain('1.mp3');
  });
});
