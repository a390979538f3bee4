import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describeWith, rssFeed, runFfmpeg, startWebHost, tempFolder, waitFor } from '@ledgerline/testing';
import { PHONE, seriousViolations, startWebApp, viewportOf } from '../testing/browser.fixture';
import { crestsOf, takeOutput, tapOutput } from './output-tap.fixture';

const HERTZ = 330;
const TONE = `aevalsrc=0.5*sin(2*PI*${HERTZ}*t+1):c=stereo`;
const CODECS = {
  flac: ['-sample_fmt', 's16'],
  opus: ['-c:a', 'libopus'],
  mp3: ['-c:a', 'libmp3lame', '-q:a', '2'],
};
/** In seconds. No cut falls on the edge of a frame. */
const CUTS = [0, 1.5137, 2.3011, 3.2];
const LONG_SECONDS = 240;

const tags = (album, title, ...more) =>
  [`album=${album}`, `title=${title}`, 'artist=Tone', ...more].flatMap((tag) => ['-metadata', tag]);

/** One tone, cut into three tracks in each codec. */
function cutTone(folder) {
  const outputs = Object.entries(CODECS).flatMap(([codec, args]) =>
    CUTS.slice(1).flatMap((end, index) => [
      ...[
        '-af',
        `atrim=${CUTS[index]}:${end},asetpts=N/SR/TB`,
        '-map',
        codec === 'opus' ? '1' : '0',
        ...args,
      ],
      ...tags(codec, `${codec} ${index + 1}`, `track=${index + 1}`, 'REPLAYGAIN_TRACK_GAIN=-6.02 dB'),
      join(folder, `${index}.${codec}`),
    ]),
  );
  const inputs = [44_100, 48_000].flatMap((rate) => ['-f', 'lavfi', '-i', `${TONE}:s=${rate}:d=4`]);
  return runFfmpeg([...inputs, ...outputs]);
}

function makeLongTracks(folder) {
  const outputs = ['Ash', 'Birch', 'Cedar', 'Dune'].flatMap((title, index) => [
    ...['-t', String(index === 0 ? LONG_SECONDS : 90), ...tags('Long', title, `track=${index + 1}`)],
    ...['-sample_fmt', 's16', join(folder, `${title}.flac`)],
  ]);
  // No browser plays WavPack, so it is transcoded.
  outputs.push('-t', '90', ...tags('Packed', 'Elm'), join(folder, 'Elm.wv'));
  writeFileSync(join(folder, 'Birch.lrc'), '[00:00.00]First line\n[01:00.00]<b>Second</b> line\n');
  return runFfmpeg(['-f', 'lavfi', '-i', `sine=f=${HERTZ}:r=8000,volume=4`, ...outputs]);
}

/** The same tone as one file with a sheet, and a book of two files with chapters. */
function makeLongFiles(folder) {
  const indexes = ['00:00:00', '00:01:38', '00:02:22'].map(
    (time, index) => `TRACK 0${index + 1} AUDIO\nTITLE "image ${index + 1}"\nINDEX 01 ${time}`,
  );
  writeFileSync(join(folder, 'image.cue'), ['FILE "image.wav" WAVE', ...indexes].join('\n'));
  const chapters = ['CHAPTER001=00:00:00', 'CHAPTER002=00:01:00.000', 'CHAPTER002NAME=<b>The</b> storm'];
  return runFfmpeg([
    ...['-f', 'lavfi', '-i', `${TONE}:s=44100:d=${CUTS.at(-1)}`, '-f', 'lavfi', '-i', 'sine=r=8000:d=120'],
    ...['-map', '0', '-sample_fmt', 's16', join(folder, 'image.flac')],
    ...[1, 2].flatMap((number) => [
      ...[
        '-map',
        '1',
        ...tags('Tale', `Volume ${number}`, `track=${number}`, 'genre=Audiobook', ...chapters),
      ],
      join(folder, `book ${number}.flac`),
    ]),
  ]);
}

describeWith(['chromium', 'ffmpeg'], 'the player', () => {
  let app;
  let tracks;
  const folder = tempFolder();

  beforeAll(async () => {
    mkdirSync(join(folder, 'long'));
    await Promise.all([cutTone(folder), makeLongTracks(join(folder, 'long')), makeLongFiles(folder)]);
    app = await startWebApp({ args: [folder] });
    await waitFor(
      async () => (tracks = (await app.json('GET', '/api/tracks')).items).length === 19,
      'the scan',
    );
  });
  afterEach(() => app.closePages());
  afterAll(() => app.close());

  const named = (title) => tracks.find((track) => track.title === title);
  const button = (on, name) => on.getByRole('button', { name, exact: true });
  const showsPlaying = (page, title) =>
    waitFor(async () => (await page.title()).startsWith(title), `${title} to play`);
  const savedQueue = async () => (await app.json('GET', '/api/player')).queue;
  const secondsOf = async (page) => (await page.getByLabel('Position').first().inputValue()) / 1000;

  /** Plays a queue that another app left on the server. */
  async function resume(trackIds, { positionMs = 0, preferences = {}, heldUntil = 0 } = {}) {
    await app.json('PUT', '/api/player', { trackIds, currentIndex: 0, positionMs, changedBy: 'Test' });
    const prepare = async (page) => {
      await tapOutput(page);
      await page.addInitScript(`localStorage['ledgerline.player'] = '${JSON.stringify(preferences)}'`);
    };
    const page = await app.open('/more', { prepare });
    await page.evaluate(`heldUntil = ${heldUntil}; isTapped`);
    await button(page.getByRole('region', { name: 'Player' }), 'Play').click();
    return page;
  }

  /**
   * Plays tracks once they are all in hand, so that no fetch can be late. If the element then runs without a break
   * for just as long as the tone that is heard, there is no room for a gap, however busy the machine.
   */
  async function outputOf(titles, seconds, options) {
    const trackIds = titles.map((title) => named(title).id);
    const page = await resume(trackIds, { ...options, heldUntil: seconds - 0.1 });
    await page.getByText('Nothing is playing').waitFor();
    const crests = crestsOf(await takeOutput(page));
    const unbrokenMs = 1000 * (await page.evaluate('stoppedAt[0]'));
    await page.close();
    return { crests, unbrokenMs, toneMs: (1000 * (crests.length - 1)) / (2 * HERTZ) };
  }

  test.each([...Object.keys(CODECS), 'image'])('plays a tone cut into %s tracks as one', async (codec) => {
    const titles = [1, 2, 3].map((number) => `${codec} ${number}`);
    const { crests, unbrokenMs, toneMs } = await outputOf(titles, CUTS.at(-1));
    expect(Math.abs(unbrokenMs - 1000 * CUTS.at(-1))).toBeLessThan(2);
    // Nothing is lost or doubled at a join either, and no burst is heard there.
    expect(Math.abs(toneMs - 1000 * CUTS.at(-1))).toBeLessThan(2);
    expect(Math.max(...crests)).toBeLessThan(0.7);
    expect(app.takeErrors()).toEqual([]);
    await waitFor(
      async () => (await app.json('GET', `/api/tracks/${named(`${codec} 3`).id}`)).playCount > 0,
      'a play',
    );
  });

  test('joins the next track after starting deep in a long one, and applies ReplayGain to each', async () => {
    const options = { positionMs: (LONG_SECONDS - 1.5) * 1000, preferences: { replayGain: 'track' } };
    const seconds = 1.5 + CUTS[1];
    const { crests, unbrokenMs, toneMs } = await outputOf(['Ash', 'flac 1'], seconds, options);
    expect(Math.abs(unbrokenMs - 1000 * seconds)).toBeLessThan(2);
    expect(Math.abs(toneMs - unbrokenMs)).toBeLessThan(5);
    expect(Math.max(...crests.slice(50, 100))).toBeCloseTo(0.5, 1);
    expect(Math.max(...crests.slice(-50))).toBeCloseTo(0.25, 1);
  });

  test('crossfades from one album into another', async () => {
    const page = await resume([named('Birch').id, named('Dune').id], {
      positionMs: 80_000,
      preferences: { crossfadeSeconds: 12 },
    });
    await showsPlaying(page, 'Dune');
    await page.waitForFunction(
      'sounding().length === 2 && sounding().every(({ volume }) => volume > 0 && volume < 1)',
    );
    await page.keyboard.press('k');
    await page.waitForFunction('sounding().length === 0');
  });

  test('plays from an album, takes a queue, and goes on from there on a phone', async () => {
    await app.json('PUT', '/api/player', { trackIds: [], changedBy: 'Test' });
    const page = await app.open(`/albums/${named('Ash').albumId}`);
    await button(page.getByRole('main'), 'Play').first().click();
    await showsPlaying(page, 'Ash');
    await waitFor(async () => (await secondsOf(page)) > 0, 'the time to pass');
    for (const title of ['Dune', 'Cedar', 'Birch']) {
      await page.getByRole('main').getByText(title, { exact: true }).click({ button: 'right' });
      await page.getByRole('menuitem', { name: 'Add to queue' }).click();
    }
    await button(page, 'Queue').click();
    await button(page, 'Remove Cedar from the queue').click();
    for (const key of ['ArrowUp', 'Enter']) await button(page, 'Move Birch').press(key);
    const queued = page.getByRole('list', { name: 'Next in the queue' }).locator('.player-title');
    expect(await queued.allTextContents()).toEqual(['Birch', 'Dune']);
    for (const [title, onto] of [
      ['Birch', 'Dune'],
      ['Dune', 'Birch'],
    ]) {
      await button(page, `Move ${title}`).dragTo(button(page, `Move ${onto}`));
      expect(await queued.allTextContents()).toEqual([onto, title]);
    }
    expect(await seriousViolations(page)).toEqual([]);

    await page.keyboard.press('n');
    await showsPlaying(page, 'Birch');
    await page.keyboard.press('k');
    await page.getByLabel('Position').fill('70000');
    await waitFor(async () => (await savedQueue()).positionMs === 70_000, 'the position to be saved');
    expect(await page.evaluate('navigator.mediaSession.metadata.title')).toBe('Birch');
    await page.close();

    const phone = await app.open('/more', { width: PHONE, colorScheme: 'dark' });
    await phone.getByRole('button', { name: 'Now playing: Birch' }).click();
    const view = phone.getByRole('dialog', { name: 'Now playing' });
    expect(await view.boundingBox()).toMatchObject(viewportOf(PHONE));
    await view.getByRole('tab', { name: 'Lyrics' }).click();
    expect(await view.locator('[aria-current]').textContent()).toBe('<b>Second</b> line');
    expect(await seriousViolations(phone)).toEqual([]);
    await button(view, 'Play').click();
    await waitFor(async () => (await view.getByLabel('Position').inputValue()) > 70_000, 'it to go on');
    await button(view, 'Next').click();
    await showsPlaying(phone, 'Dune');
    expect(app.takeErrors()).toEqual([]);
  });

  test('waits for a server that is down behind its proxy, and skips nothing', async () => {
    let requests = 0;
    const prepare = (page) =>
      page.route('**/stream', (route) =>
        ++requests <= 2 ? route.fulfill({ status: 502, body: 'Bad Gateway' }) : route.continue(),
      );
    const trackIds = [named('Ash').id, named('Dune').id];
    await app.json('PUT', '/api/player', { trackIds, currentIndex: 0, changedBy: 'Test' });
    const page = await app.open('/more', { prepare });
    await button(page.getByRole('region', { name: 'Player' }), 'Play').click();
    await waitFor(async () => (await secondsOf(page)) > 0, 'the time to pass');
    expect(await page.title()).toMatch(/^Ash/);
    expect(app.takeErrors()).toEqual(Array(2).fill(expect.stringContaining('502')));
  });

  test('resumes a book, at its own speed and by its chapters, and shuffles everything without it', async () => {
    const { id } = named('Volume 2');
    await app.json('PUT', '/api/player', { trackIds: [], changedBy: 'Test' });
    await app.json('PUT', `/api/tracks/${id}/position`, { positionMs: 20_000 });
    const page = await app.open('/', { prepare: tapOutput });
    await button(page, 'Play Tale').first().click();
    await showsPlaying(page, 'Volume 2');
    await waitFor(async () => (await secondsOf(page)) > 20, 'the book to go on');
    await button(page, 'Speed: 1×').click();
    await page.getByRole('menuitem', { name: '1.5×' }).click();
    await page.waitForFunction('sounding().some(({ playbackRate }) => playbackRate === 1.5)');
    await button(page, 'Chapters').click();
    await page.getByRole('button', { name: '<b>The</b> storm' }).click();
    const kept = async () => (await app.json('GET', `/api/tracks/${id}/listening`)).positionMs;
    await waitFor(async () => (await kept()) >= 60_000, 'the place in the book to be saved');
    expect(await seriousViolations(page)).toEqual([]);
    await button(page, 'Close').click();

    await button(page, 'Shuffle everything').click();
    await page.waitForFunction('sounding().some(({ playbackRate }) => playbackRate === 1)');
    await waitFor(async () => (await savedQueue()).player.order === 'shuffle', 'the shuffle to be saved');
    const { trackIds } = await savedQueue();
    expect([trackIds.length, trackIds.includes(id)]).toEqual([tracks.length - 2, false]);
    await page.close();
  });

  test('keeps the newest place through a pause made offline, Stop, and Play on a page left open', async () => {
    const leftOpen = await resume([named('Ash').id, named('Dune').id], { positionMs: 20_000 });
    await waitFor(async () => (await secondsOf(leftOpen)) > 20, 'the time to pass');
    await leftOpen.route('**/api/player{,/position}', (route) => route.abort());
    await leftOpen.keyboard.press('x');
    await leftOpen.getByLabel('Position').fill('50000');
    await leftOpen.waitForFunction(`Object.values(localStorage).join().includes('"positionMs":50000')`);
    await leftOpen.unrouteAll();
    await leftOpen.reload();
    await waitFor(async () => (await savedQueue()).positionMs === 50_000, 'the place to be sent again');
    await waitFor(async () => (await secondsOf(leftOpen)) === 50, 'the place to be taken up');

    await app.json('PUT', '/api/player', {
      trackIds: [named('Dune').id],
      currentIndex: 0,
      positionMs: 40_000,
      changedBy: 'Phone',
    });
    await button(leftOpen.getByRole('region', { name: 'Player' }), 'Play').click();
    await showsPlaying(leftOpen, 'Dune');
    expect(await secondsOf(leftOpen)).toBeGreaterThanOrEqual(40);
    expect(app.takeErrors().filter((error) => !error.includes('ERR_FAILED'))).toEqual([]);
  });

  test('on a phone, Back closes Now playing, a menu rates, and a double tap sends once', async () => {
    await app.json('PUT', '/api/player', { trackIds: [named('Ash').id], currentIndex: 0, changedBy: 'Test' });
    const phone = await app.open(`/albums/${named('Ash').albumId}`, { width: PHONE });
    await phone.getByRole('button', { name: 'Now playing: Ash' }).click();
    await phone.getByRole('dialog', { name: 'Now playing' }).waitFor();
    await phone.goBack();
    await phone.getByRole('dialog', { name: 'Now playing' }).waitFor({ state: 'hidden' });

    const sent = [];
    phone.on('request', (request) => request.url().endsWith('/rating') && sent.push(request.postDataJSON()));
    await button(phone, 'More for Dune').click();
    await phone.getByRole('menuitem', { name: 'Rate' }).click();
    await phone.getByRole('dialog').getByTitle('Rate 4 of 5').dblclick({ delay: 30 });
    await waitFor(
      async () => (await app.json('GET', `/api/tracks/${named('Dune').id}`)).rating === 4,
      'the rating',
    );
    expect(sent).toEqual([{ rating: 4 }]);
  });

  test("skips a damaged track, tries a station's addresses in turn until it is removed, and resumes an episode", async () => {
    const host = await startWebHost();
    const audio = readFileSync(join(folder, 'long', 'Ash.flac'));
    host.pages['/live'] = host.pages['/1.flac'] = (request, response) => {
      const start = Number(/\d+/.exec(request.headers.range)?.[0] ?? 0);
      const range = `bytes ${start}-${audio.length - 1}/${audio.length}`;
      response
        .writeHead(206, { 'Content-Range': range, 'Accept-Ranges': 'bytes' })
        .end(audio.subarray(start));
    };
    host.pages['/station.m3u'] = `${host.url}/dead\n${host.url}/live\n`;
    host.pages['/feed'] = rssFeed('Show', [{ title: 'Episode', url: `${host.url}/1.flac` }]);
    await app.json('PUT', '/api/config/network.allowLocal', { value: true });
    const station = await app.json('POST', '/api/stations', {
      url: `${host.url}/station.m3u`,
      title: 'Station',
    });
    await app.json('POST', '/api/podcasts', { url: `${host.url}/feed` });
    const [episode] = (await app.json('GET', '/api/episodes')).items;
    await app.json('PUT', `/api/tracks/${episode.id}/position`, { positionMs: 100_000 });
    writeFileSync(named('Cedar').location, 'no audio');

    const page = await resume([named('Cedar').id, station.id, episode.id]);
    await page.getByText('"Cedar" could not be played').waitFor();
    await page.waitForFunction(
      `sounding().some(({ src, currentTime }) => src.endsWith('/live') && currentTime > 0)`,
    );
    await app.json('DELETE', `/api/stations/${station.id}`);
    await showsPlaying(page, 'Episode');
    await page.waitForFunction('sounding().some(({ currentTime }) => currentTime > 100.2)');
    await page.keyboard.press('k');
    const kept = async () => (await app.json('GET', `/api/tracks/${episode.id}/listening`)).positionMs;
    await waitFor(async () => (await kept()) > 100_200, 'the place in the episode to be saved');
    await page.close();
    await host.close();
  });

  test('seeking to the very end of a transcode ends the track', async () => {
    const { id, durationMs } = named('Elm');
    const page = await resume([id, named('Dune').id]);
    await waitFor(async () => (await secondsOf(page)) > 0, 'the time to pass');
    await page.getByLabel('Position').fill(String(durationMs));
    await showsPlaying(page, 'Dune');
    expect(await page.getByText('could not be played').count()).toBe(0);
    await waitFor(async () => (await app.json('GET', `/api/tracks/${id}`)).playCount === 1, 'a play');
  });

  test('a source that is taken from a member leaves their player, with its sound and its names', async () => {
    const page = await app.open(`/albums/${named('Ash').albumId}`, { as: 'listener', prepare: tapOutput });
    await button(page.getByRole('main'), 'Play').first().click();
    await page.waitForFunction('sounding().some(({ currentTime }) => currentTime > 0)');
    await button(page, 'More for Dune').click();
    await page.getByRole('menuitem', { name: 'Add to queue' }).click();
    await page.getByText('1 track added to the queue').waitFor();
    const { id } = await app.json('GET', '/api/me', undefined, 'listener');
    await app.json('PATCH', `/api/users/${id}`, { sourceIds: [] });
    await page.waitForFunction('sounding().length === 0');
    await page.getByText('This is not here').waitFor();
    await page.getByRole('region', { name: 'Player' }).waitFor({ state: 'hidden' });
    expect(await page.locator('html').textContent()).not.toMatch(/Ash|Birch|Cedar|Dune|Long/);
    expect(await page.evaluate('navigator.mediaSession.metadata')).toBeNull();
  });

  test('behind HTTPS, an http station and an episode come through the server, and the row follows', async () => {
    const host = await startWebHost();
    host.pages['/live'] = host.pages['/3.flac'] = readFileSync(join(folder, 'long', 'Dune.flac'));
    host.pages['/feed'] = rssFeed('Plain', [{ title: 'Relayed', url: `${host.url}/3.flac` }]).replace(
      '</item>',
      '<itunes:duration>90</itunes:duration></item>',
    );
    await app.json('PUT', '/api/config/network.allowLocal', { value: true });
    const station = await app.json('POST', '/api/stations', { url: `${host.url}/live`, title: 'Plain' });
    const feed = await app.json('POST', '/api/podcasts', { url: `${host.url}/feed` });
    await app.json('PUT', '/api/player', { trackIds: [station.id], currentIndex: 0, changedBy: 'Test' });
    const prepare = async (page) => {
      await tapOutput(page);
      await page.route(/^https:/, async (route) => {
        const url = route.request().url().replace('https:', 'http:');
        // The live feed has no end to wait for.
        if (!url.endsWith('/api/events')) await route.fulfill({ response: await route.fetch({ url }) });
      });
    };
    const page = await app.open(`${app.url.replace('http:', 'https:')}/podcasts/${feed.id}`, { prepare });
    const isRelayed = (id) =>
      page.waitForFunction(
        `sounding().some((one) => one.src.includes('${id}/relay') && one.currentTime > 0)`,
      );
    await button(page.getByRole('region', { name: 'Player' }), 'Play').click();
    await isRelayed(station.id);
    await button(page, 'Play Relayed').click();
    const [episode] = (await app.json('GET', `/api/episodes?feed=${feed.id}`)).items;
    await isRelayed(episode.id);
    expect(new Set(host.requests.map(({ headers }) => headers['user-agent']))).toEqual(
      new Set(['Ledgerline']),
    );

    const heardMs = () => page.getByLabel('Heard so far').evaluate(({ value }) => value);
    const whilePlaying = await heardMs();
    await button(page, 'Pause Relayed').click();
    await button(page, 'Play Relayed').waitFor();
    await waitFor(async () => (await heardMs()) >= whilePlaying, 'the row to keep the place');
    await page.unrouteAll({ behavior: 'ignoreErrors' });
    await host.close();
  });

  test('a station that stays silent is given up, with a message', async () => {
    const host = await startWebHost();
    host.pages['/silent'] = ({ headers }, response) => {
      response.writeHead(200, { 'Content-Type': 'audio/mpeg' }).flushHeaders();
      if (headers['user-agent'] === 'Ledgerline') response.end();
    };
    await app.json('PUT', '/api/config/network.allowLocal', { value: true });
    const { id } = await app.json('POST', '/api/stations', { url: `${host.url}/silent`, title: 'Hush' });
    await app.json('PUT', '/api/player', { trackIds: [id], currentIndex: 0, changedBy: 'Test' });
    const page = await app.open('/more', { prepare: (opened) => opened.clock.install() });
    const tunedIn = page.waitForResponse(`${host.url}/silent`);
    await button(page.getByRole('region', { name: 'Player' }), 'Play').click();
    await tunedIn;
    await page.clock.runFor(16_000);
    await page.getByText('"Hush" could not be played. It sends no sound.').waitFor();
    await host.close();
  });

  test('reconnects a station that drops, and keeps the place in an episode whose host does', async () => {
    const host = await startWebHost();
    const audio = readFileSync(join(folder, 'long', 'Ash.flac'));
    let drop;
    const answers = [3, 0, LONG_SECONDS];
    const upTo = (seconds) =>
      audio.subarray(
        0,
        audio.indexOf(Buffer.from([0xff, 0xf8])) + Math.floor((audio.length * seconds) / LONG_SECONDS),
      );
    host.pages['/drops'] = ({ headers }, response) => {
      // The server asks first, to see whether the address is a playlist.
      const seconds = headers['user-agent'] === 'Ledgerline' ? 1 : answers.shift();
      response.writeHead(seconds ? 200 : 503).end(upTo(seconds));
    };
    host.pages['/2.flac'] = (_, response) => {
      delete host.pages['/2.flac'];
      response.writeHead(200, { 'Content-Length': audio.length }).write(upTo(30));
      drop = () => response.destroy();
    };
    host.pages['/feed'] = rssFeed('Cut', [{ title: 'Cut short', url: `${host.url}/2.flac` }]);
    await app.json('PUT', '/api/config/network.allowLocal', { value: true });
    const station = await app.json('POST', '/api/stations', { url: `${host.url}/drops`, title: 'Drops' });
    const feed = await app.json('POST', '/api/podcasts', { url: `${host.url}/feed` });
    const episode = async () => (await app.json('GET', `/api/episodes?feed=${feed.id}`)).items[0];

    const page = await resume([station.id, (await episode()).id]);
    await waitFor(() => answers.length === 0, 'the station to be tried again');
    await page.waitForFunction('sounding().some(({ currentTime }) => currentTime > 0)');
    expect(await page.title()).toMatch(/^Drops/);
    await page.keyboard.press('n');
    await page.waitForFunction(
      `sounding().some(({ src, currentTime }) => src.endsWith('/stream') && currentTime > 0.5)`,
    );
    await page.evaluate('sounding()[0].playbackRate = 16');
    drop();
    await page.getByText('"Cut short" broke off').waitFor();
    expect(await waitFor(async () => (await episode()).positionMs, 'its place')).toBeLessThan(40_000);
    expect((await episode()).playCount).toBe(0);
    await page.close();
    await host.close();
  });
});
