import { execFileSync } from 'node:child_process';
import { once } from 'node:events';
import { readFile, rm } from 'node:fs/promises';
import { join } from 'node:path';
import { buffer } from 'node:stream/consumers';
import { promisify } from 'node:util';
import { ADDRESS_LIMIT } from '@ledgerline/domain';
import { addUser, createPlaylist, createToken, revokeToken } from '@ledgerline/library';
import { scanNow } from '@ledgerline/sources';
import { describeWith, makeAudio, runFfmpeg, startGoogleStandIn } from '@ledgerline/testing';
import sharp from 'sharp';
import { SubsonicAPI } from 'subsonic-api';
import yauzl from 'yauzl';
import { OWNER } from '../../../../libs/library/src/library.fixture';
import { AWKWARD, envelopeOf, parseXml, queryString, startSubsonicApi } from './subsonic.fixture';

const TWINS = 23;
const tides = { artist: 'The Moss', album: 'Tides', genre: 'Folk', year: 1999 };
const FILES = {
  'The Moss/Tides/1.mp3': { ...tides, title: 'Ebb', trackNumber: 1 },
  'The Moss/Tides/2.flac': { ...tides, title: 'Flow', trackNumber: 2 },
  'The Moss/Tides/cover.png': 'cover',
  'The Moss/Tides/2.lrc': { text: '[00:00.25]In\n[00:00.75]Out' },
  'The Moss/Amber/1.mp3': { ...tides, album: 'Amber', year: 2005, title: AWKWARD, genre: 'Rock; Folk' },
  'Zed/Zero/1.mp3': { artist: 'Zed', album: 'Zero', title: 'Bell\u0007 -rung (live) year:1', year: 1980 },
  // Alike in all that is sorted by.
  ...Object.fromEntries(
    Array.from({ length: TWINS }, (_, n) => [
      `9 Twins/Same/twin ${n}.mp3`,
      { title: 'Twin', artist: 'Twins', album: 'Same' },
    ]),
  ),
};

let google, api, client, tracks;
const connect = (auth, post = false) => new SubsonicAPI({ url: api.url, auth, post });
const rest = (path) => api.json('GET', `/api${path}`, { as: 'listener' });
const titles = (songs) => songs.map((song) => song.title);
const bytesOf = async (pending) => Buffer.from(await (await pending).arrayBuffer());
const codeOf = async (method, query, as) => (await api.ask(method, query, as)).error?.code;
async function streamError(pending) {
  const response = await pending;
  expect([response.status, response.headers.get('Content-Type')]).toEqual([200, 'text/xml; charset=utf-8']);
  return parseXml(await response.text()).children[0].attributes;
}

beforeAll(async () => {
  google = await startGoogleStandIn();
  api = await startSubsonicApi(google.env);
  tracks = await api.scanFiles(api.root, FILES);
  client = connect({ username: 'listener', password: api.passwords.listener });
});
afterAll(async () => {
  await api.close();
  await google.close();
});

describe('the npm client', () => {
  test.each([false, true])('signs in by token and by API key (form POST: %s)', async (post) => {
    const secret = api.passwords.editor;
    for (const auth of [{ username: 'Editor', password: secret }, { apiKey: secret }]) {
      expect(await connect(auth, post).customJSON('tokenInfo', {})).toMatchObject({
        status: 'ok',
        tokenInfo: { username: 'editor' },
      });
    }
  });

  test.each(['', '""'])('pages out every song once with the query [%s]', async (query) => {
    const ids = [];
    for (let page; page?.length !== 0; ids.push(...page.map((song) => song.id))) {
      const { searchResult3 } = await client.search3({
        query,
        songCount: 4,
        songOffset: ids.length,
        artistCount: 0,
        albumCount: 0,
      });
      expect(searchResult3).toMatchObject({ artist: [], album: [] });
      page = searchResult3.song;
    }
    expect(ids).toHaveLength(TWINS + 4);
    expect(ids).toEqual((await rest('/tracks')).items.map((track) => track.id));
  });

  test('browses from an artist to a song, and gets its cover and file', async () => {
    const { index } = (await client.getArtists()).artists;
    expect(index.map(({ name, artist }) => [name, artist[0].name])).toEqual([
      ['M', 'The Moss'],
      ['T', 'Twins'],
      ['Z', 'Zed'],
    ]);
    const { artist } = await client.getArtist({ id: index[0].artist[0].id });
    expect(artist.album.map((album) => album.name)).toEqual(['Tides', 'Amber']);
    const { album } = await client.getAlbum({ id: artist.album[0].id });
    expect(album).toMatchObject({ songCount: 2, duration: 2, year: 1999, artistId: artist.id });
    expect(album.song).toMatchObject([
      {
        title: 'Ebb',
        track: 1,
        suffix: 'mp3',
        bitRate: 128,
        path: 'The Moss/Tides/1.mp3',
        artistId: artist.id,
      },
      { title: 'Flow', track: 2, contentType: 'audio/flac', albumId: album.id },
    ]);
    for (const id of [album.coverArt, album.song[0].parent, album.song[0].coverArt]) {
      expect((await client.getCoverArt({ id, size: 64 })).headers.get('Content-Type')).toBe('image/jpeg');
    }
    expect(await bytesOf(client.stream({ id: tracks.Flow.id, maxBitRate: 0 }))).toEqual(
      await readFile(tracks.Flow.location),
    );
    expect((await rest(`/tracks/${tracks.Flow.id}`)).playCount).toBe(0);
  });

  test('browses the real folders', async () => {
    const { index } = (await client.getIndexes()).indexes;
    expect(index.map(({ name, artist }) => [name, artist[0].name])).toEqual([
      ['#', '9 Twins'],
      ['M', 'The Moss'],
      ['Z', 'Zed'],
    ]);
    const { directory } = await client.getMusicDirectory({ id: index[1].artist[0].id });
    expect(directory.child).toMatchObject([
      { title: 'Amber', isDir: true },
      { title: 'Tides', isDir: true, songCount: 2 },
    ]);
    const inner = (await client.getMusicDirectory({ id: directory.child[1].id })).directory;
    expect([inner.parent, inner.child[0].parent, titles(inner.child)]).toEqual([
      directory.id,
      inner.id,
      ['Ebb', 'Flow'],
    ]);
    expect(await codeOf('getMusicDirectory', { id: `${inner.id}AAAA` })).toBe(70);

    await client.star({ id: inner.id });
    const [starred] = (await client.getStarred()).starred.album;
    expect(titles((await client.getMusicDirectory({ id: starred.id })).directory.child)).toEqual([
      'Ebb',
      'Flow',
    ]);
    expect((await client.star({ id: directory.id })).error.message).toMatch(/one album/);
  });

  test('rates, stars and scrobbles, as the REST API then shows', async () => {
    const { id, albumId } = tracks.Ebb;
    const time = Date.parse('2024-05-01T20:15:00Z');
    await client.setRating({ id, rating: 4 });
    await client.setRating({ id: albumId, rating: 2 });
    await client.star({ id });
    await client.scrobble({ id, submission: false });
    await client.scrobble({ id: ['gone', id, id], time: [time - 1, time, time] });
    expect(await rest(`/tracks/${id}`)).toMatchObject({
      rating: 4,
      starred: true,
      playCount: 1,
      lastPlayedAt: '2024-05-01T20:15:00.000Z',
    });
    expect((await client.getSong({ id })).song).toMatchObject({
      userRating: 4,
      starred: expect.any(Date),
      playCount: 1,
    });
    expect((await client.getAlbumList2({ type: 'highest' })).albumList2.album).toMatchObject([
      { id: albumId, userRating: 2 },
    ]);
    expect(titles((await client.getTopSongs({ artist: 'the moss' })).topSongs.song)).toEqual(['Ebb']);
    expect((await client.getNowPlaying()).nowPlaying.entry).toMatchObject([
      { id, playerName: 'subsonic-api' },
    ]);
    expect((await api.must('getNowPlaying', {}, 'admin')).nowPlaying.entry).toEqual([]);

    await client.setRating({ id, rating: 0 });
    await client.unstar({ id });
    expect(await rest(`/tracks/${id}`)).toMatchObject({ rating: null, starred: false });
    expect((await client.getSong({ id })).song).not.toHaveProperty('starred');
  });

  test('shares its queue and bookmarks with the REST API', async () => {
    const [ebb, flow] = [tracks.Ebb.id, tracks.Flow.id];
    await client.savePlayQueue({ id: [ebb, flow], current: flow, position: 700 });
    expect((await rest('/player')).queue).toMatchObject({
      currentIndex: 1,
      positionMs: 700,
      changedBy: 'subsonic-api',
    });
    expect((await client.getPlayQueue()).playQueue).toMatchObject({ current: flow, position: 700 });
    await client.createBookmark({ id: ebb, position: 300 });
    expect((await rest(`/tracks/${ebb}/listening`)).positionMs).toBe(300);
    await client.deleteBookmark({ id: ebb });
    expect((await client.getBookmarks()).bookmarks.bookmark).toEqual([]);
  });

  test('edits a playlist by the positions that it sees, and a missing track keeps its place', async () => {
    const { Brief } = await api.scanFiles(api.root, { 'brief.mp3': { title: 'Brief' } });
    const [ebb, flow, awkward] = [tracks.Ebb.id, tracks.Flow.id, tracks[AWKWARD].id];
    const poster = connect({ apiKey: api.passwords.listener }, true);
    const { id } = (await poster.createPlaylist({ name: 'Mix', songId: [ebb, Brief.id, flow, ebb] }))
      .playlist;
    const inRest = async () =>
      (await rest(`/playlists/${id}/entries?all=true`)).items.map(({ track }) => track.title);
    await rm(Brief.location);
    await scanNow(api.library, OWNER, [api.root]);

    await poster.updatePlaylist({
      playlistId: id,
      name: AWKWARD,
      public: true,
      songIndexToRemove: [1, 2],
      songIdToAdd: [awkward, flow],
    });
    expect(await inRest()).toEqual(['Ebb', 'Brief', AWKWARD, 'Flow']);
    expect(await rest(`/playlists/${id}`)).toMatchObject({ name: AWKWARD, shared: true });
    await poster.createPlaylist({ playlistId: id, songId: [flow, ebb] });
    for (const fault of [{ songIdToAdd: 'gone' }, { songIdToAdd: ebb, songIndexToRemove: 2 }]) {
      expect(
        await codeOf('updatePlaylist', { playlistId: id, name: 'Half done', songIndexToRemove: 0, ...fault }),
      ).toBe(70);
    }
    expect(await inRest()).toEqual(['Flow', 'Brief', 'Ebb']);
    expect((await poster.getPlaylist({ id })).playlist).toMatchObject({
      name: AWKWARD,
      songCount: 2,
      readonly: false,
    });

    expect(await codeOf('deletePlaylist', { id }, 'admin')).toBe(50);
    await poster.deletePlaylist({ id });
    expect((await rest('/playlists')).items).toEqual([]);
  });
});

test('a smart playlist is read-only, even to its owner', async () => {
  const { id } = await createPlaylist(api.library, OWNER, { name: 'Rock', query: 'genre:rock' });
  const { playlist } = await api.must('getPlaylist', { id }, 'admin');
  expect([playlist.readonly, titles(playlist.entry)]).toEqual([true, [AWKWARD]]);
  for (const method of ['createPlaylist', 'updatePlaylist', 'deletePlaylist']) {
    expect(await codeOf(method, { id, playlistId: id, name: 'Other' }, 'admin')).toBe(50);
  }
});

test.each([
  [{ type: 'alphabeticalByName', size: 2, offset: 1 }, ['Same', 'Tides']],
  [{ type: 'byYear', fromYear: 1990, toYear: 2010 }, ['Tides', 'Amber']],
  [{ type: 'byYear', fromYear: 2010, toYear: 1990 }, ['Amber', 'Tides']],
  [{ type: 'byYear', fromYear: 0, toYear: 1990 }, ['Same', 'Zero']],
  [{ type: 'byGenre', genre: 'folk' }, ['Amber', 'Tides']],
  [{ type: 'random', size: 0 }, []],
])('getAlbumList2 with %j gives %j', async (query, names) => {
  expect((await api.must('getAlbumList2', query)).albumList2.album.map((album) => album.name)).toEqual(names);
});

test.each([
  ['search3', { query: 'MOSS eb*' }, ['Ebb']],
  ['search3', { query: AWKWARD }, [AWKWARD]],
  ['search3', { query: '-rung (live year:1' }, [expect.stringContaining('-rung')]],
  ['getSongsByGenre', { genre: 'Folk', count: 1, offset: 1 }, ['Ebb']],
  ['getRandomSongs', { genre: 'Folk', fromYear: 2000, toYear: 2005 }, [AWKWARD]],
])('%s with %j finds %j', async (method, query, expected) => {
  expect(titles(Object.values(await api.must(method, query)).at(-1).song)).toEqual(expected);
});

test('similar songs share an artist or a genre, and lyrics keep their times', async () => {
  expect(titles((await client.getSimilarSongs({ id: tracks.Ebb.id })).similarSongs.song).sort()).toEqual([
    'Flow',
    AWKWARD,
  ]);
  expect((await client.getLyricsBySongId({ id: tracks.Flow.id })).lyricsList.structuredLyrics).toMatchObject([
    {
      synced: true,
      line: [
        { start: 250, value: 'In' },
        { start: 750, value: 'Out' },
      ],
    },
  ]);
});

test('XML leaves out the characters that it cannot hold', async () => {
  const xml = parseXml(await (await api.get('search3', { query: 'bell', f: 'xml' })).text());
  expect(xml.children[0].children).toMatchObject([{ attributes: { title: 'Bell -rung (live) year:1' } }]);
});

test.each([
  ['getSong', {}, 10],
  ['star', {}, 10],
  ['getAlbumList2', { type: 'byYear', fromYear: 1 }, 10],
  ['ping', { v: '2.0.0' }, 30],
  ['getUser', { username: 'admin' }, 50],
  ['getSong', { id: 'gone' }, 70],
  ['getArtists', { musicFolderId: 'x' }, 70],
  ['jukeboxControl', {}, 70],
  ['constructor', {}, 70],
  ['getAlbumList2', { type: 'constructor' }, 0],
  ['search3', { songOffset: -1 }, 0],
  ['search3', { songCount: '1e99' }, 0],
  ['search3', { query: 'a '.repeat(40) }, 0],
  ['scrobble', { id: 'x', submission: 'perhaps' }, 0],
])('%s with %j is error %i, and says why', async (method, query, code) => {
  const response = await api.get(method, query);
  const { status, error } = await envelopeOf(response);
  expect([response.status, status, error.code]).toEqual([200, 'failed', code]);
  expect(error.message).not.toMatch(/unexpectedly/);
});

test('a page of another origin may call, by CORS or JSONP', async () => {
  const headers = { Origin: 'http://player.example', 'Access-Control-Request-Method': 'GET' };
  const preflight = await api.call('OPTIONS', '/rest/ping.view', { as: null, headers });
  expect([preflight.status, preflight.headers.get('Access-Control-Allow-Headers')]).toEqual([204, '*']);
  const jsonp = await api.get('ping', { f: 'jsonp', callback: 'app.done' }, 'listener', {
    method: 'POST',
    headers,
  });
  expect(jsonp.headers.get('Access-Control-Allow-Origin')).toBe('*');
  expect(jsonp.headers.has('Access-Control-Allow-Credentials')).toBe(false);
  expect(await jsonp.text()).toMatch(/^\/\*\*\/app\.done\({"subsonic-response":{"status":"ok".*}\);$/);
  expect(await streamError(api.get('ping', { f: 'jsonp', callback: 'alert(1)//' }))).toMatchObject({
    code: '0',
  });
});

test('an original takes ranges, and a failed stream is XML unless JSON is asked for', async () => {
  const ranged = (Range) =>
    api.get('stream', { id: tracks.Ebb.id, format: 'raw', maxBitRate: 32 }, 'listener', {
      headers: { Range },
    });
  expect(await bytesOf(ranged('bytes=10-19'))).toEqual(
    (await readFile(tracks.Ebb.location)).subarray(10, 20),
  );
  expect((await ranged('bytes=999999-')).status).toBe(416);
  expect(await streamError(api.get('stream', { id: 'gone', f: undefined }))).toMatchObject({ code: '70' });
  for (const method of ['stream', 'download', 'getCoverArt'])
    expect(await codeOf(method, { id: 'gone' })).toBe(70);
});

test('every coverArt leads to a picture, and so does every name', async () => {
  const { artist, album, song } = (await api.must('search3', { query: 'zed' })).searchResult3;
  const ids = [artist[0].coverArt, album[0].coverArt, song[0].coverArt, song[0].parent];
  for (const id of ids)
    expect(await sharp(await bytesOf(client.getCoverArt({ id }))).metadata()).toMatchObject({ width: 300 });
  const avatar = (username) => bytesOf(client.getAvatar({ username }));
  expect(await sharp(await avatar('listener')).metadata()).toMatchObject({ format: 'png' });
  expect(await avatar('listener')).not.toEqual(await avatar('admin'));
});

test("a song without the tag names its album's artist", async () => {
  expect((await client.getSong({ id: tracks.Ebb.id })).song.displayAlbumArtist).toBe('The Moss');
});

test('a queue is saved from an address of 256 KiB', async () => {
  const id = Array(Math.floor((256 * 1024) / `&id=${tracks.Ebb.id}`.length)).fill(tracks.Ebb.id);
  await api.must(
    'savePlayQueue',
    { id: id.slice(0, 2000), ignored: id.slice(2000).map((one) => one.slice(5)) },
    'editor',
  );
  expect((await api.must('getPlayQueue', {}, 'editor')).playQueue.entry).toHaveLength(2000);
});

test.each(['99999999999999', '9'.repeat(20), 'soon', '-5', ''])(
  'a scrobble with the time [%s] counts on arrival, and the rest of its batch at their own',
  async (bad) => {
    const { id } = tracks.Flow;
    const plays = async () =>
      (await api.json('GET', '/api/plays', { as: 'editor' })).items.map((play) => Date.parse(play.playedAt));
    const [before, began] = [await plays(), Date.now()];
    const good = Date.parse('2024-05-01T20:15:00Z') + before.length;
    await api.must('scrobble', { id: [id, 'gone', id], time: [bad, good - 1000, good] }, 'editor');
    const [arrived, ...others] = (await plays()).filter((time) => !before.includes(time));
    expect(arrived).toBeGreaterThanOrEqual(began);
    expect(others).toEqual([good]);
  },
);

describe('a zip', () => {
  async function unzip(pending) {
    const zip = await promisify(yauzl.fromBuffer)(await bytesOf(pending), {});
    const entries = [];
    await once(
      zip.on('entry', (entry) => entries.push(entry)),
      'end',
    );
    const files = {};
    for (const entry of entries)
      files[entry.fileName] = await buffer(await promisify(zip.openReadStream).call(zip, entry));
    return files;
  }

  test("holds an album's own files, by either entrance", async () => {
    const id = tracks.Ebb.albumId;
    const files = {
      'The Moss - Tides/01 Ebb.mp3': await readFile(tracks.Ebb.location),
      'The Moss - Tides/02 Flow.flac': await readFile(tracks.Flow.location),
    };
    const response = await client.download({ id });
    expect(response.headers.get('Content-Disposition')).toBe('attachment; filename="The Moss - Tides.zip"');
    expect(await unzip(response)).toEqual(files);
    expect(await unzip(api.call('GET', `/api/albums/${id}/download`, { as: 'listener' }))).toEqual(files);
  });

  test("keeps a playlist's order under safe names, and says what it lacks", async () => {
    const { Lost } = await api.scanFiles(api.root, { 'lost.mp3': { title: 'Lost' } });
    const trackIds = [tracks[AWKWARD].id, Lost.id, tracks.Ebb.id, tracks.Ebb.id];
    const { id } = await createPlaylist(api.library, OWNER, { name: '../Trip', trackIds });
    await rm(Lost.location);
    const files = await unzip(api.get('download', { id }, 'admin'));
    expect(Object.keys(files)).toEqual([
      expect.stringMatching(/^-Trip\/01 The Moss - Tom & Jerry[^/\\<>"]+🎵\.mp3$/),
      '-Trip/03 The Moss - Ebb.mp3',
      '-Trip/04 The Moss - Ebb.mp3',
      '-Trip/Left out.txt',
    ]);
    expect(String(files['-Trip/Left out.txt'])).toMatch(/^02 Lost: /);
    expect(await codeOf('download', { id })).toBe(70);

    const nothing = await createPlaylist(api.library, OWNER, { name: 'Nothing', trackIds: [Lost.id] });
    expect((await api.ask('download', { id: nothing.id }, 'admin')).error.message).toMatch(/lost\.mp3/);
    await scanNow(api.library, OWNER, [api.root]);
  });

  describeWith('ffmpeg', 'of an album in one file', () => {
    test('holds each track of its CUE sheet', async () => {
      await runFfmpeg(['-f', 'lavfi', '-i', 'sine=d=3:r=8000', join(api.root, 'image.flac')]);
      const parts = ['Dawn', 'Dusk'].map(
        (title, n) => `TRACK 0${n + 1} AUDIO\nTITLE "${title}"\nINDEX 01 00:0${n}:00\n`,
      );
      const text = `PERFORMER "Lark"\nTITLE "Day"\nFILE "image.flac" WAVE\n${parts.join('')}`;
      const { Dawn } = await api.scanFiles(api.root, { 'image.cue': { text } });
      const samples = (input) =>
        execFileSync('ffmpeg', ['-v', 'quiet', '-i', '-', '-f', 's8', '-'], { input }).length;
      const files = Object.entries(await unzip(client.download({ id: Dawn.albumId })));
      expect(files.map(([name, bytes]) => [name, samples(bytes)])).toEqual([
        ['Lark - Day/01 Dawn.flac', 8000],
        ['Lark - Day/02 Dusk.flac', 16_000],
      ]);
    });
  });
});

describeWith('ffmpeg', 'a transcode', () => {
  const RATE = 8000;
  /** Its length in seconds, and the pitch near its start in hundreds of hertz. */
  function hear(input) {
    const pcm = execFileSync('ffmpeg', ['-v', 'quiet', '-i', '-', '-ac', '1', '-ar', RATE, '-f', 's8', '-'], {
      input,
    });
    const start = new Int8Array(pcm).subarray(RATE / 4, (RATE * 3) / 4);
    const rises = start.filter((sample, at) => sample >= 0 && start[at - 1] < 0).length;
    return { seconds: Math.round(pcm.length / RATE), pitch: Math.round(rises / 50) };
  }
  let id;
  beforeAll(async () => {
    const tone = `aevalsrc='sin(2*PI*t*if(lt(t,3),400,900))/2':d=6:s=22050`;
    await runFfmpeg([
      '-f',
      'lavfi',
      '-i',
      tone,
      '-metadata',
      'title=Two pitches',
      join(api.root, 'pitches.flac'),
    ]);
    id = (await api.scanFiles(api.root, {}))['Two pitches'].id;
  });

  test('starts at timeOffset, and is whole when next asked for from the start', async () => {
    const seeking = await client.stream({ id, format: 'mp3', maxBitRate: 64, timeOffset: 3 });
    expect([seeking.headers.get('Content-Type'), seeking.headers.get('Accept-Ranges')]).toEqual([
      'audio/mpeg',
      'none',
    ]);
    expect(hear(await bytesOf(seeking))).toEqual({ seconds: 3, pitch: 9 });

    const whole = await client.stream({ id, format: 'mp3', maxBitRate: 64, estimateContentLength: true });
    const bytes = await bytesOf(whole);
    expect(whole.headers.get('Content-Length')).toBe(String(bytes.length));
    expect(hear(bytes)).toEqual({ seconds: 6, pitch: 4 });
  });
});

test('artists are indexed under their sort names, and releases, works and composers are told', async () => {
  const own = await startSubsonicApi();
  try {
    await own.scanFiles(own.root, {
      'a.mp3': { artist: 'Ann Zell', artistSort: 'Zell, Ann', album: 'One' },
      'b.mp3': {
        artist: 'The Moss',
        album: 'Two',
        composer: 'Eve',
        label: 'Tern',
        originalYear: 1970,
        discSubtitle: 'Night',
        work: 'Suite',
        movement: 'Air',
        position: 'B2',
      },
    });
    expect((await own.must('getArtists')).artists.index).toMatchObject([
      { name: 'M', artist: [{ name: 'The Moss' }] },
      { name: 'Z', artist: [{ name: 'Ann Zell', sortName: 'Zell, Ann' }] },
    ]);
    const [song] = (await own.must('search3', { query: 'moss' })).searchResult3.song;
    expect(song).toMatchObject({
      track: 202,
      works: [{ name: 'Suite' }],
      movements: [{ name: 'Air' }],
      albumArtists: [{ name: 'The Moss' }],
      contributors: [{ role: 'composer', artist: { name: 'Eve' } }],
    });
    expect((await own.must('getArtist', { id: song.contributors[0].artist.id })).artist.album).toMatchObject([
      {
        name: 'Two',
        recordLabels: [{ name: 'Tern' }],
        originalReleaseDate: { year: 1970 },
        discTitles: [{ disc: 1, title: 'Night' }],
      },
    ]);
  } finally {
    await own.close();
  }
});

test('songs with no album or artist are reached through artists and albums, and paged out once', async () => {
  const own = await startSubsonicApi();
  try {
    await own.scanFiles(own.root, {
      'a.mp3': { ...tides, title: 'Ebb' },
      'b.mp3': { artist: 'The Moss', title: 'Single' },
      'c.mp3': { artist: 'Busker', title: 'Corner' },
      'd.mp3': { title: 'Hum' },
      'cover.png': 'cover',
    });
    const reached = [];
    const { index } = (await own.must('getArtists')).artists;
    for (const { id, albumCount, coverArt } of index.flatMap((letter) => letter.artist)) {
      const { artist } = await own.must('getArtist', { id });
      expect(artist.album).toHaveLength(albumCount);
      expect((await own.get('getCoverArt', { id: coverArt })).headers.get('Content-Type')).toBe('image/jpeg');
      for (const { id: albumId } of artist.album) {
        const { album } = await own.must('getAlbum', { id: albumId });
        expect(album.song).toMatchObject([{ albumId, album: album.name, artistId: id }]);
        reached.push(`${artist.name}/${album.name}/${album.song[0].title}`);
      }
    }
    expect(reached).toEqual([
      'Busker/Unknown Album/Corner',
      'The Moss/Tides/Ebb',
      'The Moss/Unknown Album/Single',
      'Unknown Artist/Unknown Album/Hum',
    ]);
    const pages = [];
    for (const offset of [0, 2, 4]) {
      const paging = { albumCount: 2, albumOffset: offset, artistCount: 2, artistOffset: offset };
      const { album, artist } = (await own.must('search3', paging)).searchResult3;
      pages.push([album.map((one) => one.artist), artist.map((one) => one.name)]);
    }
    expect(pages).toEqual([
      [
        ['The Moss', 'Busker'],
        ['Busker', 'The Moss'],
      ],
      [['The Moss', 'Unknown Artist'], ['Unknown Artist']],
      [[], []],
    ]);
  } finally {
    await own.close();
  }
});

test('a Drive track is in its real folder, replays without a request, and outlasts an outage', async () => {
  const audio = makeAudio({ tags: { title: 'Played' }, seed: 100 });
  const root = google.drive.addFolder('Cloud');
  const folder = google.drive.addFolder('Live', root);
  google.drive.addFile('1.mp3', folder, audio);
  google.drive.addFile('2.mp3', folder, makeAudio({ tags: { title: 'Unplayed' }, seed: 101 }));
  await scanNow(api.library, OWNER, [`drive:${root}`]);
  const musicFolderId = (await client.getMusicFolders()).musicFolders.musicFolder.find(
    ({ name }) => name === 'Cloud',
  ).id;
  const { index } = (await client.getIndexes({ musicFolderId })).indexes;
  const [played, unplayed] = (await client.getMusicDirectory({ id: index[0].artist[0].id })).directory.child;
  expect([index.length, played.path]).toEqual([1, 'Live/1.mp3']);
  const tail = () =>
    bytesOf(api.get('stream', { id: played.id }, 'listener', { headers: { Range: 'bytes=-100' } }));

  google.requests.clear();
  expect(await tail()).toEqual(audio.subarray(-100));
  expect(google.requests.downloadedBytes).toBe(100);
  expect(await bytesOf(client.stream({ id: played.id }))).toEqual(audio);

  google.requests.clear();
  google.faults.inject('error-503', { times: Infinity });
  expect(await bytesOf(client.stream({ id: played.id }))).toEqual(audio);
  expect(await tail()).toEqual(audio.subarray(-100));
  expect(google.requests.count()).toBe(0);
  expect(await streamError(api.get('stream', { id: unplayed.id, f: 'xml' }))).toEqual({
    code: '0',
    message: expect.stringMatching(/Drive/),
  });
  expect(await bytesOf(client.download({ id: tracks.Ebb.id }))).toEqual(await readFile(tracks.Ebb.location));
});

describe('signing in', () => {
  const ping = (query, headers) =>
    envelopeOf(fetch(`${api.url}/rest/ping?${queryString({ f: 'json', ...query })}`, { headers }));
  const code = async (...args) => (await ping(...args)).error?.code;
  const hex = (text) => `enc:${Buffer.from(text).toString('hex')}`;

  test('is not needed to list the extensions', async () => {
    const { openSubsonicExtensions } = await envelopeOf(
      fetch(`${api.url}/rest/getOpenSubsonicExtensions?f=json`),
    );
    expect(openSubsonicExtensions).toContainEqual({ name: 'transcodeOffset', versions: [1] });
  });

  test("takes an app's password until it is revoked, and one way at a time", async () => {
    const { id, token } = await createToken(api.library, OWNER, 'listener', { kind: 'subsonic' });
    expect(await code({ u: 'listener', p: hex(token) })).toBeUndefined();
    expect(await code({ u: 'admin', p: token })).toBe(40);
    expect(await code({ u: 'listener', apiKey: token })).toBe(43);
    expect(await code({ u: 'listener', p: token, t: '0', s: 'salt' })).toBe(43);
    expect(await code({ u: 'listener', t: '0' })).toBe(10);
    await revokeToken(api.library, OWNER, id);
    expect((await connect({ username: 'listener', password: token }).ping()).error.code).toBe(40);
    expect(await code({ apiKey: token })).toBe(44);
  });

  test("never takes an account's password, cookie or bearer token", async () => {
    const account = { name: 'member', password: 'the account password' };
    await addUser(api.library, OWNER, { ...account, role: 'listener' });
    const session = await api.call('POST', '/api/session', {
      as: null,
      json: account,
      headers: { Origin: api.url },
    });
    const Cookie = session.headers.get('Set-Cookie').split(';')[0];
    expect((await api.call('GET', '/api/tracks', { as: null, headers: { Cookie } })).status).toBe(200);
    expect(await code({}, { Cookie })).toBe(10);
    expect(await code({ u: account.name, p: account.password }, { Cookie })).toBe(40);
    expect(await code({ apiKey: api.tokens.admin })).toBe(44);
  });

  test('is refused after too many failures, but not to an app that already works', async () => {
    const { token } = await createToken(api.library, OWNER, 'listener', { kind: 'subsonic' });
    for (let n = 0; n < ADDRESS_LIMIT.burst; n++) await ping({ u: 'listener', p: `wrong guess ${n}` });
    expect((await ping({ u: 'listener', p: token })).error.message).toMatch(/too many/);
    expect((await client.ping()).status).toBe('ok');
  });

  test('leaves no secret in the log, even when a request fails unexpectedly', async () => {
    await api.library.store.write((tx) => tx.prisma.$executeRaw`DROP TABLE play_queues`);
    const secret = api.passwords.listener;
    expect((await api.ask('getPlayQueue', { p: hex(secret) })).error.message).toMatch(/unexpectedly/);
    await connect({ apiKey: secret }).getPlayQueue();
    await client.getPlayQueue();
    expect(api.logs.filter((line) => line.includes('getPlayQueue'))).toHaveLength(3);
    expect(api.logs.join()).not.toMatch(new RegExp(`${secret}|${hex(secret)}|wrong guess|[?&][pts]=`));
  });
});
