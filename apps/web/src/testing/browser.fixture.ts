import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import type { Role } from '@ledgerline/domain';
import { findProgram } from '@ledgerline/testing';
import type { AxeResults, RunOptions } from 'axe-core';
import type { Browser, BrowserContextOptions, Page } from 'playwright-core';
import { PASSWORD, startTestServer, type ServerOptions, type TestWebServer } from './server.fixture';

// Loaded as Node would load it, past Jest's slow transformer.
const require = process.getBuiltinModule('node:module').createRequire(import.meta.url);

export const PHONE = 390;
export const DESKTOP = 1440;
export const WIDTHS = [PHONE, DESKTOP] as const;

export interface PageOptions extends Pick<BrowserContextOptions, 'colorScheme'> {
  /** The admin unless given; null for a stranger. */
  as?: Role | null;
  width?: number;
  /** Runs before the page is first loaded. */
  prepare?: (page: Page) => Promise<unknown>;
}

export interface TestWebApp extends TestWebServer {
  /** Opens a path in a browser profile of its own. */
  open(path: string, options?: PageOptions): Promise<Page>;
  /** Console errors, uncaught exceptions and requests to other hosts, since the last call. */
  takeErrors(): string[];
  closePages(): Promise<void>;
}

/** The built command and a Chromium. Use it inside `describeWith('chromium', …)`. */
export async function startWebApp(options: ServerOptions = {}): Promise<TestWebApp> {
  const [server, browser] = await Promise.all([startTestServer(options), launchChromium()]);
  const errors: string[] = [];
  return {
    ...server,
    async open(path, { as = 'admin', width = DESKTOP, colorScheme, prepare } = {}) {
      const context = await browser.newContext({
        ...{ baseURL: server.url, colorScheme, viewport: viewportOf(width), hasTouch: width === PHONE },
        reducedMotion: 'reduce',
      });
      context.setDefaultTimeout(60_000);
      if (as) {
        // That adds the user, too.
        await server.tokenOf(as);
        await context.request.post('/api/session', {
          data: { name: as, password: PASSWORD },
          failOnStatusCode: true,
        });
      }
      const page = await context.newPage();
      page.on('pageerror', (error) => errors.push(error.message));
      page.on('console', (message) => {
        if (message.type() === 'error') errors.push(`${message.text()} (${message.location().url})`);
      });
      page.on('request', (request) => {
        const { protocol, hostname } = new URL(request.url());
        if (protocol.startsWith('http') && hostname !== '127.0.0.1')
          errors.push(`Asked for ${request.url()}`);
      });
      await prepare?.(page);
      await page.goto(path);
      return page;
    },
    takeErrors: () => errors.splice(0),
    async closePages() {
      await Promise.all(browser.contexts().map((context) => context.close()));
    },
    async close() {
      await browser.close();
      await server.close();
    },
  };
}

function launchChromium(): Promise<Browser> {
  const { chromium } = require('playwright-core') as typeof import('playwright-core');
  return chromium.launch({
    executablePath: findProgram('chromium') ?? undefined,
    args: ['--autoplay-policy=no-user-gesture-required', '--disable-gpu'],
  });
}

export function viewportOf(width: number): { width: number; height: number } {
  return { width, height: width === PHONE ? 844 : 900 };
}

/** The serious and critical faults that axe finds on the page as it is now, one line for each element. */
export async function seriousViolations(page: Page, within = 'html'): Promise<string[]> {
  if (!(await page.evaluate(() => 'axe' in window))) {
    await page.evaluate(readFileSync(join(require.resolve('axe-core'), '../axe.min.js'), 'utf8'));
  }
  return page.evaluate(async (selector) => {
    const { axe } = window as unknown as {
      axe: { run(selector: string, options: RunOptions): Promise<AxeResults> };
    };
    const { violations } = await axe.run(selector, { resultTypes: ['violations'], preload: false });
    return violations
      .filter(({ impact }) => impact === 'serious' || impact === 'critical')
      .flatMap(({ id, nodes }) => nodes.map((node) => `${id}: ${node.html} ${node.failureSummary}`));
  }, within);
}
