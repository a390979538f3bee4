import { existsSync, mkdirSync, readdirSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { gunzipSync, gzipSync } from 'node:zlib';
import { eventsAfter, isEmptyLibrary, verifyReadModels, whileHosting } from '@ledgerline/store';
import { describeOnBothDatabases, tempFolder } from '@ledgerline/testing';
import { createToken, userWithToken } from '../accounts/tokens';
import { OWNER, TestLibrary } from '../library.fixture';
import { openListeningHome } from '../listening/household.fixture';
import { rateTracks } from '../listening/listening';
import { createPlaylist } from '../playlists/edit-playlist';
import { seal, unseal } from '../secrets/sealing';
import { changeSetting, readSettings } from '../settings';
import { keepBackup, listBackups, runScheduledBackup } from './kept-backups';
import { restoreBackup } from './restore';
import { writeBackup } from './write-backup';

const opened: TestLibrary[] = [];
const open = async (env = {}) => opened[opened.push(await TestLibrary.open(env)) - 1];
const newFile = () => join(tempFolder(), 'library.backup');
const contents = async (home) => ({
  tracks: await home.find(),
  events: await eventsAfter(home.library.store, 0, 10_000),
  settings: await readSettings(home.library.store),
});

beforeAll(async () => {
  const listening = await openListeningHome(`file:${join(tempFolder(), 'library.db')}`);
  ({ home, store } = listening);
  opened.push(home);
  await home.edit('A', { comment: 'line\nbreak \u2028 "quoted" 𝄞' });
  await rateTracks(home.library, OWNER, listening.ids('B'), 3.5);
  await createPlaylist(home.library, OWNER, { name: 'Mix', trackIds: listening.ids('CA') });
  await changeSetting(home.library, OWNER, 'sheet.policy', 'db-wins');
  ({ token } = await createToken(home.library, OWNER, 'child'));
  sealed = await seal(home.library.config, 'webhook-secret', 'hush');
  file = (await writeBackup(home.library, newFile())).path;
});
afterAll(() => Promise.all(opened.map((one) => one.library.close())));

describeOnBothDatabases('a backup', (database) => {
  test('goes there and back whole, and its files need no new reading', async () => {
    const there = await open({ DATABASE_URL: await database.newUrl() });
    expect(await restoreBackup(there.library, OWNER, file)).toMatchObject({ replaced: null, hasKey: false });
    const back = await open();
    await restoreBackup(back.library, OWNER, (await writeBackup(there.library, newFile())).path);
    for (const copy of [there, back]) {
      expect(await contents(copy)).toEqual(await contents(home));
      expect(await userWithToken(copy.library, token)).toMatchObject({ name: 'child' });
      expect(await verifyReadModels(copy.library.store)).toMatchObject({ ok: true });
      expect(await copy.scan()).toEqual({ unchanged: 5 });
    }
  });
});

test('holds the key only when asked, and is for its owner alone', async () => {
  const key = readFileSync(join(home.library.config.dataFolder, 'secret.key'), 'utf8').trim();
  expect(gunzipSync(readFileSync(file)).toString()).not.toContain(key);
  expect(statSync(file).mode & 0o777).toBe(0o600);
  const copy = await open();
  const { path } = await writeBackup(home.library, newFile(), { withKey: true });
  expect(await restoreBackup(copy.library, OWNER, path)).toMatchObject({ hasKey: true });
  expect(await unseal(copy.library.config, 'webhook-secret', sealed)).toBe('hush');
});

test('holds the saved targets and presets, and restoring overwrites none', async () => {
  const [from, to] = [await open(), await open()];
  const pathsIn = ({ library }) => {
    const { targets, presets } = library.config.encoding;
    return [
      join(targets.user, 'device/car.gep'),
      ...['A', 'B'].map((name) => join(presets.user, `${name}.prs`)),
    ];
  };
  const write = (path, text) => {
    mkdirSync(dirname(path), { recursive: true });
    writeFileSync(path, text);
  };
  for (const path of pathsIn(from)) write(path, 'saved');
  write(pathsIn(to)[2], 'newer');
  await restoreBackup(to.library, OWNER, (await writeBackup(from.library, newFile())).path);
  expect(pathsIn(to).map((path) => readFileSync(path, 'utf8'))).toEqual(['saved', 'saved', 'newer']);
});

const inside = (change) => (bytes) => gzipSync(change(gunzipSync(bytes).toString()));
test.each([
  ['cut off', (bytes) => bytes.subarray(0, -200), /cut off/],
  ['short of its checksum', (bytes) => bytes.subarray(0, -3), /cut off/],
  ['changed in one byte', (bytes) => bytes.map((byte, at) => (at === 900 ? ~byte : byte)), /damaged/],
  ['empty', () => '', /cut off|not a Ledgerline backup/],
  ['another kind of file', () => 'ID3 and so on', /not a Ledgerline backup/],
  ['short of a line', inside((text) => text.replace(/\{"table":"users".*\n/, '')), /rows are missing/],
  ['short of its last line', inside((text) => text.replace(/\{"totalRows".*\n/, '')), /cut off/],
  ['with an odd column', inside((text) => text.replace('"position"', '"a\\"; --"')), /damaged at line/],
  ['with an unknown table', inside((text) => text.replace('"users"', '"others"')), /table "others"/],
  [
    'from a newer release',
    inside((text) => text.replace(/"format":"\w+"/, '"format":"9999_x"')),
    /newer release/,
  ],
])('one that is %s changes nothing', async (_, damage, message) => {
  const damaged = newFile();
  writeFileSync(damaged, damage(readFileSync(file)));
  const before = await contents(home);
  await expect(restoreBackup(home.library, OWNER, damaged, true)).rejects.toThrow(message);
  expect(await contents(home)).toEqual(before);
});

test('replaces a library only by force, only when it is idle, and keeps it first', async () => {
  const other = await open();
  await restoreBackup(other.library, OWNER, file);
  await other.edit('E', { title: 'Later' });
  await expect(restoreBackup(other.library, OWNER, file)).rejects.toThrow('not empty');
  await whileHosting(other.library.store, () =>
    expect(restoreBackup(other.library, OWNER, file, true)).rejects.toThrow('in use'),
  );
  const { replaced } = await restoreBackup(other.library, OWNER, file, true);
  expect(await other.titles()).not.toContain('Later');
  await restoreBackup(other.library, OWNER, replaced, true);
  expect(await other.titles()).toContain('Later');
});

test('replaces no file but a backup, and leaves nothing when it fails', async () => {
  const song = join(tempFolder(), 'song.mp3');
  writeFileSync(song, 'music');
  await expect(writeBackup(home.library, song)).rejects.toThrow('is not a backup');
  await expect(writeBackup(home.library, join(song, '../absent/x'))).rejects.toThrow(
    'its folder does not exist',
  );
  await expect(
    writeBackup(home.library, `${song}.backup`, { signal: AbortSignal.abort() }),
  ).rejects.toThrow();
  expect(readdirSync(join(song, '..'))).toEqual(['song.mp3']);
  expect((await writeBackup(home.library, file)).path).toBe(file);
});

test('the schedule keeps its newest few, leaves the others alone, and passes over an empty library', async () => {
  const [empty, { signal }] = [await open(), new AbortController()];
  await runScheduledBackup(empty.library, signal);
  expect([await isEmptyLibrary(empty.library.store), await listBackups(empty.library)]).toEqual([true, []]);

  await changeSetting(home.library, OWNER, 'backup.folder', tempFolder());
  await changeSetting(home.library, OWNER, 'backup.keep', '2');
  const manual = await keepBackup(home.library, { label: 'manual' });
  await runScheduledBackup(home.library, signal);
  const [first] = await listBackups(home.library);
  for (let more = 0; more < 2; more++) await runScheduledBackup(home.library, signal);
  expect(await listBackups(home.library)).toHaveLength(3);
  expect([existsSync(first.path), existsSync(manual.path)]).toEqual([false, true]);
});
