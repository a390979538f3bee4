import { openLibrary, readConfig } from '@ledgerline/library';
import { findProgram, tempFolder } from '@ledgerline/testing';
import type { Page } from 'playwright-core';
import { startWebApp } from '../apps/web/src/testing/browser.fixture';
import { generateTracks } from './generated-tracks';
import { median, report } from './measure';

const TRACKS = Number(process.argv[2] ?? 100_000);
const JUMPS = 20;
const FRAMES = 300;
const ROWS = '[aria-label="All tracks"] > li';

/** As it crossed the wire. A browser takes Brotli on loopback and over HTTPS. */
function scriptKilobytes(page: Page): Promise<number> {
  return page.evaluate(() =>
    (performance.getEntriesByType('resource') as PerformanceResourceTiming[])
      .filter(({ name }) => name.endsWith('.js'))
      .reduce((sum, { encodedBodySize }) => sum + encodedBodySize / 1000, 0),
  );
}

/** Drags the scroll bar to that share of the list, and waits for the tracks there. */
async function jump(page: Page, share: number): Promise<number> {
  const started = performance.now();
  await page
    .locator('main')
    .evaluate((main, to) => (main.scrollTop = to * (main.scrollHeight - main.clientHeight)), share);
  await page.waitForSelector(`${ROWS}[aria-posinset="${Math.round(share * TRACKS)}"] .track`, {
    state: 'attached',
  });
  return performance.now() - started;
}

/** The time of each frame while the list scrolls by a row a frame. */
function scrollFrames(page: Page): Promise<number[]> {
  return page.locator('main').evaluate(async (main, frames) => {
    const times: number[] = [];
    for (let before = performance.now(); times.length < frames; before = performance.now()) {
      main.scrollTop -= 56;
      await new Promise(requestAnimationFrame);
      times.push(performance.now() - before);
    }
    return times;
  }, FRAMES);
}

async function measure(): Promise<void> {
  const env = { LEDGERLINE_DATA: tempFolder() };
  const library = await openLibrary(readConfig(env));
  await generateTracks(library.store, TRACKS);
  await library.close();

  console.log(`The web app in Chromium, with ${TRACKS.toLocaleString('en')} tracks`);
  const app = await startWebApp({ env, args: ['--no-workers'] });
  try {
    const page = await app.open('/');
    await page.getByRole('heading', { name: 'Recently added' }).waitFor();
    report('first page, until its albums show', await page.evaluate(() => performance.now()), 'ms');
    report('first page, compressed script', await scriptKilobytes(page), 'KB', 250);

    await page.getByRole('link', { name: 'Tracks', exact: true }).click();
    await page.waitForSelector(`${ROWS}[aria-setsize="${TRACKS}"]`);
    const [waits, rows]: [number[], number[]] = [[], []];
    for (let step = 1; step <= JUMPS; step++) {
      waits.push(await jump(page, step / JUMPS));
      rows.push(await page.locator(ROWS).count());
    }
    const frames = await scrollFrames(page);
    rows.push(await page.locator(ROWS).count());
    report('tracks page, most rows at once', Math.max(...rows), 'rows', 60);
    report('jump with the scroll bar, median', median(waits), 'ms');
    report('frame while scrolling, median', median(frames), 'ms');
    report('console errors', app.takeErrors().length, 'errors', 0);
  } finally {
    await app.close();
  }
}

if (findProgram('chromium')) await measure();
else console.log('The web app is not measured: chromium is not on the PATH.');
