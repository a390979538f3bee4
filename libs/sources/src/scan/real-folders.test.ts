import { applyProposals, dismissProposals, listProposals } from '../../../upkeep/src/tidy';
import { writeTags } from '../../../upkeep/src/file-changes/write-tags';
import iconv from 'iconv-lite';
import { editTrack, openQueue, undoBatch } from '@ledgerline/library';
import { readDiskFacts } from '@ledgerline/media';
import { makeAudio, startGoogleStandIn, tempFolder, type GoogleStandIn } from '@ledgerline/testing';
import { OWNER, TestLibrary } from '../../../library/src/library.fixture';
import { diskShelf, driveShelf, type Shelf } from '../life/shelves.fixture';
import { listSkippedAudio, setIgnorePatterns } from '../sources/ignoring';
import { getSources } from '../sources/list-sources';
import { pollSources } from './follow-sources';
import { runWaitingScans } from './run-waiting-scans';

let google: GoogleStandIn;
let home: TestLibrary;
let shelf: Shelf;
let seed = 0;
const { signal } = new AbortController();
const EMPTY = Buffer.alloc(0);

const put = (path: string, tags = {}): void => shelf.write(path, makeAudio({ tags, seed: ++seed }));
/** An MP3 whose only tag is an ID3v1 one, in a code page. */
function putOld(path: string, encoding: string, title: string, artist = 'Band'): void {
  const tag = Buffer.alloc(128);
  tag.write('TAG');
  iconv.encode(title, encoding).copy(tag, 3);
  iconv.encode(artist, encoding).copy(tag, 33);
  shelf.write(path, Buffer.concat([makeAudio({ seed: ++seed }), tag]));
}
const under = (location: string): string => location.replace(`${shelf.address}/`, '');
const paths = async (): Promise<string[]> =>
  (await home.find()).map(({ location }) => under(location)).sort();
const skipped = async (): Promise<Record<string, string>> =>
  Object.fromEntries(
    (await listSkippedAudio(home.library, OWNER)).map((one) => [under(one.location), one.reason]),
  );
const ignore = async (...patterns: string[]): Promise<unknown> =>
  setIgnorePatterns(home.library, OWNER, (await getSources(home.library, OWNER))[0].id, patterns);

/** On Drive, only what the changes feed names is scanned. */
async function follow(): Promise<string[]> {
  if (shelf.kind === 'disk') await home.scan();
  else {
    const queue = await openQueue(home.library);
    await pollSources(home.library, queue, signal);
    await runWaitingScans(home.library, { signal, progress: () => undefined });
    await queue.close();
  }
  expect((await getSources(home.library, OWNER))[0].state).toBe('online');
  return paths();
}

beforeAll(async () => (google = await startGoogleStandIn({ retryBaseMs: 1 })));
afterAll(() => google.close());
afterEach(() => home.library.close());

describe.each(['disk', 'drive'])('on a %s', (kind) => {
  beforeEach(async () => {
    google.reset();
    home = await TestLibrary.open(google.env);
    shelf =
      kind === 'disk' ? diskShelf('Music', tempFolder()) : driveShelf('Music', google.drive, () => false);
  });

  test('music with a dot is found, and the audio that is skipped is listed with its reason', async () => {
    const music = ['...And More/1.mp3', '.5 Chapter/1.mp3', 'Album/...Ready.mp3', 'Some/1.mp3'];
    const others = [
      '#snapshot/daily/A/1.mp3',
      'lost+found/1.mp3',
      'Album/._1.mp3',
      'Album/@eaDir/1.mp3',
      'Album/2.m4p',
    ];
    for (const path of [...music, ...others, 'Ringtones/1.mp3', 'Memos/Old/1.mp3', 'Some/Demos/1.mp3'])
      put(path);
    for (const path of ['.nomedia', '.git/HEAD', 'Ringtones/.nomedia', 'Memos/.ndignore'])
      shelf.write(path, EMPTY);
    shelf.write('Some/.ndignore', Buffer.from('Demos/\n'));
    expect(await home.scan([shelf.address])).toEqual({ added: 4 });
    expect(await paths()).toEqual(music);
    expect(await skipped()).toEqual({
      '#snapshot': 'it is a system folder',
      'lost+found': 'it is a system folder',
      'Album/2.m4p': 'it is copy-protected',
      Memos: 'it holds an empty .ndignore file',
      Ringtones: 'it holds a .nomedia file',
      'Some/Demos': 'it matches “Demos/” of Some/.ndignore',
    });
    shelf.remove('Album/2.m4p');
    await follow();
    expect(await skipped()).not.toHaveProperty(['Album/2.m4p']);
  });

  test('a track that becomes ignored comes back whole, and is not merged with its copy meanwhile', async () => {
    const song = { title: 'Tide', artist: 'Ann', album: 'Sea', trackNumber: 1 };
    put('A/1.mp3', song);
    put('Off/Deep/0.mp3');
    shelf.write('Off/.nomedia', EMPTY);
    await home.scan([shelf.address]);
    const { id } = await home.edit('Tide', { genre: 'Mine' });
    put('B/1.mp3', song);
    const both = await follow();

    shelf.write('A/.nomedia', EMPTY);
    expect(await follow()).toEqual(['B/1.mp3']);
    shelf.remove('A/.nomedia');
    expect(await follow()).toEqual(both);
    await ignore('*.mp3');
    expect(await follow()).toEqual([]);
    await ignore();
    expect(await follow()).toEqual(both);
    expect(await home.find({ query: 'genre:Mine' })).toMatchObject([
      { id, location: shelf.locationOf('A/1.mp3') },
    ]);

    shelf.rename('B/1.mp3', 'Off/Deep/1.mp3');
    expect(await follow()).toEqual(['A/1.mp3']);
  });

  test('tags in an old code page read right where their folder makes it certain, and no edit gives way', async () => {
    putOld('Mix/1.mp3', 'gbk', '春天的故事');
    putOld('Mix/2.mp3', 'windows-1252', 'Café Zoë', 'Mylène');
    putOld('Ru/1.mp3', 'windows-1251', 'Да');
    await home.scan([shelf.address]);
    expect(await home.titles()).toEqual(['Äà', 'Café Zoë', '春天的故事']);
    await home.edit('春天的故事', { title: 'Spring' });

    putOld('Ru/2.mp3', 'windows-1251', 'Зимняя дорога');
    await follow();
    expect(await home.titles()).toEqual(['Café Zoë', 'Spring', 'Да', 'Зимняя дорога']);
    expect(await listProposals(home.library, OWNER)).toEqual([]);
    expect(await home.scan([], { reread: true })).toEqual({ unchanged: 4 });
  });

  test('a scan that is cut short before it has judged the tags leaves that to the next', async () => {
    put('A/0.mp3');
    await home.scan([shelf.address]);
    putOld('A/1.mp3', 'windows-1250', 'Largo', 'Dvořák');
    const onChange = (): void => {
      throw new Error('Cut short');
    };
    await expect(home.scan([], { onChange })).rejects.toThrow('Cut short');
    await home.scan();
    expect(await listProposals(home.library, OWNER)).toHaveLength(1);
  });

  test('neither an undo nor an edit that repeats the misreading keeps it from being repaired', async () => {
    putOld('Ru/1.mp3', 'windows-1251', 'Да');
    putOld('More/1.mp3', 'windows-1251', 'Он');
    await home.scan([shelf.address]);
    const { batch } = await editTrack(home.library, OWNER, (await home.titled('Äà')).id, { title: 'Yes' });
    await home.edit('Îí', { title: 'He' });
    await home.edit('He', { title: 'Îí' });

    putOld('Ru/2.mp3', 'windows-1251', 'Зимняя дорога');
    putOld('More/2.mp3', 'windows-1251', 'Белая ночь');
    await home.scan();
    await undoBatch(home.library, OWNER, batch);
    expect(await home.titles()).toEqual(['Белая ночь', 'Да', 'Зимняя дорога', 'Он']);
  });

  test('a reading in doubt waits for a person, who may confirm it, undo that, or dismiss it', async () => {
    putOld('A/1.mp3', 'windows-1250', 'Largo', 'Dvořák');
    await home.scan([shelf.address]);
    const [proposal] = await listProposals(home.library, OWNER);
    expect(proposal.changes).toMatchObject([{ field: 'artist', from: 'Dvoøák', to: 'Dvořák' }]);
    const { batch } = await applyProposals(home.library, OWNER, [proposal.id]);
    await home.scan([], { reread: true });
    expect(await home.titled('Largo')).toMatchObject({ artist: 'Dvořák' });
    await expect(applyProposals(home.library, OWNER, [proposal.id])).rejects.toThrow(/no proposal/);

    await undoBatch(home.library, OWNER, batch);
    await dismissProposals(home.library, OWNER, [proposal.id]);
    await home.scan([], { reread: true });
    expect(await listProposals(home.library, OWNER)).toEqual([]);
    expect(await home.titled('Largo')).toMatchObject({ artist: 'Dvoøák' });
  });

  test('an ignore file that cannot be used keeps the tracks under it, and says why', async () => {
    put('A/1.mp3');
    put('B/1.mp3');
    await home.scan([shelf.address]);
    shelf.write('A/.ndignore', Buffer.from('*a'.repeat(9)));
    expect(await home.scan()).toEqual({ unchanged: 1, failed: 1 });
    expect(home.shortfall).toMatch(/A: its .ndignore cannot be used.*wildcards/);
  });
});

test('writing an edit keeps the repairs, and puts no misreading into the file', async () => {
  home = await TestLibrary.open();
  shelf = diskShelf('Music', tempFolder());
  putOld('Ru/1.mp3', 'windows-1251', 'Зимняя дорога', 'Иван Петров');
  const v2 = makeAudio({ tags: { title: 'Áåëàÿ íî÷ü', label: 'Ìåëîäèÿ' }, seed: ++seed });
  shelf.write('Ru/2.mp3', v2);
  await home.scan([shelf.address]);
  const { location } = await home.edit('Зимняя дорога', { year: 1999 });
  await home.edit('Белая ночь', { year: 1999 });

  expect(await writeTags(home.library, OWNER)).toMatchObject({ written: 2 });
  const first = { title: 'Зимняя дорога', artist: 'Иван Петров', year: 1999 };
  expect(await home.find({ sort: 'title' })).toMatchObject([
    { title: 'Белая ночь', label: 'Мелодия' },
    first,
  ]);
  expect((await readDiskFacts(location)).tags).toMatchObject(first);
  expect(await home.scan([], { reread: true })).toEqual({ unchanged: 2 });
});
