import { execFileSync } from 'node:child_process';
import { readdirSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import {
  addToPlaylist,
  addUser,
  editPlaylist,
  ownPlaylists,
  rateTracks,
  recordPlays,
  starTracks,
  undoBatch,
} from '@ledgerline/library';
import { writeFlac } from '@ledgerline/media';
import { loadListening, verifyReadModels } from '@ledgerline/store';
import {
  CORPUS_FOLDER,
  describeOnBothDatabases,
  describeWith,
  id3Frame,
  id3Tag,
  mp3Frames,
  startGoogleStandIn,
  tempFolder,
  writeAudio,
} from '@ledgerline/testing';
import iconv from 'iconv-lite';
import { OWNER, TestLibrary } from '../../../library/src/library.fixture';
import { exportLibrary } from '../export/export-library';
import { importFile } from './import-file';
import { eventsAddedBy, importInto, rhythmdb, saved, titlesOf } from './importing.fixture';
import { navidromeDatabase } from './navidrome.fixture';
import { importTagRatings } from './tag-ratings';

const RECORDING = '11111111-2222-3333-4444-555555555555';
const root = tempFolder();
let home: TestLibrary;
let guest;

const load = (path, options = {}, caller = OWNER) => importFile(home.library, caller, path, options);
const upload = (name, content, options = {}, caller = OWNER) =>
  load(saved('upload', content), { uploadedAs: name, ...options }, caller);
const undo = (batch, caller = OWNER) => undoBatch(home.library, caller, batch);
const seen = async (title, caller = OWNER) =>
  (await home.find({}, caller)).find((track) => track.title === title);

/** All that the two users can see. */
async function everything() {
  const filter = { includeMissing: true, query: 'type:song OR -type:song' };
  const lists = async ({ id }) => (await ownPlaylists(home.library.store, id)).map(({ name }) => name).sort();
  return [await home.find(filter), await home.find(filter, guest), await lists(OWNER), await lists(guest)];
}

/** Holds an import to its promises: a true preview, nothing new the second time, and one undo. */
async function tryImport(run, check) {
  const before = await everything();
  let preview;
  expect(await eventsAddedBy(home, async () => (preview = await run({ dryRun: true })))).toBe(0);
  const summary = await run({});
  const comparable = ({ playlists, ...rest }) => ({
    ...rest,
    batch: null,
    dryRun: null,
    playlists: playlists.map((list) => ({ ...list, id: null })),
  });
  expect(comparable(preview)).toEqual(comparable(summary));
  await check(summary);
  expect(await eventsAddedBy(home, () => run({}))).toBe(0);
  await undo(summary.batch);
  expect(await everything()).toEqual(before);
}
const tryFile = (path, check, options = {}) =>
  tryImport((more) => load(path, { ...options, ...more }), check);

async function openHome(env = {}) {
  home = await TestLibrary.open(env);
  await addUser(home.library, OWNER, { name: 'parent', role: 'admin', password: 'long enough words' });
  guest = await addUser(home.library, OWNER, {
    name: 'Guest',
    role: 'listener',
    password: 'long enough words',
  });
  await home.scan([root]);
}

const flac = (path, seconds, comments) =>
  saved(
    join(root, path),
    writeFlac({
      samples: new Int16Array(seconds * 8).fill(path.length + seconds),
      sampleRate: 8,
      comments: Object.entries(comments),
    }),
  );

beforeAll(async () => {
  const hive = { ARTIST: 'Bees', ALBUM: 'Hive' };
  flac('Bees/Hive/1.flac', 100, { ...hive, TITLE: 'Wax', FMPS_RATING: '0.6' });
  flac('Bees/Hive/2.flac', 200, { ...hive, TITLE: 'Crème', MUSICBRAINZ_TRACKID: RECORDING, RATING: '80' });
  flac('Bees/Hive/3.flac', 300, { ...hive, TITLE: 'Twin' });
  flac('Bees/Best/3.flac', 301, { ...hive, ALBUM: 'Best', TITLE: 'Twin' });
  flac('Кино/1.flac', 90, { ARTIST: 'Кино', TITLE: 'Группа крови' });
  const wave = { ARTIST: 'alt-J', ALBUM: 'An Awesome Wave' };
  flac('Alt-J/An Awesome Wave/03 Tessellate.flac', 183, { ...wave, TITLE: 'Tessellate' });
  flac('Alt-J/An Awesome Wave/04 Breezeblocks.flac', 227, { ...wave, TITLE: 'Breezeblocks' });
  flac('Alt-J/An Awesome Wave/02.flac', 72, { ...wave, TITLE: '❦ (Ripe & Ruin)' });
  flac('Gig/gig.flac', 120, {});
  const part = (number, title, start) => `TRACK 0${number} AUDIO\nTITLE "${title}"\nINDEX 01 ${start}\n`;
  saved(
    join(root, 'Gig/gig.cue'),
    `PERFORMER "Us"\nFILE "gig.flac" WAVE\n${part(1, 'Hello', '00:00:00')}${part(2, 'Bye', '01:00:00')}`,
  );
  const popularity = id3Frame(3, 'POPM', Buffer.from('player\0\xff\0\0\0\x09', 'latin1'));
  saved(join(root, 'Sting.mp3'), Buffer.concat([id3Tag(3, [popularity]), mp3Frames(1, 1)]));
  await writeAudio(join(root, 'Tapes/Old/a.wav'), { format: 'wav' });
});

const plist = (value) => {
  if (Array.isArray(value)) return `<array>${value.map(plist).join('')}</array>`;
  if (value instanceof Date) return `<date>${value.toISOString()}</date>`;
  if (typeof value === 'object')
    return `<dict>${Object.entries(value)
      .map(([key, one]) => `<key>${key}</key>${plist(one)}\n`)
      .join('')}</dict>`;
  return {
    boolean: `<${value}/>`,
    number: `<integer>${value}</integer>`,
    string: `<string>${value}</string>`,
  }[typeof value];
};
const itunes = (tracks, Playlists = []) =>
  `<plist>${plist({ Tracks: { ...tracks.map((track, at) => ({ 'Track ID': at + 1, ...track })) }, Playlists })}</plist>`;
const items = (...ids) => ({ 'Playlist Items': ids.map((id) => ({ 'Track ID': id })) });

describeOnBothDatabases('a Navidrome database', (database) => {
  beforeAll(async () => openHome({ DATABASE_URL: await database.newUrl() }));
  afterAll(() => home.library.close());

  const mark = (user_id, item_id, values, item_type = 'media_file') => ({
    user_id,
    item_id,
    item_type,
    ...values,
  });
  const tables = (folder, recording) => ({
    user: [
      { id: 'p', user_name: 'parent' },
      { id: 'g', user_name: 'guest' },
      { id: 'x', user_name: 'lodger' },
    ],
    artist: [{ id: 'bees', name: 'Bees' }],
    media_file: [
      {
        id: 'a',
        path: `${folder}Bees/Hive/1.flac`,
        album_id: 'hive',
        artist_id: 'bees',
        created_at: '2019-05-01 12:00:00.5+02:00',
      },
      { id: 'b', path: `${folder}moved.mp3`, [recording]: RECORDING },
      { id: 'c', path: `${folder}gone.mp3`, title: 'Gone', artist: 'Bees' },
    ],
    annotation: [
      mark('p', 'a', { rating: 4, play_count: 12, play_date: '2024-01-02 03:04:05+00:00' }),
      mark('g', 'b', { starred: 1, starred_at: '2023-01-01 00:00:00+00:00', play_count: 2 }),
      mark('x', 'a', { rating: 1 }),
      mark('g', 'hive', { starred: 1 }, 'album'),
      mark('g', 'bees', { rating: 5 }, 'artist'),
    ],
    playlist: [
      { id: '1', name: 'Road', owner_id: 'g', public: 1 },
      { id: '2', name: 'Best', owner_id: 'p', rules: '{"all":[{"gt":{"rating":3}}]}' },
      { id: '3', name: 'Odd', owner_id: 'p', rules: '{"all":[{"inPlaylist":{"id":"1"}}]}' },
    ],
    playlist_tracks: [
      ...['a', 'c', 'b'].map((id, at) => ({ id: 3 - at, playlist_id: '1', media_file_id: id })),
      { id: 1, playlist_id: '3', media_file_id: 'b' },
    ],
  });

  test('gives each user their own, even while it runs, and is left as it was', async () => {
    const navidrome = navidromeDatabase({
      ...tables('', 'mbz_recording_id'),
      library: [{ id: 1, path: '/music' }],
      radio: [{ id: 'r', name: 'Hum', stream_url: 'http://radio.example/hum' }],
    });
    const [folder, bytes] = [dirname(navidrome.name), readFileSync(navidrome.name)];
    await tryFile(navidrome.name, async (summary) => {
      expect(summary).toMatchObject({
        ...{ format: 'navidrome', matched: 2, added: 1 },
        users: [{ givenTo: 'parent' }, { givenTo: 'Guest' }, { name: 'lodger', givenTo: null }],
        unmatched: [{ text: /lodger/ }, { text: 'The rules of Odd' }, { text: '/music/gone.mp3' }].map(
          ({ text }) => ({ text: expect.stringMatching(text) }),
        ),
      });
      const wax = await seen('Wax');
      expect(wax).toMatchObject({
        rating: 4,
        playCount: 12,
        lastPlayedAt: '2024-01-02T03:04:05.000Z',
        addedAt: '2019-05-01T10:00:00.500Z',
      });
      expect(await seen('Crème', guest)).toMatchObject({ starred: true, playCount: 2 });
      const marks = await loadListening(home.library.store, guest.id, [
        wax.id,
        wax.albumId,
        wax.artistIds[0],
      ]);
      expect([marks.get(wax.id), marks.get(wax.albumId), marks.get(wax.artistIds[0])]).toMatchObject([
        undefined,
        { starredAt: expect.any(String) },
        { rating: 5 },
      ]);
      expect([
        await titlesOf(home, 'Road'),
        await titlesOf(home, 'Best'),
        await titlesOf(home, 'Odd'),
      ]).toEqual([['Crème', 'Wax'], ['Wax'], ['Crème']]);
    });
    expect(readFileSync(navidrome.name).equals(bytes)).toBe(true);
    navidrome.close();
    await load(navidrome.name, { dryRun: true });
    expect(readdirSync(folder)).toEqual(['navidrome.db']);
    expect(await verifyReadModels(home.library.store)).toMatchObject({ differences: [] });
  });

  test('of an old version gives one user to another, and is refused when it is cut off', async () => {
    const { name } = navidromeDatabase(tables('/music/', 'mbz_track_id'), 'old').close();
    await tryFile(name, async () => expect(await seen('Wax', guest)).toMatchObject({ rating: 1 }), {
      fromUser: 'lodger',
      forUser: 'guest',
    });
    await expect(load(name, { fromUser: 'nobody' })).rejects.toThrow(/no user "nobody"/);
    await expect(upload('a.db', readFileSync(name), {}, guest)).rejects.toMatchObject({ kind: 'forbidden' });
    await expect(upload('a.db', readFileSync(name).subarray(0, 9000))).rejects.toThrow(/damaged/);
  });
});

describe('moving in', () => {
  beforeAll(() => openHome());
  afterAll(() => home.library.close());

  test('iTunes brings what people gave it, and lists what it cannot place', () => {
    const bees = (Name, seconds, more) => ({ Name, Artist: 'Bees', 'Total Time': seconds * 1000, ...more });
    const xml = itunes(
      [
        bees('Renamed', 100, {
          Location: 'file://localhost/C:/My%20Music/Bees/Hive/1.flac',
          Rating: 90,
          Loved: true,
          'Date Added': new Date('2006-01-01'),
        }),
        bees('Creme', 201, { Rating: 80, 'Rating Computed': true, 'Play Count': 7 }),
        bees('Twin', 300, { Rating: 20 }),
        bees('Wax', 100, { Location: 'file:///Users/me/Live/Wax.m4a', Rating: 20 }),
        { Name: 'Demo', Artist: 'Us', Location: 'file:///Users/me/Tapes/Old/a.wav' },
        { Name: 'Film', Movie: true },
        { Name: 'Hum', Location: 'http://radio.example/itunes' },
      ],
      [
        { Name: 'Library', Master: true, ...items(1, 2) },
        { Name: 'Mix', ...items(2, 3, 7, 1, 2) },
        { Name: 'Box', Folder: true, ...items(1) },
      ],
    );
    return tryFile(saved('Library.xml', xml), async (summary) => {
      expect(summary).toMatchObject({
        ...{ format: 'itunes', matched: 3, added: 1, playlists: [{ name: 'Mix' }] },
        unmatched: [
          { text: 'Bees - Twin', reason: '2 tracks fit it equally well' },
          { text: '/Users/me/Live/Wax.m4a', reason: expect.stringContaining('another entry') },
          { text: 'Film' },
        ],
      });
      expect(await seen('Wax')).toMatchObject({
        rating: 4.5,
        starred: true,
        addedAt: '2006-01-01T00:00:00.000Z',
      });
      expect(await seen('Crème')).toMatchObject({ rating: null, playCount: 7 });
      await home.scan([], { reread: true });
      expect(await seen('Demo')).toMatchObject({ artist: 'Us', codec: 'pcm' });
      expect(await titlesOf(home, 'Mix')).toEqual(['Crème', 'Hum', 'Wax', 'Crème']);
    });
  });

  describeWith('corpus', 'from libraries that iTunes wrote', () =>
    test.each(['unix', 'windows'])('on %s', (system) =>
      tryFile(join(CORPUS_FOLDER, `itunes/beets--itunes_library_${system}.xml`), async (summary) => {
        expect(summary).toMatchObject({ matched: 3, unmatched: [], playlists: [] });
        expect(await home.find({ query: 'artist:alt-j', sort: 'duration' })).toMatchObject([
          { rating: null, playCount: 8, addedAt: '2015-02-02T15:28:39.000Z' },
          { rating: 4, playCount: 0, lastPlayedAt: null, addedAt: '2014-04-24T09:28:38.000Z' },
          { rating: 5, playCount: 31, lastPlayedAt: '2015-05-04T12:20:51.000Z' },
        ]);
      }),
    ),
  );

  describeWith('beets', 'from a database that beets made', () =>
    test('with the ratings and plays in its flexible fields', async () => {
      const folder = tempFolder();
      saved(
        join(folder, 'config.yaml'),
        `directory: ${folder}/music\nlibrary: ${folder}/library.db\nplugins: []\n`,
      );
      const fields = ['rating=0.8', 'play_count=6', 'last_played=1700000000.5'].flatMap((field) => [
        '--set',
        field,
      ]);
      execFileSync(
        'beet',
        ['import', '--noautotag', '--nowrite', '--quiet', ...fields, join(root, 'Bees/Hive')],
        {
          env: { ...process.env, BEETSDIR: folder },
          stdio: 'pipe',
        },
      );
      const files = readdirSync(folder);
      await tryFile(join(folder, 'library.db'), async (summary) => {
        expect(summary).toMatchObject({ format: 'beets', matched: 3, unmatched: [] });
        expect(await home.find({ query: 'rating:4' })).toMatchObject(
          Array(3).fill({ album: 'Hive', playCount: 6, lastPlayedAt: '2023-11-14T22:13:20.500Z' }),
        );
      });
      expect(readdirSync(folder)).toEqual(files);
    }),
  );

  test('ratings in tags come on request', () =>
    tryImport(
      (options) => importTagRatings(home.library, OWNER, { ...options, forUser: 'guest' }),
      async () =>
        expect(await home.find({ query: 'rating>0', sort: 'rating' }, guest)).toMatchObject([
          { title: 'Wax', rating: 3 },
          { title: 'Crème', rating: 4 },
          { title: 'Sting', rating: 5, playCount: 9 },
        ]),
    ));

  test.each([
    [',', 'utf-8', '\n', ''],
    [';', 'windows-1252', '\r\n', 'sep=;\r\nMy "songs\r\n\r\n'],
    ['\t', 'utf-16le', '\r', ''],
  ])('a table divided by %j in %s', (separator, encoding, end, above) => {
    const rows = [
      ['Song Title', 'ARTIST', 'Album', 'My Rating', 'Play_Count', 'Last Played', 'Loved'],
      ['Crème', 'Bees', '', '8E+01', '"1,200"', '02/01/2024 10:00 Z', 'yes'],
      [],
      ['"Twin"', 'Bees', 'Best', '100', 'many', '13/01/2024', ''],
      ['"No\nsuch"', 'Bees', '', '20', '', '', ''],
      ['Total', '', '', '200', '1.2E+03', '', ''],
    ];
    const text = above + rows.map((row) => row.join(separator)).join(end);
    const line = above ? 7 : 4;
    return tryFile(saved('songs.txt', iconv.encode(text, encoding)), async (summary) => {
      expect(summary).toMatchObject({
        playlists: [],
        unmatched: [
          { line, text: 'many' },
          { line: line + 1, text: 'Bees - No\nsuch' },
        ],
      });
      expect(await home.find({ query: 'rating>0', sort: 'rating' })).toMatchObject([
        {
          title: 'Crème',
          rating: 4,
          playCount: 1200,
          starred: true,
          lastPlayedAt: '2024-01-02T10:00:00.000Z',
        },
        { album: 'Best', rating: 5 },
      ]);
    });
  });

  test.each([
    ['title,artist,added\nWax,Bees,01/02/2024', /Line 2 has the date .* two days/],
    ['title,artist,rating\nWax,Bees,4\nTwin,Bees,8', /Line 3 has the rating 8/],
    ['title,artist,rating\nWax,Bees,4\n"Twin,Bees,3\n', /Line 3 opens a quote/],
    ['{"title":"Wax","artist":"Bees","rating":4}\n{"title":', /Line 2 is not a whole JSON/],
    ['a,b\n1,2', /no headers that tell its songs/],
  ])('an unclear table changes nothing: %j', async (text, message) =>
    expect(await eventsAddedBy(home, () => expect(upload('a.csv', text)).rejects.toThrow(message))).toBe(0),
  );

  test.each([
    [
      'a.csv',
      iconv.encode(
        'Track Name,Artist Name(s)\nГруппа крови,Кино\nWax,Bees\nПоследний герой,Кино',
        'windows-1251',
      ),
    ],
    ['a.txt', 'Кино - Группа крови\nBees – Wax'],
    [
      'a.m3u',
      '#EXTM3U\n#EXTINF:90,Кино - Группа крови\nx.mp3\n#EXTINF:300,Bees - Twin\ny.mp3\n#EXTINF:-1,Bees - Wax\nz.mp3',
    ],
    [
      'a.xspf',
      '<playlist><trackList><track><creator>Кино</creator><title>Группа крови</title></track><track><title>Wax</title><album>Hive</album></track></trackList></playlist>',
    ],
  ])('%s is a playlist of names', (name, content) =>
    tryFile(saved(name, content), async () =>
      expect(await titlesOf(home, 'a')).toEqual(['Группа крови', 'Wax']),
    ),
  );

  test('a file that a CUE sheet divides stands for its tracks, unless one is named', () =>
    tryFile(saved('a.m3u', `#EXTINF:60,Us - Bye\n${root}/Gig/gig.flac\nD:\\Rips\\Gig\\gig.flac`), async () =>
      expect(await titlesOf(home, 'a')).toEqual(['Bye', 'Hello', 'Bye']),
    ));

  test('a smart playlist of Navidrome’s keeps its name', () =>
    tryFile(saved('a.nsp', '{"name": "Long", "all": [{"gt": {"duration": 250}}]}'), async () =>
      expect(await titlesOf(home, 'Long')).toEqual(['Twin', 'Twin']),
    ));

  test('a listener brings their own ratings, and nothing that the household shares', async () => {
    const { batch } = await upload('a.csv', 'title,artist,rating,added\nWax,Bees,2,2001-01-01', {}, guest);
    expect(await seen('Wax', guest)).toMatchObject({
      rating: 2,
      addedAt: expect.not.stringMatching(/^2001/),
    });
    await expect(undo(batch)).rejects.toThrow(/no batch/);
    await undo(batch, guest);
  });

  test('undoing Rhythmbox forgets its missing songs, and brings back those that a second import replaced', async () => {
    const file = saved(
      'rhythmdb.xml',
      rhythmdb({ title: 'Lost', path: '/old/1.flac', rating: 2, 'play-count': 3, keyword: 'a' }),
    );
    await tryFile(file, async ({ batch, awaited }) => {
      expect(awaited).toMatchObject([{ text: '/old/1.flac' }]);
      const list = await upload('lost.m3u', '/old/1.flac');
      const before = await everything();
      const mapped = await importInto(home, file, `/old=${root}/Bees/Hive`);
      expect(await titlesOf(home, 'lost')).toEqual(['Wax']);
      await undo(mapped.batch);
      expect(await everything()).toEqual(before);
      await undo(list.batch);
      await undo((await undo(batch)).batch);
      expect(await home.titled('Lost')).toMatchObject({ rating: 2, playCount: 3, keywords: ['a'] });
    });
  });

  test('a second playlist of one name overwrites nothing', async () => {
    const [wax, creme] = ['#PLAYLIST:Sunday\nBees/Hive/1.flac', 'Bees/Hive/2.flac'];
    const first = await upload('playlist.m3u', wax);
    expect(first).toMatchObject({ nameInFile: 'Sunday', playlists: [{ name: 'playlist' }] });
    expect((await upload('playlist.m3u', creme)).playlists).toMatchObject([
      { name: 'playlist (2)', outcome: 'created' },
    ]);
    await addToPlaylist(home.library, OWNER, first.playlists[0].id, [(await seen('Sting')).id]);
    expect(await upload('playlist.m3u', wax)).toMatchObject({ batch: null });
    expect(await titlesOf(home, 'playlist')).toEqual(['Wax', 'Sting']);

    const path = saved('car.m3u', wax);
    const [{ id }] = (await load(path)).playlists;
    expect((await load(saved(path, creme))).playlists).toMatchObject([{ id, outcome: 'updated' }]);
    await editPlaylist(home.library, OWNER, id, { name: 'Mine' });
    expect((await load(saved(path, wax))).playlists).toMatchObject([{ name: 'car', outcome: 'created' }]);
    expect(await titlesOf(home, 'Mine')).toEqual(['Crème']);
  });

  test('what was done here since stays, through a second import and through the undo', async () => {
    const run = () =>
      upload('a.csv', 'title,artist,rating,starred,plays,last played\nГруппа крови,Кино,3,x,5,2020-01-01');
    const { batch } = await run();
    const { id } = await seen('Группа крови');
    await starTracks(home.library, OWNER, [id], false);
    await rateTracks(home.library, OWNER, [id], 1);
    await recordPlays(home.library, OWNER, [{ trackId: id, playedAt: '2019-01-01T00:00:00Z' }]);
    expect(await run()).toMatchObject({ batch: null });
    expect(await undo(batch)).toMatchObject({ kept: [{ field: 'rating' }] });
    expect(await seen('Группа крови')).toMatchObject({
      rating: 1,
      starred: false,
      playCount: 1,
      lastPlayedAt: '2019-01-01T00:00:00.000Z',
    });
  });

  test.each(['csv', 'jsonl'])(
    'an export as %s adds nothing to its own user, and all to another',
    async (format) => {
      const { id } = await seen('Wax');
      await recordPlays(home.library, OWNER, [{ trackId: id, playedAt: '2021-01-01T00:00:00Z' }]);
      await rateTracks(home.library, OWNER, [id], 0.5);
      await starTracks(home.library, OWNER, [id], true);
      let text = '';
      for await (const part of (await exportLibrary(home.library, OWNER, format)).text) text += part;
      const file = saved('export', text);
      expect(await load(file)).toMatchObject({ format, batch: null, unmatched: [] });
      await tryFile(file, async () => expect(await home.find({}, guest)).toEqual(await home.find()), {
        forUser: 'guest',
      });
    },
  );
});

test('ratings in the tags of Drive files come without their audio', async () => {
  const google = await startGoogleStandIn({ retryBaseMs: 1 });
  home = await TestLibrary.open(google.env);
  const popularity = id3Frame(3, 'POPM', Buffer.from('player\0\x80', 'latin1'));
  const audio = Buffer.concat([id3Tag(3, [popularity]), mp3Frames(200, 1)]);
  const folder = google.drive.addFolder('Album');
  google.drive.addFile('a.mp3', folder, audio);
  await home.scan([`drive:${folder}`]);
  google.requests.clear();
  await importTagRatings(home.library, OWNER);
  const tracks = await home.find();
  await Promise.all([home.library.close(), google.close()]);
  expect(tracks).toMatchObject([{ rating: 3 }]);
  expect(google.requests.downloadedBytes).toBeLessThan(audio.length / 10);
});
