import { spawn, type ChildProcess } from 'node:child_process';
import { once } from 'node:events';
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { endAtExit, findProgram, freePort, tempFolder, waitFor } from '@ledgerline/testing';
import type { LaunchOptions } from 'puppeteer-core';

// Loaded as Node would load it, past Jest's slow transformer.
const require = process.getBuiltinModule('node:module').createRequire(import.meta.url);

/** The little that the engines' ways of being driven have in common. */
export interface EnginePage {
  goTo(url: string): Promise<void>;
  evaluate<Value>(expression: string): Promise<Value>;
  /** A real click, which lets a page make sound. */
  click(selector: string): Promise<void>;
  type(selector: string, keys: string): Promise<void>;
  close(): Promise<void>;
}

type Environment = Record<string, string | undefined>;

function start(program: string, args: string[], env: Environment): ChildProcess {
  const child = spawn(program, args, { env, stdio: ['ignore', 'pipe', 'ignore'] });
  if (child.pid) child.once('exit', endAtExit(child.pid));
  return child;
}

async function stop(child: ChildProcess): Promise<void> {
  if (child.exitCode === null && child.kill()) await once(child, 'exit');
}

/** Firefox and WebKit play nothing without a sound card, so they get a PulseAudio of their own that leads nowhere. */
export async function startSoundCard(): Promise<{ env: Environment; close(): Promise<void> }> {
  const home = tempFolder();
  const socket = join(home, 'sound');
  const env = {
    PATH: process.env['PATH'],
    HOME: home,
    XDG_RUNTIME_DIR: home,
    PULSE_SERVER: `unix:${socket}`,
  };
  const modules = [
    'module-null-sink rate=48000',
    `module-native-protocol-unix auth-anonymous=1 socket=${socket}`,
  ];
  const server = start(
    'pulseaudio',
    ['-n', '--exit-idle-time=-1', ...modules.map((one) => `--load=${one}`)],
    env,
  );
  await waitFor(() => existsSync(socket), 'PulseAudio to start');
  return { env, close: () => stop(server) };
}

async function startBy(options: LaunchOptions): Promise<EnginePage> {
  const { launch } = require('puppeteer-core') as typeof import('puppeteer-core');
  const browser = await launch({ ...options, timeout: 0, defaultViewport: { width: 1280, height: 800 } });
  const [page = await browser.newPage()] = await browser.pages();
  return {
    goTo: async (url) => void (await page.goto(url, { timeout: 0 })),
    evaluate: <Value>(expression: string) => page.evaluate(expression) as Promise<Value>,
    click: (selector) => page.click(selector),
    type: (selector, keys) => page.type(selector, keys),
    close: () => browser.close(),
  };
}

async function startWebKit(env: Environment): Promise<EnginePage> {
  const screen = start('Xvfb', ['-displayfd', '1', '-screen', '0', '1280x900x24', '-nolisten', 'tcp'], env);
  const [display] = (await once(screen.stdout ?? screen, 'data')) as [Buffer];
  const port = await freePort();
  const driver = start('WebKitWebDriver', ['--host=127.0.0.1', `--port=${port}`], {
    ...env,
    DISPLAY: `:${display.toString().trim()}`,
    WEBKIT_DISABLE_COMPOSITING_MODE: '1',
    NO_AT_BRIDGE: '1',
  });

  async function call<Value>(method: string, path: string, body?: object): Promise<Value> {
    const response = await fetch(`http://127.0.0.1:${port}${path}`, { method, body: JSON.stringify(body) });
    const { value } = (await response.json()) as { value: Value };
    if (!response.ok) throw new Error(`WebKit refused ${path}: ${JSON.stringify(value)}`);
    return value;
  }

  await waitFor(() => call('GET', '/status').then(Boolean, () => false), "WebKit's driver to start");
  const { sessionId } = await call<{ sessionId: string }>('POST', '/session', { capabilities: {} });
  const post = <Value = void>(path: string, body: object): Promise<Value> =>
    call('POST', `/session/${sessionId}${path}`, body);
  const elementAt = async (value: string): Promise<string> =>
    `/element/${Object.values(await post<object>('/element', { using: 'css selector', value })).join()}`;
  await post('/window/rect', { width: 1280, height: 900 });
  return {
    goTo: (url) => post('/url', { url }),
    evaluate: (expression) => post('/execute/sync', { script: `return (${expression})`, args: [] }),
    click: async (selector) => post(`${await elementAt(selector)}/click`, {}),
    type: async (selector, keys) => post(`${await elementAt(selector)}/value`, { text: keys }),
    async close() {
      await call('DELETE', `/session/${sessionId}`);
      await stop(driver);
      await stop(screen);
    },
  };
}

/** Those that work in the background are told to look up no name, so that nothing reaches another host. */
export const ENGINES: Record<string, (env: Environment) => Promise<EnginePage>> = {
  Chromium: (env) =>
    startBy({
      executablePath: findProgram('chromium') ?? undefined,
      args: ['--no-sandbox', '--disable-gpu', '--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1'],
      env,
    }),
  Firefox: (env) =>
    startBy({
      browser: 'firefox',
      executablePath: findProgram('firefox-esr') ?? undefined,
      extraPrefsFirefox: { 'network.dns.disabled': true, 'network.connectivity-service.enabled': false },
      env,
    }),
  WebKit: startWebKit,
};
