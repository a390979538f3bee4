import { execFileSync } from 'node:child_process';
import { appendFile, mkdir, readFile, rm, stat, symlink, utimes, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { setImmediate as nextTurn } from 'node:timers/promises';
import { OWNER_ID, Scope } from '@ledgerline/domain';
import { listAlbums, listArtists } from '@ledgerline/library';
import { diskPathOf } from '@ledgerline/media';
import { knownFilesIn, lastPosition, loadSources, loadTracks } from '@ledgerline/store';
import {
  describeOnBothDatabases,
  describeWith,
  encodeAudio,
  makeAudio,
  tempFolder,
  writeAudio,
} from '@ledgerline/testing';
import { OWNER, TestLibrary } from '../../../library/src/library.fixture';
import { readFiles } from '../scan/read-files';
import { listScanProblems, listSources } from '../sources/list-sources';

let home: TestLibrary;
let root: string;
let seed = 0;
const put = (path, tags = {}, options = {}) =>
  writeAudio(join(root, path), { tags, seed: ++seed, ...options });
const open = async (env = {}) => ([home, root] = [await TestLibrary.open(env), tempFolder()]);
afterEach(() => home.library.close());

describeOnBothDatabases('scanning a local folder', (database) => {
  beforeEach(async () => open({ DATABASE_URL: await database.newUrl() }));

  test('the known files come whole through pages, even where two tracks have had one path', async () => {
    for (const path of ['a/1.mp3', 'a/2.mp3', 'b/é.mp3', 'c/4.mp3']) await put(path, { title: path });
    await home.scan([root]);
    const { store } = home.library;
    await store.write(
      (tx) => tx.prisma.$executeRaw`UPDATE tracks SET path = 'a/1.mp3' WHERE path = 'a/2.mp3'`,
    );
    const [{ id }] = await loadSources(store);
    const paths = async (scope, pageSize) =>
      (await knownFilesIn(store, id, new Scope(scope), pageSize)).map(({ place }) => place.path);
    for (const pageSize of [1, 2, 3]) {
      expect(await paths([''], pageSize)).toEqual(['a/1.mp3', 'a/1.mp3', 'b/é.mp3', 'c/4.mp3']);
      expect(await paths(['a', 'c'], pageSize)).toEqual(['a/1.mp3', 'a/1.mp3', 'c/4.mp3']);
    }
  });

  test('adds, updates and marks missing, and a scan that finds nothing new appends nothing', async () => {
    await Promise.all([
      put('a.mp3', { title: 'A' }),
      put('b.flac', { title: 'B' }),
      put('c.WAV', { title: 'C' }),
    ]);
    expect(await home.scan([root])).toEqual({ added: 3 });

    const position = await lastPosition(home.library.store);
    await utimes(join(root, 'a.mp3'), 1, 1);
    expect(await home.scan()).toEqual({ unchanged: 3 });
    expect(await lastPosition(home.library.store)).toBe(position);

    await Promise.all([
      put('a.mp3', { title: 'A2' }),
      rm(join(root, 'b.flac')),
      put('d.mp3', { title: 'D' }),
    ]);
    const lines = [];
    const onChange = (code, location) => lines.push(`${code} ${location}`);
    expect(await home.scan([], { onChange })).toEqual({ added: 1, updated: 1, missing: 1, unchanged: 1 });
    expect(lines.sort()).toEqual([`A ${root}/d.mp3`, `D ${root}/b.flac`, `U ${root}/a.mp3`]);
    expect(await home.titles()).toEqual(['A2', 'C', 'D']);
    expect(await home.titled('B')).toMatchObject({ status: 'missing' });
  });

  test('a compilation is one album, and albums that share a title are two', async () => {
    for (const artist of ['One', 'Two', 'Three']) {
      await put(`flagged/${artist}.mp3`, { album: 'Summer Mix', artist, compilation: true });
      await put(`named/${artist}.flac`, {
        album: 'Winter Mix',
        artist,
        compilation: true,
        albumArtist: 'Various Artists',
      });
    }
    for (const artist of ['One', 'Two']) await put(`hits/${artist}.mp3`, { album: 'Greatest Hits', artist });
    await home.scan([root]);
    expect(
      (await listAlbums(home.library.store, OWNER_ID)).items.map((album) => [
        album.artist,
        album.title,
        album.trackCount,
      ]),
    ).toEqual([
      ['One', 'Greatest Hits', 1],
      ['Two', 'Greatest Hits', 1],
      ['Various Artists', 'Summer Mix', 3],
      ['Various Artists', 'Winter Mix', 3],
    ]);
    expect((await home.find({ query: 'summer', sort: 'artist' })).map((track) => track.artist)).toEqual([
      'One',
      'Three',
      'Two',
    ]);
  });

  test("punctuation does not split a band's name", async () => {
    await put('1.mp3', { artist: 'AC/DC' }, { id3Version: 3 });
    await put('2.mp3', { artist: 'AC/DC' }, { id3Version: 4 });
    await put('3.flac', { artist: 'ac/dc' });
    await put('4.mp3', { artist: 'Earth, Wind & Fire' });
    await put('5.flac', { artistValues: ['Left', 'Right'] });
    await home.scan([root]);
    expect(
      (await listArtists(home.library.store, OWNER_ID)).items.map((artist) => [
        artist.name,
        artist.trackCount,
      ]),
    ).toEqual([
      ['AC/DC', 3],
      ['Earth, Wind & Fire', 1],
      ['Left', 1],
      ['Right', 1],
    ]);
  });

  test('names that are not UTF-8 are readable, stay apart from their look-alikes, and open', async () => {
    const odd = Buffer.concat([Buffer.from(`${root}/`), Buffer.from('\xD8ya/\x80 \xD8.mp3', 'latin1')]);
    await writeAudio(odd, { seed: 900 });
    await put('Øya/€ Ø.mp3');
    expect(await home.scan([root])).toEqual({ added: 2 });
    expect(await home.scan()).toEqual({ unchanged: 2 });

    const tracks = await home.find();
    expect(tracks.map((track) => track.title)).toEqual(['€ Ø', '€ Ø']);
    const states = await loadTracks(
      home.library.store,
      tracks.map((track) => track.id),
    );
    const contents = await Promise.all(
      [...states.values()].map((state) => readFile(diskPathOf(root, state.place))),
    );
    expect(contents.filter((bytes) => bytes.equals(makeAudio({ seed: 900 })))).toHaveLength(1);
  });

  test('an MP3 that was half copied ends as one track of its full length', async () => {
    const whole = makeAudio({ seconds: 20, tags: { title: 'Slow' } });
    await writeFile(join(root, 'slow.mp3'), whole.subarray(0, whole.length / 2));
    await home.scan([root]);
    await appendFile(join(root, 'slow.mp3'), whole.subarray(whole.length / 2));
    expect(await home.scan()).toEqual({ updated: 1 });
    const track = await home.titled('Slow');
    expect([track.size, Math.round(track.durationMs / 1000)]).toEqual([whole.length, 20]);
  });

  test('two scans at once add each file once', async () => {
    await Promise.all([1, 2, 3].map((number) => put(`${number}.mp3`)));
    await Promise.all([home.scan([root]), home.scan([root])]);
    expect([(await home.find()).length, (await listSources(home.library.store, null)).length]).toEqual([
      3, 1,
    ]);
  });
});

describeWith('ffmpeg', 'a file whose index is at its end', () => {
  test('fails while half copied, and that is not held against the finished file', async () => {
    await open();
    const finished = join(tempFolder(), 'song.m4a');
    await encodeAudio(finished, { seconds: 5, tags: { title: 'Late' } });
    const whole = await readFile(finished);
    await writeFile(join(root, 'song.m4a'), whole.subarray(0, whole.length / 2));
    expect(await home.scan([root])).toEqual({ failed: 1 });
    await appendFile(join(root, 'song.m4a'), whole.subarray(whole.length / 2));
    expect(await home.scan()).toEqual({ added: 1 });
    const track = await home.titled('Late');
    expect([track.size, Math.round(track.durationMs / 1000)]).toEqual([whole.length, 5]);
    expect(await listScanProblems(home.library, OWNER)).toEqual([]);
  });
});

describe('what a scan looks at', () => {
  beforeEach(() => open());

  test('unchanged files are not opened, unreadable ones included, unless asked', async () => {
    await Promise.all([put('good.mp3'), writeFile(join(root, 'bad.mp3'), 'not audio')]);
    expect(await home.scan([root])).toEqual({ added: 1, failed: 1 });
    let opened = 0;
    const onProgress = () => opened++;
    expect([await home.scan([], { onProgress }), opened]).toEqual([{ unchanged: 1, failed: 1 }, 0]);
    expect([await home.scan([], { onProgress, reread: true }), opened]).toEqual([
      { unchanged: 1, failed: 1 },
      2,
    ]);
    expect((await listScanProblems(home.library, OWNER)).map((problem) => problem.location)).toEqual([
      join(root, 'bad.mp3'),
    ]);
  });

  test('a retag that keeps the size and the modification time is seen', async () => {
    await put('a.mp3', { title: 'Old' }, { seed: 1 });
    await utimes(join(root, 'a.mp3'), 1000, 1000);
    await home.scan([root]);
    const { size } = await stat(join(root, 'a.mp3'));
    await put('a.mp3', { title: 'New' }, { seed: 1 });
    await utimes(join(root, 'a.mp3'), 1000, 1000);
    await home.scan();
    expect(await home.titled('New')).toMatchObject({ size });
  });

  test('hidden files, other files and pipes are passed over', async () => {
    await Promise.all(
      ['seen.mp3', '._seen.mp3', '.trash/a.mp3', '@eaDir/a.mp3', 'cover.jpg'].map((path) => put(path)),
    );
    execFileSync('mkfifo', [join(root, 'pipe.mp3')]);
    expect(await home.scan([root])).toEqual({ added: 1 });
  });

  test('links are followed once', async () => {
    const outside = tempFolder();
    await Promise.all([
      put('real/a.mp3'),
      put('.annex/key'),
      writeAudio(join(outside, 'deep/b.mp3'), { seed: 901 }),
    ]);
    const links = {
      again: 'real',
      'real/loop': '..',
      up: '..',
      self: 'self',
      'a.mp3': 'real/a.mp3',
      'annexed.mp3': '.annex/key',
      out1: outside,
      out2: outside,
      out3: join(outside, 'deep'),
    };
    for (const [path, target] of Object.entries(links)) await symlink(target, join(root, path));
    expect(await home.scan([root])).toEqual({ added: 3 });
    expect(await home.scan([join(root, 'out2')])).toEqual({});
    expect((await home.find({ sort: 'path' })).map((track) => track.location.slice(root.length))).toEqual([
      '/annexed.mp3',
      '/out1/deep/b.mp3',
      '/real/a.mp3',
    ]);
  });

  test('a folder or named files are scanned alone', async () => {
    await Promise.all(['a/1.mp3', 'a/2.mp3', 'a b/3.mp3', 'c/4.mp3'].map((path) => put(path)));
    await home.scan([root]);
    await Promise.all([
      rm(join(root, 'a/1.mp3')),
      rm(join(root, 'a b/3.mp3')),
      put('c/5.mp3'),
      put('c/6.mp3'),
    ]);
    expect(await home.scan([join(root, 'a')])).toEqual({ missing: 1, unchanged: 1 });
    expect(await home.scan([join(root, 'a b/3.mp3'), join(root, 'c/5.mp3')])).toEqual({
      missing: 1,
      added: 1,
    });
  });

  test('a source inside a later one keeps its tracks, and a link to a source is that source', async () => {
    await Promise.all([put('inner/a.mp3'), put('b.mp3')]);
    await home.scan([join(root, 'inner')]);
    expect(await home.scan([root])).toEqual({ added: 1, unchanged: 1 });
    const alias = join(tempFolder(), 'alias');
    await symlink(root, alias);
    expect(await home.scan([alias])).toEqual({ unchanged: 2 });
    expect(await listSources(home.library.store, null)).toHaveLength(2);
  });

  test('one mistyped path changes nothing', async () => {
    await mkdir(join(root, 'music'));
    await expect(home.scan([join(root, 'music'), join(root, 'muisc')])).rejects.toThrow(
      /muisc does not exist/,
    );
    expect(await lastPosition(home.library.store)).toBe(0);
  });

  test('a scan that is stopped keeps what it read, and the next reads only the rest', async () => {
    await Promise.all(Array.from({ length: 60 }, (_, index) => put(`${index}.mp3`)));
    const stop = new AbortController();
    const onProgress = (done) => done === 20 && stop.abort(new Error('stopped'));
    await expect(home.scan([root], { signal: stop.signal, onProgress })).rejects.toThrow('stopped');
    const kept = (await home.find()).length;
    expect(kept).toBeGreaterThanOrEqual(20);
    expect(await home.scan()).toEqual({ added: 60 - kept, unchanged: kept });
  });
});

test('reading stays only a little ahead of slow commits', async () => {
  await open();
  let [read, committed, lead] = [0, 0, 0];
  await readFiles(Array(1000).fill({ file: {} }), {
    reader: { concurrency: 50, read: async () => (lead = Math.max(lead, ++read - committed)) },
    problems: { save: async () => undefined },
    signal: new AbortController().signal,
    batchSize: 10,
    onFileDone: () => undefined,
    commit: async (files) => (await nextTurn(), void (committed += files.length)),
  });
  expect(committed).toBe(1000);
  expect(lead).toBeLessThan(100);
});
