import { join } from 'node:path';
import { describeOnBothDatabases, tempFolder, writeAudio } from '@ledgerline/testing';
import { OWNER, TestLibrary } from '../library.fixture';
import { findTracks } from './find-tracks';

const FILES = {
  'rock/a.mp3': { title: 'Song 10', artist: 'Björk', album: 'First', year: 1993, genre: 'Pop; Art' },
  'rock/b.mp3': { title: 'Song 2', artist: 'The Band', album: 'First', year: 1999 },
  'rock & roll/c.flac': { title: "100% 'Pure' _", artist: 'Band', album: 'Second', year: 2004 },
  'd.wav': { title: 'Noe\u0308l', artist: 'Straße; Band' },
  'e.mp3': { title: '東京', artist: 'Яр', year: 1999 },
};
const [TEN, TWO, PURE, NOEL, TOKYO] = ['Song 10', 'Song 2', "100% 'Pure' _", 'No\u00ebl', '東京'];

describeOnBothDatabases('finding tracks', (database) => {
  let home: TestLibrary;
  let root: string;
  beforeAll(async () => {
    [home, root] = [
      await TestLibrary.open({ DATABASE_URL: await database.newUrl() }),
      join(tempFolder(), 'Music'),
    ];
    for (const [path, tags] of Object.entries(FILES)) await writeAudio(join(root, path), { tags });
    await home.scan([root]);
  });
  afterAll(() => home.library.close());

  test.each([
    ['', [PURE, NOEL, TWO, TEN, TOKYO]],
    ['BJORK song', [TEN]],
    ['noe\u0308l', [NOEL]],
    ['strasse', [NOEL]],
    ['яр 京', [TOKYO]],
    ['artist:band', [PURE, NOEL, TWO]],
    ['artist=band', [PURE, NOEL]],
    ['artist:"the band"', [TWO]],
    ['genre=art', [TEN]],
    ['year:1990..1999', [TWO, TEN, TOKYO]],
    ['year>1999', [PURE]],
    ['-year:1999', [PURE, NOEL, TEN]],
    ['year:""', [NOEL]],
    ['year<99999999999', [PURE, TWO, TEN, TOKYO]],
    ['codec:FLAC lossless:yes', [PURE]],
    ['mpegVersion:1 mpegLayer:3 bitrate:128k channels:2 -vbr:yes size>1k song', [TWO, TEN]],
    ['%', [PURE]],
    ['_', [PURE]],
    ["'; DROP TABLE tracks; --", []],
    ['\0song\0 2', [TWO]],
  ])('%j', async (query, titles) => {
    expect(await home.titles({ query })).toEqual(titles);
  });

  test('matching can be exact', async () => {
    expect(await home.titles({ query: 'artist:band', whole: true, caseSensitive: true })).toEqual([]);
    expect(await home.titles({ query: 'artist:Band', whole: true, caseSensitive: true })).toEqual([
      PURE,
      NOEL,
    ]);
    expect(await home.titles({ query: 'Bjork', caseSensitive: true })).toEqual([]);
  });

  test('a folder is named by its path or under its source', async () => {
    expect(await home.titles({ folder: join(root, 'rock') })).toEqual([TWO, TEN]);
    expect(await home.titles({ folder: 'music/rock & roll/' })).toEqual([PURE]);
    expect(await home.titles({ folder: join(root, '..') })).toHaveLength(5);
    await expect(home.titles({ folder: tempFolder() })).rejects.toThrow(/outside every source/);
  });

  test.each(['', 'year', '-year,title', 'artist,-size', 'driveId,-vbr', '-mpegVersion'])(
    'pages sorted by %j add up to the whole',
    async (sort) => {
      const paged = [];
      let cursor;
      do {
        const page = await findTracks(home.library, OWNER, { sort }, 2, cursor);
        paged.push(...page.items);
        cursor = page.nextCursor;
      } while (cursor);
      expect(paged).toEqual(await home.find({ sort }));
      expect(paged).toHaveLength(5);
    },
  );

  test.each([
    '',
    'sort:-year',
    'sort:album',
    'sort:-album,title',
    'sort:artist limit:3',
    'limit:3',
    'limit:4s',
  ])('an offset into %j leads on to the rest', async (query) => {
    const whole = await home.find({ query });
    for (const offset of [1, 2, 9]) {
      const { items, nextCursor } = await findTracks(home.library, OWNER, { query }, 1, undefined, offset);
      const rest = nextCursor ? (await findTracks(home.library, OWNER, { query }, 9, nextCursor)).items : [];
      expect([...items, ...rest]).toEqual(whole.slice(offset));
    }
    expect(whole.length).toBeGreaterThan(2);
  });

  test('sorting goes by several fields, either way', async () => {
    expect(await home.titles({ sort: '-year,-title' })).toEqual([PURE, TOKYO, TWO, TEN, NOEL]);
  });

  test('a made-up cursor is refused', async () => {
    await expect(findTracks(home.library, OWNER, {}, 2, 'WzFd')).rejects.toThrow(/cursor/);
  });
});
