import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { CORPUS_FOLDER, findProgram, NO_SHARED_FOLDER, serverSource, THIS_MACHINE } from './machine';
import { startPostgres, type TestPostgres } from './postgres';
import { SmallDisks } from './small-disks';
import { tempFolder } from './temp-folders';

const NEEDS = {
  postgres: {
    met: () => serverSource('postgres', THIS_MACHINE),
    reason: 'there is neither Postgres nor Docker',
  },
  redis: {
    met: () => serverSource('redis', THIS_MACHINE),
    reason: 'there is neither redis-server nor Docker',
  },
  'installed servers': {
    met: () => THIS_MACHINE.isInstalled('postgres') && THIS_MACHINE.isInstalled('redis'),
    reason: 'it runs the programs of Postgres and Redis itself, so containers will not do',
  },
  ffmpeg: { met: () => findProgram('ffmpeg') && findProgram('ffprobe'), reason: 'ffmpeg is not installed' },
  beets: { met: () => findProgram('beet'), reason: 'beets is not installed' },
  chromium: { met: () => findProgram('chromium'), reason: 'chromium is not on the PATH' },
  'other browsers': {
    met: () => ['firefox-esr', 'WebKitWebDriver', 'Xvfb', 'pulseaudio'].every((name) => findProgram(name)),
    reason: 'firefox-esr, WebKitWebDriver, Xvfb or pulseaudio is not on the PATH',
  },
  corpus: { met: () => existsSync(CORPUS_FOLDER), reason: NO_SHARED_FOLDER },
  mounts: { met: () => SmallDisks.areAllowed(), reason: 'unshare cannot mount a tmpfs here' },
  procfs: { met: () => existsSync('/proc/self/fd'), reason: 'there is no /proc' },
};

export type Need = keyof typeof NEEDS;

/** A `describe` that is skipped, and says why, on a machine that lacks what it needs. */
export function describeWith(needs: Need | readonly Need[], title: string, body: () => void): void {
  const unmet = [needs].flat().filter((need) => !NEEDS[need].met());
  if (unmet.length === 0) return describe(title, body);
  const reasons = unmet.map((need) => NEEDS[need].reason).join('; ');
  process.stderr.write(`Skipped "${title}": ${reasons}.\n`);
  // The body is not called, as it may read what is absent.
  describe.skip(`${title} (skipped: ${reasons})`, () =>
    test('needs what this machine lacks', () => undefined));
}

export interface TestDatabase {
  readonly dialect: 'sqlite' | 'postgresql';
  /** The DATABASE_URL of a new empty database. */
  newUrl(): Promise<string>;
}

export function describeOnBothDatabases(title: string, body: (database: TestDatabase) => void): void {
  describe(`${title}, on SQLite`, () => {
    body({ dialect: 'sqlite', newUrl: () => Promise.resolve(`file:${join(tempFolder(), 'library.db')}`) });
  });
  describeWith('postgres', `${title}, on Postgres`, () => {
    let server: Promise<TestPostgres> | undefined;
    body({ dialect: 'postgresql', newUrl: async () => (await (server ??= startPostgres())).newUrl() });
    afterAll(async () => (await server)?.stop());
  });
}
