import { cp, mkdir, rename, rm, symlink } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import { trackHistory } from '@ledgerline/library';
import { describeOnBothDatabases, tempFolder, writeAudio } from '@ledgerline/testing';
import { OWNER, TestLibrary } from '../../../library/src/library.fixture';
import { listSources } from '../sources/list-sources';

let home: TestLibrary;
let root: string;
const at = (path) => join(root, path);
const put = (path, title, seed) => writeAudio(at(path), { tags: { title }, seed });
const move = async (from, to) => {
  await mkdir(dirname(to), { recursive: true });
  await rename(from, to);
};
const eventsOf = async (title) =>
  (await trackHistory(home.library, OWNER, (await home.titled(title)).id)).map((entry) => entry.type);
const stateOfSource = async () => (await listSources(home.library.store, null))[0].state;

describeOnBothDatabases('a local track', (database) => {
  let one;
  beforeEach(async () => {
    [home, root] = [
      await TestLibrary.open({ DATABASE_URL: await database.newUrl() }),
      join(tempFolder(), 'music'),
    ];
    await Promise.all([put('A/01.flac', 'One', 1), put('A/02.flac', 'Two', 2), put('C/03.mp3', 'Three', 3)]);
    await home.scan([root]);
    one = await home.edit('One', { genre: 'Mine' });
  });
  afterEach(() => home.library.close());

  const expectOneAt = async (location, title = 'One') =>
    expect(await home.titled(title)).toMatchObject({
      id: one.id,
      location,
      genre: 'Mine',
      status: 'present',
    });

  test('survives a move, with no false step in its history', async () => {
    await move(at('A/01.flac'), at('B/one.flac'));
    expect(await home.scan()).toEqual({ moved: 1, unchanged: 2 });
    await expectOneAt(at('B/one.flac'));
    expect(await eventsOf('One')).toEqual(['TrackAdded', 'MetadataEdited', 'TrackMoved']);
  });

  test('survives being rewritten elsewhere with other tags', async () => {
    await Promise.all([rm(at('A/01.flac')), put('B/renamed.flac', 'Retagged', 1)]);
    expect(await home.scan()).toEqual({ moved: 1, unchanged: 2 });
    await expectOneAt(at('B/renamed.flac'), 'Retagged');
  });

  test('follows its audio when two files swap names', async () => {
    await move(at('A/01.flac'), at('A/spare'));
    await move(at('A/02.flac'), at('A/01.flac'));
    await move(at('A/spare'), at('A/02.flac'));
    expect(await home.scan()).toEqual({ moved: 2, unchanged: 1 });
    await expectOneAt(at('A/02.flac'));
  });

  test('follows its audio when a new file takes its name', async () => {
    await move(at('A/01.flac'), at('A/00.flac'));
    await put('A/01.flac', 'New', 9);
    expect(await home.scan()).toEqual({ added: 1, moved: 1, unchanged: 2 });
    await expectOneAt(at('A/00.flac'));
  });

  test('is found when only its new folder is scanned', async () => {
    await move(at('A/01.flac'), at('B/01.flac'));
    expect(await home.scan([at('B')])).toEqual({ moved: 1 });
    await expectOneAt(at('B/01.flac'));
  });

  test('comes back from being missing, in another source', async () => {
    const other = tempFolder();
    await move(at('A/01.flac'), join(other, 'x.flac'));
    expect(await home.scan()).toEqual({ missing: 1, unchanged: 2 });
    expect(await home.scan([other])).toEqual({ moved: 1 });
    await expectOneAt(join(other, 'x.flac'));
  });

  test('survives the renaming of its whole source', async () => {
    await move(root, `${root}-renamed`);
    expect(await home.scan([`${root}-renamed`])).toEqual({ moved: 3 });
    await expectOneAt(`${root}-renamed/A/01.flac`);
  });

  test('goes on with its copy once its file is gone, and not with another song of the same audio', async () => {
    await cp(at('A/01.flac'), at('copy.flac'));
    expect(await home.scan()).toEqual({ added: 1, unchanged: 3 });
    await rm(at('A/01.flac'));
    await put('other.flac', 'Other', 1);
    expect(await home.scan()).toEqual({ added: 1, moved: 1, unchanged: 3 });
    await expectOneAt(at('copy.flac'));
  });

  test('does not hide a file that turns up elsewhere behind the copy that it was merged with', async () => {
    const other = tempFolder();
    await cp(at('A/01.flac'), at('copy.flac'));
    await home.scan();
    await move(at('copy.flac'), join(other, 'copy.flac'));
    expect(await home.scan()).toEqual({ moved: 1, unchanged: 3 });

    expect(await home.scan([other])).toEqual({ added: 1 });
    expect((await home.find()).map(({ location }) => location)).toEqual(
      expect.arrayContaining([at('A/01.flac'), join(other, 'copy.flac')]),
    );
  });

  test('returns when it is ripped again at its old place, but is not taken over by another song', async () => {
    await Promise.all([rm(at('A/01.flac')), rm(at('A/02.flac'))]);
    await home.scan();
    await Promise.all([put('A/01.flac', 'One', 8), put('A/02.flac', 'Unrelated', 9)]);
    expect(await home.scan()).toEqual({ updated: 1, added: 1, unchanged: 1 });
    await expectOneAt(at('A/01.flac'));
    expect(await home.titled('Two')).toMatchObject({ status: 'missing' });
  });

  test('is not taken over by a recording of another album and length that is put over its file', async () => {
    await writeAudio(at('A/01.flac'), { tags: { title: 'One', album: 'Studio' }, seed: 1 });
    await home.scan();
    await writeAudio(at('A/01.flac'), { tags: { title: 'One', album: 'Live' }, seed: 7, seconds: 9 });

    expect(await home.scan()).toEqual({ added: 1, missing: 1, unchanged: 2 });
    expect(await home.find({ query: 'album:Live' })).toMatchObject([{ genre: null }]);
  });

  test('outlives a disk that is not mounted', async () => {
    const before = await home.find();
    await move(root, `${root}-away`);
    for (const [prepare, cause] of [
      [() => undefined, /does not exist/],
      [() => mkdir(at('lost+found'), { recursive: true }), /suddenly empty/],
    ]) {
      await prepare();
      for (const addresses of [[], [at('A')]]) {
        expect(await home.scan(addresses)).toEqual({});
        expect([home.shortfall, await stateOfSource()]).toEqual([expect.stringMatching(cause), 'offline']);
      }
    }
    await rm(root, { recursive: true });
    await move(`${root}-away`, root);
    expect(await home.scan()).toEqual({ unchanged: 3 });
    expect([await home.find(), await stateOfSource()]).toEqual([before, 'online']);
  });

  test('is not taken from an unmounted disk by its copy on another', async () => {
    const backup = join(tempFolder(), 'backup');
    await cp(root, backup, { recursive: true });
    await move(root, `${root}-away`);
    await mkdir(root);
    expect(await home.scan([backup])).toEqual({ added: 3 });
  });

  test('goes missing from an emptied folder once the owner confirms it', async () => {
    await Promise.all(['A', 'C'].map((folder) => rm(at(folder), { recursive: true })));
    expect(await home.scan([], { allowEmpty: true })).toEqual({ missing: 3 });
    expect([await home.titled('One'), await stateOfSource()]).toMatchObject([
      { status: 'missing', genre: 'Mine' },
      'online',
    ]);
  });

  test('is kept while the link to its folder leads nowhere', async () => {
    const disk = join(tempFolder(), 'disk');
    await move(at('A'), disk);
    await symlink(disk, at('A'));
    await home.scan();
    await move(disk, `${disk}-away`);
    expect(await home.scan()).toEqual({ unchanged: 1 });
    expect([home.shortfall, await stateOfSource()]).toEqual([
      expect.stringMatching(/A: the link leads nowhere/),
      'incomplete',
    ]);
    expect(await home.scan([], { allowEmpty: true })).toEqual({ missing: 2, unchanged: 1 });
  });
});
