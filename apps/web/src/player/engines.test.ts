import { join } from 'node:path';
import { describeWith, runFfmpeg, tempFolder, waitFor } from '@ledgerline/testing';
import { ENGINES, startSoundCard } from '../testing/engines.fixture';
import { PASSWORD, startTestServer } from '../testing/server.fixture';

const CODECS = {
  flac: ['-sample_fmt', 's16'],
  mp3: ['-c:a', 'libmp3lame'],
  m4a: ['-c:a', 'aac'],
  opus: ['-c:a', 'libopus'],
};
/** In seconds. The first is longer than a test waits, so only a seek reaches its end. */
const LENGTHS = { first: 90.0137, second: 1.2 };

/** Notes the kinds of address that were played, and for each title the most ranges that a fed element held. */
const WATCH = `(() => {
  window.seen = {};
  window.sources = [];
  const { play } = HTMLMediaElement.prototype;
  HTMLMediaElement.prototype.play = function () {
    if (sources.at(-1) !== this.src.slice(0, 4)) sources.push(this.src.slice(0, 4));
    this.ontimeupdate = () => {
      const title = document.title.split(' – ')[0];
      if (this.paused || this.seeking || this.currentTime === 0) return;
      const ranges = this.src.startsWith('blob:') ? this.buffered.length : 1;
      seen[title] = Math.max(seen[title] ?? 0, ranges);
    };
    return play.call(this);
  };
})()`;

const seekTo = (ms) => `(() => {
  const slider = document.querySelector('input[aria-label=Position]');
  Object.getOwnPropertyDescriptor(HTMLInputElement.prototype, 'value').set.call(slider, ${ms});
  for (const type of ['input', 'change']) slider.dispatchEvent(new Event(type, { bubbles: true }));
})()`;

describeWith(['chromium', 'other browsers', 'ffmpeg'], 'the player in every engine', () => {
  let app, card, tracks;

  beforeAll(async () => {
    const folder = tempFolder();
    const outputs = Object.entries(CODECS).flatMap(([codec, args]) =>
      Object.entries(LENGTHS).flatMap(([name, seconds]) => [
        ...[
          '-t',
          String(seconds),
          ...args,
          '-metadata',
          `title=${name} ${codec}`,
          '-metadata',
          'artist=Tone',
        ],
        join(folder, `${name}.${codec}`),
      ]),
    );
    await runFfmpeg(['-f', 'lavfi', '-i', 'sine=f=330:r=24000', ...outputs]);
    [app, card] = await Promise.all([startTestServer({ args: [folder] }), startSoundCard()]);
    await waitFor(
      async () => (tracks = (await app.json('GET', '/api/tracks')).items).length === 8,
      'the scan',
    );
  });
  afterAll(() => Promise.all([app.close(), card.close()]));

  const idOf = (title) => tracks.find((track) => track.title === title).id;
  const playsOf = async (title) => (await app.json('GET', `/api/tracks/${idOf(title)}`)).playCount;

  describe.each(Object.keys(ENGINES))('%s', (engine) => {
    let page;
    const until = (expression) => waitFor(() => page.evaluate(`Boolean(${expression})`), expression);

    beforeAll(async () => {
      page = await ENGINES[engine](card.env);
      await page.goTo(app.url);
      await until(`document.querySelector('input[type=password]')`);
      await page.type('input:not([type=password])', 'admin');
      await page.type('input[type=password]', PASSWORD);
      await page.click('button[type=submit]');
      // Signing in loads the page anew, and meanwhile there is no page to ask.
      const isInApp = () => page.evaluate(`Boolean(document.querySelector('#main'))`).catch(() => false);
      await waitFor(isInApp, 'the app to open');
    });
    afterAll(() => page.close());

    // Or the page could save its end over the queue of the next test.
    afterEach(() =>
      waitFor(
        async () => (await app.json('GET', '/api/player')).queue.currentIndex === null,
        'the end to be saved',
      ),
    );

    async function play(titles, prepare = 'null') {
      await app.json('PUT', '/api/player', {
        trackIds: titles.map(idOf),
        currentIndex: 0,
        changedBy: 'Test',
      });
      await page.goTo(`${app.url}/more`);
      await until(`document.querySelector('.play-button')`);
      await page.evaluate(`void [${WATCH}, ${prepare}]`);
      await page.click('.play-button');
    }

    test.each(Object.keys(CODECS))('plays %s, seeks in it, and crosses a join', async (codec) => {
      const [first, second] = [`first ${codec}`, `second ${codec}`];
      const before = await playsOf(second);
      await play([first, second]);
      await until(`seen['${first}']`);
      await page.evaluate(seekTo(89_000));
      await waitFor(async () => (await playsOf(second)) === before + 1, 'the second track to be heard');

      // A starved engine may rightly fall back later, so this asks for the first way, and that it left no hole.
      const isJoined = !(engine === 'WebKit' && codec === 'mp3');
      expect(await page.evaluate(`[sources[0], Math.max(...Object.values(seen))]`)).toEqual([
        isJoined ? 'blob' : 'http',
        1,
      ]);
    });

    if (engine === 'WebKit')
      test('falls back from a way that plays nothing, and counts no play for it', async () => {
        const before = await playsOf('second mp3');
        // Unrecognised, it is given bare frames, and then skips a short file.
        await play(['second mp3'], `Object.defineProperty(navigator, 'vendor', { value: 'Unknown' })`);
        await until(`document.body.innerText.includes('Nothing is playing')`);
        expect(await page.evaluate('sources')).toEqual(['blob', 'http']);
        expect(await waitFor(async () => (await playsOf('second mp3')) - before, 'its play')).toBe(1);
      });
  });
});
