import {
  chmodSync,
  existsSync,
  lstatSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  realpathSync,
  rmSync,
  statSync,
  symlinkSync,
  writeFileSync,
} from 'node:fs';
import { dirname, join } from 'node:path';
import { tempFolder } from '@ledgerline/testing';
import { isInTrash, moveToTrash, restoreFromTrash } from './xdg-trash';

const UID = process.getuid();
let home;
let disk;
let setup;
let onOwnDisk;
beforeEach(() => {
  [home, disk] = [realpathSync(tempFolder()), realpathSync(tempFolder())];
  setup = { homeTrash: join(home, 'Trash') };
  // A test cannot mount a file system, so one folder is given a device number of its own.
  onOwnDisk = { ...setup, deviceOf: async (path) => Number(path.toString().startsWith(disk)) };
});

function write(path, text = 'audio') {
  mkdirSync(dirname(path), { recursive: true });
  writeFileSync(path, text);
  return path;
}

test('a file gets an info file with its percent-encoded path and the local time', async () => {
  const path = write(join(disk, 'Björk 100%', 'a #1.mp3'));
  await moveToTrash(path, setup);
  const [heading, origin, date] = readFileSync(join(home, 'Trash/info/a #1.mp3.trashinfo'), 'utf8').split(
    '\n',
  );
  expect([heading, origin]).toEqual(['[Trash Info]', `Path=${disk}/Bj%C3%B6rk%20100%25/a%20%231.mp3`]);
  expect(date).toMatch(/^DeletionDate=\d{4}-\d\d-\d\dT\d\d:\d\d:\d\d$/);
  expect([existsSync(path), readdirSync(join(home, 'Trash/files'))]).toEqual([false, ['a #1.mp3']]);
  expect(statSync(join(home, 'Trash')).mode & 0o777).toBe(0o700);
});

test('files of one name, trashed at once, replace neither each other nor a stray file', async () => {
  write(join(home, 'Trash/files/song.mp3'), 'stray');
  const paths = ['a', 'b', 'c'].map((folder) => write(join(disk, folder, 'song.mp3'), folder));
  const trashed = await Promise.all(paths.map((path) => moveToTrash(path, setup)));
  for (const [at, path] of paths.entries()) await restoreFromTrash(trashed[at], path);
  expect(paths.map((path) => readFileSync(path, 'utf8'))).toEqual(['a', 'b', 'c']);
  expect(['files', 'info'].map((part) => readdirSync(join(home, 'Trash', part)))).toEqual([['song.mp3'], []]);
});

test('a name that is not UTF-8, or as long as a name can be, returns into a folder that is made again', async () => {
  const folder = Buffer.from(`${disk}/caf\xe9`, 'latin1');
  for (const name of [Buffer.from('/\xff.mp3', 'latin1'), Buffer.from(`/${'é'.repeat(125)}.mp3`)]) {
    const path = Buffer.concat([folder, name]);
    mkdirSync(folder, { recursive: true });
    writeFileSync(path, 'audio');
    const trashed = await moveToTrash(path, setup);
    expect(trashed.info).toContain('/caf%E9/%');
    rmSync(folder, { recursive: true });
    await restoreFromTrash(trashed, path);
    expect(readFileSync(path, 'utf8')).toBe('audio');
  }
});

test('a link is trashed as a link', async () => {
  const [target, path] = [write(join(home, 'real.mp3')), join(disk, 'link.mp3')];
  symlinkSync(target, path);
  const trashed = await moveToTrash(path, setup);
  expect([existsSync(target), existsSync(path)]).toEqual([true, false]);
  await restoreFromTrash(trashed, path);
  expect(lstatSync(path).isSymbolicLink()).toBe(true);
});

test('restoring replaces no file, and takes no later file of the same name', async () => {
  const path = write(join(disk, 'song.mp3'), 'old');
  const trashed = await moveToTrash(path, setup);
  write(path, 'new');
  await expect(restoreFromTrash(trashed, path)).rejects.toThrow('Another file is in its place');
  expect([readFileSync(path, 'utf8'), await isInTrash(trashed)]).toEqual(['new', true]);

  rmSync(setup.homeTrash, { recursive: true });
  await moveToTrash(write(join(disk, 'other/song.mp3')), setup);
  await expect(restoreFromTrash(trashed, path)).rejects.toThrow('no longer in the trash');
});

describe('on another file system', () => {
  const trashOne = () => moveToTrash(write(join(disk, 'a/song.mp3')), onOwnDisk);

  test("the volume's own trash takes the file, with a relative path", async () => {
    expect(await trashOne()).toMatchObject({
      folder: `${disk}/.Trash-${UID}`,
      info: expect.stringContaining('\nPath=a/song.mp3\n'),
    });
  });

  test('a shared .Trash is used only when it is sticky', async () => {
    mkdirSync(join(disk, '.Trash'));
    expect((await trashOne()).folder).toBe(`${disk}/.Trash-${UID}`);
    chmodSync(join(disk, '.Trash'), 0o1777);
    expect((await trashOne()).folder).toBe(`${disk}/.Trash/${UID}`);
  });

  test('with a link in place of the trash, the file stays where it is', async () => {
    symlinkSync(home, join(disk, `.Trash-${UID}`));
    await expect(trashOne()).rejects.toThrow('no trash that can be used');
    expect(readdirSync(join(disk, 'a'))).toEqual(['song.mp3']);
  });
});
