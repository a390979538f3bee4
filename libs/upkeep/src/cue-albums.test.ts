import { execFileSync } from 'node:child_process';
import { cpSync, mkdirSync, readdirSync, readFileSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { buffer } from 'node:stream/consumers';
import {
  browseAlbums,
  createPlaylist,
  editTrack,
  getTrack,
  randomTracks,
  rateTracks,
  songsOf,
  sourceTracks,
  starAlbumOrArtist,
} from '@ledgerline/library';
import { readDiskFacts } from '@ledgerline/media';
import { moveSource, trackExtras } from '@ledgerline/sources';
import {
  loadPlaylistFiles,
  loadProblems,
  loadSources,
  loadTracksOfSource,
  verifyReadModels,
} from '@ledgerline/store';
import {
  corpusFolder,
  describeOnBothDatabases,
  describeWith,
  makeAudio,
  tempFolder,
  visibleFiles,
  writeAudio,
} from '@ledgerline/testing';
import { addDevice, encodeOne, openStream, syncDevice } from '@ledgerline/transfer';
import iconv from 'iconv-lite';
import { OWNER, TestLibrary } from '../../library/src/library.fixture';
import { typeIn, valueIn } from '../../sheet/src/household.fixture';
import { useStandIn } from '../../sheet/src/stand-in.fixture';
import { findDuplicates } from './duplicates';
import { trashTrack } from './file-changes/trash';
import { writeTags } from './file-changes/write-tags';
import { importFile } from './importing/import-file';
import { prune } from './removal/prune';

const TIMES = { One: '00:00:00', Two: '00:03:37', Three: '00:06:01' };
const sheetText = (times = TIMES, file = 'image.wav') =>
  [
    ...['PERFORMER "Owls"', 'TITLE "Night"', `FILE "${file}" WAVE`],
    ...Object.entries(times).flatMap(([title, time], at) => [
      `  TRACK 0${at + 1} AUDIO`,
      `    TITLE "${title}"`,
      `    INDEX 01 ${time}`,
    ]),
  ].join('\r\n');

let home: TestLibrary;
let root: string;
const at = (path) => join(root, path);
const titles = async (filter = {}) => (await home.find(filter)).map(({ title }) => title);
const open = async (env = {}) => {
  root = tempFolder();
  home = await TestLibrary.open({ HOME: tempFolder(), ...env });
};
const writeAlbum = async (folder = 'Night') => {
  await writeAudio(at(`${folder}/image.flac`), { seconds: 9 });
  writeFileSync(at(`${folder}/image.cue`), sheetText());
};
const problems = async () => {
  const [{ id }] = await loadSources(home.library.store);
  return (await loadProblems(home.library.store, id)).map(({ path, message }) => `${path}: ${message}`);
};

describeOnBothDatabases('an album in one file', (database) => {
  beforeEach(async () => open({ DATABASE_URL: await database.newUrl() }));
  afterEach(async () => {
    expect(await verifyReadModels(home.library.store)).toMatchObject({ differences: [] });
    await home.library.close();
  });

  test('follows its sheet as that comes, changes and goes, and loses nothing', async () => {
    await writeAudio(at('Night/image.flac'), { seconds: 9, tags: { title: 'Whole' } });
    await home.scan([root]);
    const whole = await home.edit('Whole', { genre: 'Folk' });
    await rateTracks(home.library, OWNER, [whole.id], 4);
    await starAlbumOrArtist(home.library, OWNER, { kind: 'album', id: whole.albumId }, true);
    const { id: playlistId } = await createPlaylist(home.library, OWNER, {
      name: 'List',
      trackIds: [whole.id],
    });
    const listed = async () =>
      (await sourceTracks(home.library, OWNER, { kind: 'playlist', playlistId })).trackIds;

    writeFileSync(at('Night/image.cue'), sheetText());
    expect(await home.scan([at('Night/image.cue')])).toEqual({ added: 3 });
    const parts = await home.find({ includeMissing: true });
    const inherited = { album: 'Night', artist: 'Owls', genre: 'Folk', rating: 4, addedAt: whole.addedAt };
    expect(parts).toMatchObject([
      { ...inherited, title: 'One', trackNumber: 1, durationMs: 3493 },
      { ...inherited, title: 'Two', trackNumber: 2, durationMs: 2520 },
      { ...inherited, title: 'Three', trackNumber: 3, durationMs: 2987 },
    ]);
    expect(parts[0].albumId).not.toBe(whole.albumId);
    expect((await browseAlbums(home.library, OWNER)).items).toMatchObject([
      { id: parts[0].albumId, starredAt: expect.any(String) },
    ]);
    const ids = parts.map(({ id }) => id);
    expect([await listed(), (await getTrack(home.library.store, whole.id, OWNER.id)).title]).toEqual([
      ids,
      'Whole',
    ]);
    expect([await home.scan(), await home.scan([], { reread: true })]).toEqual([
      { unchanged: 3 },
      { unchanged: 3 },
    ]);

    await rateTracks(home.library, OWNER, [ids[1]], 1);
    writeFileSync(
      at('Night/image.cue'),
      sheetText({ One: '00:00:00', Second: '00:03:37', Three: '00:06:01' }),
    );
    expect(await home.scan()).toEqual({ updated: 1, unchanged: 2 });
    writeFileSync(at('Night/image.cue'), '');
    await home.scan();
    expect([await titles(), await problems()]).toEqual([
      ['One', 'Second', 'Three'],
      [expect.stringContaining('not a CUE sheet')],
    ]);

    rmSync(at('Night/image.cue'));
    await home.scan();
    expect([await home.find(), await listed(), await problems()]).toMatchObject([
      [{ id: whole.id, rating: 4 }],
      [whole.id],
      [],
    ]);
    writeFileSync(at('Night/image.cue'), sheetText());
    await home.scan();
    expect([(await home.find()).map(({ rating }) => rating), await listed()]).toEqual([[4, 1, 4], ids]);
  });

  test('keeps its tracks when it is moved, encoded again, lost and found', async () => {
    await writeAlbum();
    await writeAudio(at('other.mp3'), { tags: { artist: 'Zed' } });
    expect(await home.scan([root])).toEqual({ added: 4 });
    const idsNow = async () => (await home.find({ query: 'album:Night' })).map(({ id }) => id);
    const ids = await idsNow();

    renameSync(at('Night'), at('Moved'));
    expect([await home.scan(), await idsNow()]).toEqual([{ moved: 3, unchanged: 1 }, ids]);
    rmSync(at('Moved/image.flac'));
    await writeAudio(at('Moved/image.wav'), { seconds: 9 });
    await home.scan();
    expect([await idsNow(), await titles({ query: 'status:missing', includeMissing: true })]).toEqual([
      ids,
      [],
    ]);

    const [elsewhere, [source]] = [tempFolder(), await loadSources(home.library.store)];
    cpSync(root, elsewhere, { recursive: true });
    expect(await moveSource(home.library, OWNER, source.id, elsewhere)).toMatchObject({
      found: 2,
      tracks: 2,
    });
    root = elsewhere;
    renameSync(at('Moved/image.wav'), at('away'));
    expect(await home.scan()).toEqual({ missing: 3, unchanged: 1 });
    renameSync(at('away'), at('Moved/image.wav'));
    await home.scan();
    expect(await idsNow()).toEqual(ids);

    rmSync(at('Moved'), { recursive: true });
    await home.scan();
    expect((await prune(home.library, OWNER)).forgotten).toBe(3);
    const left = await loadTracksOfSource(home.library.store, source.id);
    expect(left.filter(({ place }) => place.path === 'Moved/image.wav')).toEqual([]);
  });
});

describe('the tracks of a sheet', () => {
  beforeEach(() => open());
  afterEach(() => home.library.close());

  test("never change their file, are not each other's duplicates, and have their own lyrics", async () => {
    await writeAlbum();
    writeFileSync(at('Night/image.lrc'), '[00:01.00]first\n[00:04.00]second\n[00:07.00]third');
    writeFileSync(at('Night/03 - Three.lrc'), '[00:00.50]own');
    await home.scan([root]);
    const bytes = readFileSync(at('Night/image.flac'));
    const two = await home.edit('Two', { comment: 'Edited' });
    await expect(trashTrack(home.library, OWNER, two.id)).rejects.toThrow('several tracks of this file');
    expect(await writeTags(home.library, OWNER)).toMatchObject({ written: 0, refused: 1 });
    expect([
      readFileSync(at('Night/image.flac')).equals(bytes),
      await findDuplicates(home.library, OWNER),
    ]).toEqual([true, []]);

    const linesOf = async (title) =>
      (await trackExtras(home.library, OWNER, (await home.titled(title)).id)).lyrics.map(
        ({ lines }) => lines,
      );
    expect(await songsOf(home.library, OWNER, [two])).toMatchObject([{ path: 'Night/image - 02 Two.flac' }]);
    expect(await linesOf('Two')).toEqual([[{ startMs: 507, text: 'second' }]]);
    expect(await linesOf('Three')).toContainEqual([{ startMs: 500, text: 'own' }]);

    await writeAlbum('Copy');
    await home.scan();
    expect((await findDuplicates(home.library, OWNER)).map(({ ids }) => ids.length)).toEqual([2, 2, 2]);
  });

  test("are what playlist files and other programs' libraries mean by their file", async () => {
    await writeAlbum();
    writeFileSync(
      at('list.m3u'),
      'Night/image.cue\n#EXTINF:3,Owls - Two\nNight/image.flac\nNight/image.flac\n',
    );
    await home.scan([root]);
    const [one, two, three] = (await home.find()).map(({ id }) => id);
    const [{ playlistId }] = await loadPlaylistFiles(home.library.store);
    const { trackIds } = await sourceTracks(home.library, OWNER, { kind: 'playlist', playlistId });
    expect(trackIds).toEqual([one, two, three, two, one, two, three]);

    writeFileSync(
      at('ratings.csv'),
      `location,title,track,durationMs,rating\n${at('Night/image.flac')},Whole,1,9000,4\n`,
    );
    await importFile(home.library, OWNER, at('ratings.csv'));
    expect((await home.find()).map(({ title, rating }) => [title, rating])).toEqual([
      ['One', 4],
      ['Two', 4],
      ['Three', 4],
    ]);
  });

  test('go on as the songs that are cut from it', async () => {
    await writeAlbum();
    await home.scan([root]);
    const { id } = await home.titled('Two');
    rmSync(at('Night/image.flac'));
    for (const [seed, [title, seconds]] of Object.entries({ One: 3.5, Two: 2.5, Three: 3 }).entries())
      await writeAudio(at(`Night/${title}.flac`), {
        seed,
        seconds,
        tags: { title, artist: 'Owls', album: 'Night', trackNumber: seed + 1 },
      });
    await home.scan();
    expect([await home.titled('Two'), await home.scan(), await problems()]).toMatchObject([
      { id, part: null, location: at('Night/Two.flac') },
      { unchanged: 3 },
      [],
    ]);
  });

  test.each([
    ['windows-1251', ['Группа крови', 'Закрой за мной дверь', 'Спокойная ночь']],
    ['shift_jis', ['春の海', 'さくらさくら', '夏の思い出']],
    ['windows-1252', ['Déjà vu', 'Über Nacht', 'Mañana']],
    ['utf-16', ['Ωμέγα', '夜', 'Ночь']],
  ])('are read in %s', async (encoding, names) => {
    await writeAudio(at('IMAGE.FLAC'), { seconds: 9 });
    const times = Object.fromEntries(Object.values(TIMES).map((time, index) => [names[index], time]));
    writeFileSync(at('a.CUE'), iconv.encode(sheetText(times).replaceAll('\n', ''), encoding));
    await home.scan([root]);
    expect(await titles()).toEqual(names);
  });

  test('are the chapters of a book, until a person says that it is none', async () => {
    await writeAudio(at('image.mp3'), { seconds: 9, tags: { title: 'Tale', genre: 'Hörbuch' } });
    writeFileSync(at('image.cue'), sheetText());
    await home.scan([root]);
    const [book] = await home.find({ query: 'audiobook:true' });
    expect((await trackExtras(home.library, OWNER, book.id)).chapters[1]).toEqual({
      title: 'Two',
      startMs: 3493,
      endMs: 6013,
    });
    expect(await randomTracks(home.library, OWNER, {}, 5)).toEqual([]);
    await home.edit('Tale', { audiobook: false });
    await home.scan();
    expect([await titles(), await titles({ query: 'audiobook:true' })]).toEqual([
      ['One', 'Two', 'Three'],
      [],
    ]);
  });
});

describeWith('corpus', "other programs' sheets", () => {
  test('are read', async () => {
    await open();
    const folder = join(corpusFolder, '../cue');
    for (const name of readdirSync(folder)) {
      const [text, own] = [readFileSync(join(folder, name), 'utf8'), at(name.replace(/^.*--|\.cue$/g, ''))];
      mkdirSync(own);
      writeFileSync(join(own, name), text);
      // Only the header, which gives the length.
      const audio = makeAudio({ seconds: 310 }).subarray(0, 20_000);
      mkdirSync(join(own, 'files'));
      for (const [, file] of text.matchAll(/^FILE "?([^" \r\n]+)/gm)) writeFileSync(join(own, file), audio);
    }
    await home.scan([root]);
    const read = async (name) =>
      (await home.find({ folder: at(name), sort: 'path,trackNumber' })).map(
        ({ title, artist }) => `${title} / ${artist}`,
      );
    expect(await read('onesong')).toEqual(['Un soffio caldo / Zucchero']);
    expect(await read('fullmetadata')).toEqual(['Un soffio caldo / Zucchero', 'Hey you! / Zucchero himself']);
    for (const name of ['twosongs', 'brokensong'])
      expect(await read(name)).toEqual([
        'Un soffio caldo / Zucchero himself',
        "Somewon Else's Tears / Zucchero himself",
      ]);
    expect(await read('manyfiles')).toEqual([
      ...['A1Song1 / Artist One', 'A1Song2 / Artist One', 'A2P1Song1 / Artist X'],
      ...['A2P1Song2 / Artist Two', 'A2P2Song1 / Artist Two'],
    ]);
    expect(await titles({ folder: at('withdatafiles'), sort: 'path' })).toEqual([
      'A1',
      'file2',
      'file3',
      'D1',
    ]);
    expect(await titles({ folder: at('manyfilesbroken'), sort: 'path,trackNumber' })).toEqual([
      'A1',
      'A3',
      'file2',
      'C1',
      'file4',
    ]);
    await home.library.close();
  });
});

const ffmpeg = (args, input = undefined) =>
  execFileSync('ffmpeg', ['-v', 'error', ...args], { input, maxBuffer: 2 ** 28 });
const decoded = (input, bits = 16) =>
  typeof input === 'string'
    ? ffmpeg(['-i', input, '-f', `s${bits}le`, '-'])
    : ffmpeg(['-i', '-', '-f', `s${bits}le`, '-'], input);
const noise = (path, rate, ...options) =>
  ffmpeg(['-f', 'lavfi', '-i', `anoisesrc=d=9:r=${rate}:a=0.3:seed=1`, ...options, path]);

async function streamed(library, id) {
  const { signal } = new AbortController();
  const file = await openStream(library, OWNER, id, {}, signal);
  const middle = file.size >> 1;
  const ranges = [
    { start: 0, end: middle },
    { start: middle + 1, end: file.size - 1 },
  ];
  return Buffer.concat(
    await Promise.all(ranges.map(async (range) => buffer(await file.read(range, signal)))),
  );
}

describeWith('ffmpeg', 'the audio of a sheet', () => {
  const scene = useStandIn();

  test.each([
    ['flac', 44_100, 24, ['-sample_fmt', 's32']],
    ['wav', 32_000, 16, []],
    ['mp3', 44_100, 16, ['-q:a', '4']],
  ])('in %s, streamed and joined, is that of the file', async (extension, rate, bits, options) => {
    await open();
    noise(at(`image.${extension}`), rate, ...options, '-metadata', `cuesheet=${sheetText()}`);
    if (extension === 'wav') writeFileSync(at('image.cue'), sheetText());
    await home.scan([root]);
    const parts = [];
    for (const { id } of await home.find()) parts.push(decoded(await streamed(home.library, id), bits));
    expect(parts.map(({ length }) => length / (bits / 8))[0]).toBe(Math.round((3 + 37 / 75) * rate));
    expect([parts.length, Buffer.concat(parts).equals(decoded(at(`image.${extension}`), bits))]).toEqual([
      3,
      true,
    ]);
    await home.library.close();
  });

  test('is encoded, and copied to a device, a track at a time and with its tags', async () => {
    await open();
    await writeAudio(at('image.mp3'), { seconds: 9, coverBytes: 500 });
    writeFileSync(at('image.cue'), sheetText());
    await home.scan([root]);
    const [stick, out] = [tempFolder(), join(tempFolder(), 'two.mp3')];
    const { id } = await home.edit('Two', { title: 'Second' });
    await encodeOne(home.library, OWNER, { source: id, profile: 'mp3', overrides: [], out });
    expect(await readDiskFacts(out)).toMatchObject({
      tags: { title: 'Second', trackNumber: 2 },
      audio: { codec: 'mp3', hasCover: true },
    });
    expect(decoded(out).length / 4).toBe(2.52 * 44_100);

    await addDevice(home.library, OWNER, { name: 'car', path: stick, profile: 'flac' });
    expect((await syncDevice(home.library, 'car')).counts).toMatchObject({ copied: 3, failed: 0 });
    const copies = visibleFiles(stick)
      .filter((path) => path.endsWith('.flac'))
      .sort();
    expect(
      Buffer.concat(copies.map((path) => decoded(join(stick, path)))).equals(decoded(at('image.mp3'))),
    ).toBe(true);
    expect((await syncDevice(home.library, 'car')).counts).toMatchObject({ copied: 0, skipped: 3 });
    await home.library.close();
  });

  test('passes on what is edited in the row that it had, or by its id', async () => {
    const { drive } = scene.google;
    const household = await scene.open();
    const folderId = await household.addFolder('Music', {});
    const fileId = drive.addFile('image.wav', folderId, makeAudio({ format: 'wav', seconds: 9 }));
    await household.scan();
    await household.create();
    await household.sync();
    const [whole] = await household.tracks();
    drive.addFile('image.cue', folderId, Buffer.from(sheetText()));
    await household.scan();
    const [, two] = await household.tracks();
    await editTrack(household.library, OWNER, two.id, { genre: 'Own' });
    await editTrack(household.library, OWNER, whole.id, { artist: 'Larks', title: 'Whole' });

    const tab = household.sheet.tab('Music');
    typeIn(tab, fileId, 'genre', 'Folk');
    await household.sync();
    await household.sync();
    const larks = { artist: 'Larks', albumArtist: 'Larks' };
    expect(await household.tracks()).toMatchObject([
      { ...larks, title: 'One', genre: 'Folk' },
      { ...larks, id: two.id, title: two.title, genre: 'Own' },
      { ...larks, genre: 'Folk' },
    ]);
    const [one] = await household.tracks();
    expect([valueIn(tab, `part:${one.id}`, 'genre'), await household.isAtRest()]).toEqual(['Folk', true]);
  });

  test("has its sheet's names, not those that a linked Sheet kept of its folder", async () => {
    const { drive } = scene.google;
    const household = await scene.open();
    const folderId = drive.addFolder('Rip 7', await household.addFolder('Music', {}));
    drive.addFile('image.wav', folderId, makeAudio({ format: 'wav', seconds: 9 }));
    await household.scan();
    await household.create();
    await household.sync();
    drive.addFile('image.cue', folderId, Buffer.from(sheetText()));

    const restored = await scene.open();
    await restored.link(household.sheet);
    await restored.scan();
    expect((await restored.tracks()).map(({ album }) => album)).toEqual(['Night', 'Night', 'Night']);
  });

  test('on Drive is fetched only in part, and each track has a row in the Sheet', async () => {
    const { drive, requests } = scene.google;
    const household = await scene.open();
    const image = makeAudio({ format: 'wav', seconds: 3000 });
    const folderId = await household.addFolder('Music', {});
    drive.addFile('image.wav', folderId, image);
    const sheetId = drive.addFile(
      'image.cue',
      folderId,
      Buffer.from(sheetText({ One: '00:00:00', Two: '40:00:00', Three: '40:03:00' })),
    );
    requests.clear();
    await household.scan();
    const [, two] = (await sourceTracks(household.library, OWNER, { kind: 'query', filter: {} })).trackIds;
    const first = image.indexOf('data') + 8 + 2400 * 16_000;
    expect(
      decoded(await streamed(household.library, two)).equals(image.subarray(first, first + 3 * 16_000)),
    ).toBe(true);
    expect(requests.downloadedBytes).toBeLessThan(image.length / 2);

    await household.create();
    await household.sync();
    const tab = household.sheet.tab('Music');
    typeIn(tab, `part:${two}`, 'title', 'Second');
    await household.sync();
    drive.rename(sheetId, 'renamed.cue');
    await household.scan();
    expect((await household.tracks()).map(({ title }) => title)).toEqual(['One', 'Second', 'Three']);
    expect([tab.rows().length, await household.isAtRest()]).toEqual([4, true]);

    const restored = await scene.open();
    await restored.link(household.sheet);
    await restored.scan();
    await restored.sync();
    expect([(await restored.tracks())[1], valueIn(tab, `part:${two}`, 'title')]).toMatchObject([
      { id: two, title: 'Second' },
      'Second',
    ]);
  });
});
