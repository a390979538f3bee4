import { scryptSync } from 'node:crypto';
import { once } from 'node:events';
import { mkdirSync, readFileSync, truncateSync, writeFileSync } from 'node:fs';
import { request } from 'node:http';
import { dirname, join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { chunks, newBatch, trackStream } from '@ledgerline/domain';
import { readConfig } from '@ledgerline/library';
import { appendEvents, eventsAfter, Store } from '@ledgerline/store';
import {
  GatedFfmpeg,
  describeWith,
  id3Frame,
  id3Tag,
  makeAudio,
  PROJECT_FOLDER,
  redirectTo,
  startWebHost,
  tempFolder,
  waitFor,
  zipOf,
} from '@ledgerline/testing';
import sharp from 'sharp';
import { Household } from './household.fixture';

/** Far above what any trial needs, so that only a hang or runaway work fails on a busy machine. */
const TIME_CAP_MS = 60_000;
const UNITS = { KiB: 2 ** 10, MiB: 2 ** 20 };
const ROWS = [
  ...readFileSync(join(PROJECT_FOLDER, 'docs/limits.md'), 'utf8').matchAll(
    /^\|(?! What | -)(.+?)\|(.+?)\|/gm,
  ),
].map(([, what, figure]) => {
  const [number, unit] = figure.trim().replaceAll(',', '').split(' ');
  return { what: what.trim(), number, limit: Number(number) * (UNITS[unit] ?? 1) };
});

const music = tempFolder();
const ffmpeg = new GatedFfmpeg();
const home = new Household({
  NODE_OPTIONS: '--max-old-space-size=256',
  LEDGERLINE_TRUSTED_PROXIES: 'loopback',
  LEDGERLINE_FFMPEG: ffmpeg.path,
});
let host, store, trackId, listener, appPassword;

const x = (length) => 'x'.repeat(length);
const many = (length, item = (index) => `n${index}`) => Array.from({ length }, (_, index) => item(index));
const ids = (length) => many(length, () => trackId);
const bearer = (token) => ({ Authorization: `Bearer ${token}` });
const limitOf = (what) => ROWS.find((row) => row.what === what).limit;

/** With `size`, the rest of the file is a hole. */
function file(name, content = '', size = undefined, folder = tempFolder()) {
  const path = join(folder, name);
  mkdirSync(dirname(path), { recursive: true });
  writeFileSync(path, content);
  if (size) truncateSync(path, size);
  return path;
}

async function refusalIn(response) {
  const { detail } = await response.json();
  expect(`${response.status} ${detail}`).toMatch(/^(400|409|413|503) \S/);
  return detail;
}
const refused = async (method, path, body) => refusalIn(await home.fetch(method, `/api${path}`, body));
const post = (path, body) => refused('POST', path, body);
const upload = (body, name = 'list.m3u') =>
  fetch(`${home.url}/api/imports?name=${name}`, { method: 'POST', headers: bearer(home.token), body });
const refusedUpload = async (body, name) => refusalIn(await upload(body, name));
const query = (text) => refused('GET', `/tracks?q=${encodeURIComponent(text)}`);
const select = (selection) => post('/tracks/search', { selection });
const profile = (text) => post('/profiles/parse', { profile: text });
const device = (fields) => post('/devices', { name: 'Stick', path: tempFolder(), ...fields });
const catalogue = (path) => post('/catalogues', { address: path });
const xspf = (track) => `<playlist xmlns="http://xspf.org/ns/0/"><trackList>${track}</trackList></playlist>`;
const served = (path, page) => ((host.pages[path] = page), host.url + path);

async function refusedPatterns(patterns) {
  return refused('PUT', `/sources/${(await trackIn('plain')).sourceId}/ignore`, { patterns });
}

async function refusedCommand(...args) {
  const { code, stderr } = await home.run(...args);
  expect({ code, stderr }).toEqual({ code: 1, stderr: expect.stringMatching(/^error: .*\n$/) });
  return stderr;
}

/** Only claims to send that much. */
async function refusedLength(path, length, token) {
  const headers = { ...bearer(token), 'Content-Length': length };
  const sending = request(home.url + path, { method: 'POST', headers });
  sending.flushHeaders();
  const [response] = await once(sending, 'response');
  const { detail } = JSON.parse(Buffer.concat(await response.toArray()));
  sending.destroy();
  expect(response.statusCode).toBe(413);
  return detail;
}

async function subsonic(method, parameters) {
  const all = new URLSearchParams({
    u: 'parent',
    p: appPassword,
    v: '1.16.1',
    c: 'test',
    f: 'json',
    ...parameters,
  });
  return (await (await fetch(`${home.url}/rest/${method}?${all}`)).json())['subsonic-response'];
}

/** The track of a file that was scanned at the start. */
async function trackIn(folder) {
  return (await home.call('GET', `/api/tracks?folder=${join(music, folder)}`)).items[0];
}
const lyricsIn = async (folder) => home.call('GET', `/api/tracks/${(await trackIn(folder)).id}/lyrics`);
async function problemIn(folder) {
  const { items } = await home.call('GET', `/api/sources/${(await trackIn('plain')).sourceId}/problems`);
  return items.find(({ location }) => location.startsWith(join(music, folder))).message;
}
async function hasNoCover(folder) {
  expect((await home.fetch('GET', `/api/tracks/${(await trackIn(folder)).id}/cover`)).status).toBe(404);
}

async function streamsOf(path, list) {
  const url = served(path, list);
  const { id } = await home.call('POST', '/api/stations', { url });
  return { url, streams: (await home.call('GET', `/api/player/stations/${id}`)).items };
}

async function refusedManifest(name, write) {
  const path = tempFolder();
  const { id } = await home.call('POST', '/api/devices', { name, path });
  write(`.ledgerline/${id}.jsonl`, path);
  return refused('GET', `/devices/${id}/plan`);
}

/** A user whose password is quick to check, as the stored hash names its own cost. */
async function addQuickUser(name) {
  const hash = scryptSync('a password', Buffer.from('salt', 'base64'), 32, { N: 64, r: 1, p: 1 });
  const passwordHash = `$scrypt$ln=6,r=1,p=1$salt$${hash.toString('base64')}`;
  const data = {
    id: name,
    name,
    foldedName: name,
    role: 'listener',
    passwordHash,
    createdAt: new Date().toJSON(),
  };
  await store.write((tx) => tx.prisma.user.create({ data }));
}

/** The addresses are only what a proxy would report. */
const signIn = (name, password, address) =>
  fetch(`${home.url}/api/session`, {
    method: 'POST',
    headers: { 'X-Forwarded-For': address, 'X-Ledgerline-Client': 'web' },
    body: JSON.stringify({ name, password }),
  });

async function failUntilRefused(name, past, forgivenEveryMs, addressOf) {
  await addQuickUser(name);
  const startedAt = Date.now();
  let tries = 0;
  let response;
  do response = await signIn(name, 'wrong', addressOf(++tries));
  while (response.status === 401 && tries < 2 * past);
  expect([response.status, response.headers.has('Retry-After')]).toEqual([429, true]);
  expect(tries).toBeGreaterThanOrEqual(past);
  expect(tries).toBeLessThanOrEqual(past + (Date.now() - startedAt) / forgivenEveryMs);
}

/** Sends requests side by side, and gives the first that is refused with `status`. */
async function firstRefused(status, count, send) {
  const sent = many(count, async (index) => {
    const response = await send(index);
    if (response.status !== status) throw new Error(`The answer was ${response.status}.`);
    return response;
  });
  return (await (await Promise.any(sent)).json()).detail;
}

/**
 * Each is given one more than its row's limit. It gives the refusal, which must name the limit, or how many
 * were kept. One that gives nothing has checked the outcome itself.
 */
const TRIALS = {
  "A request's body, or an OpenSubsonic form": (n) => post('/playlists', x(n - 2)),
  "A request's address and headers": async (n) =>
    expect((await home.fetch('GET', `/api/tracks?q=${x(n)}`)).status).toBe(431),
  'An upload by an admin': (n) => refusedLength('/api/imports', n, home.token),
  'An upload by anyone else': (n) => refusedLength('/api/imports', n, listener),
  'Folder maps of an upload': (n) => post(`/imports?${many(n, (i) => `map=/${i}=/b`).join('&')}`),
  'Items in a page': (n) => refused('GET', `/tracks?limit=${n}`),
  'Batches in a page of activity': (n) => refused('GET', `/activity?limit=${n}`),
  'Tracks in a share link': (n) => post('/shares', { kind: 'track', ids: ids(n) }),
  "Characters in a share link's message": (n) =>
    post('/shares', { kind: 'track', ids: ids(1), description: x(n) }),
  'Plays in a request': (n) => post('/plays', { plays: many(n, () => ({ trackId })) }),
  'Tracks in a request for keywords or from the player': async (n) => {
    const refusal = await post('/keywords', { trackIds: ids(n), add: ['live'] });
    expect(await post('/player/tracks', { trackIds: ids(n) })).toBe(refusal);
    return refusal;
  },
  'Keywords added or removed in a request': (n) => post('/keywords', { trackIds: ids(1), add: many(n) }),
  'Paths in a request for a scan': (n) => post('/webhooks/rescan', { paths: many(n) }),
  'Characters in a path': (n) => post('/sources', { address: `/${x(n - 1)}` }),
  'Characters in a setting': (n) => refused('PUT', '/config/backup.folder', { value: `/${x(n - 1)}` }),
  'Subfolders listed when choosing a folder': async (n) => {
    const folder = tempFolder();
    for (const name of many(n)) mkdirSync(join(folder, name));
    return (await home.call('GET', `/api/server-folders?path=${folder}`)).folders.length;
  },
  'Words in an OpenSubsonic search': async (n) =>
    (await subsonic('search3', { query: many(n).join(' ') })).error.message,
  'Items of each kind in a page of an OpenSubsonic search': async (n) => {
    await addSongs(n);
    return (await subsonic('search3', { query: '', songCount: n })).searchResult3.song.length;
  },
  'Items in a page of another OpenSubsonic list': async (n) =>
    (await subsonic('getRandomSongs', { size: n })).randomSongs.song.length,

  'Characters in a query': (n) => query(x(n)),
  'Terms and groups in a query': (n) => query(many(n).join(' ')),
  'Levels of brackets': (n) => query(`${'('.repeat(n)}a OR b${')'.repeat(n)}`),
  'Conditions in a selection': (n) =>
    select({ condition: { kind: 'any', of: many(n - 1, () => ({ kind: 'all', of: [] })) } }),
  'Levels of a selection': (n) =>
    select({ condition: many(n - 1).reduce((of) => ({ kind: 'not', of }), { kind: 'all', of: [] }) }),
  'Sort terms': (n) =>
    select({
      condition: { kind: 'all', of: [] },
      sort: many(n, () => ({ field: 'title', descending: false })),
    }),

  'Characters in an edited field': async (n) => {
    await refused('PATCH', `/tracks/${trackId}`, { artists: [x(n >> 1), 'y'.repeat(n >> 1)] });
    return refused('PATCH', `/tracks/${trackId}`, { title: x(n) });
  },
  'Characters in a keyword': (n) => post('/keywords', { trackIds: ids(1), add: [x(n)] }),
  "Characters in a playlist's name": (n) => post('/playlists', { name: x(n) }),
  'Entries in a playlist': (n) => refusedUpload('a.mp3\n'.repeat(n)),
  'Tracks in a saved queue': (n) => refused('PUT', '/player', { trackIds: ids(n), changedBy: 'test' }),
  'Characters in the name of a user, a token or a device': async (n) => {
    await Promise.all([post('/me/tokens', { label: x(n) }), device({ name: x(n) })]);
    return post('/users', { name: x(n), password: 'a password' });
  },
  'Characters in a password': (n) => post('/users', { name: 'guest', password: x(n) }),
  'Sources that a user is given by name': (n) => post('/invitations', { sourceIds: many(n) }),
  "A user's tokens and app passwords": async (n) => {
    await addQuickUser('collector');
    for (const label of many(n - 1)) await home.call('POST', '/api/tokens', { user: 'collector', label });
    return post('/tokens', { user: 'collector' });
  },
  "A user's sessions": async (n) => {
    await addQuickUser('traveller');
    let cookie;
    for (let count = 0; count < n; count++)
      [cookie] = (await signIn('traveller', 'a password', '192.0.2.1')).headers.get('Set-Cookie').split(';');
    return (await (await fetch(`${home.url}/api/me/sessions`, { headers: { cookie } })).json()).items.length;
  },

  'Patterns of a source, or in an `.ndignore`': (count) => refusedPatterns(many(count)),
  'Characters in a pattern': (length) => refusedPatterns([x(length)]),
  'Wildcards in a pattern': (count) => refusedPatterns(['*a'.repeat(count)]),
  'An `.ndignore` file': async (size) => {
    const path = file('ignoring/.ndignore', x(size), undefined, music);
    return (await home.run('scan', dirname(path))).stderr;
  },
  'Junk before the audio': async () => expect(await trackIn('junk')).toBeUndefined(),
  'Steps in reading one file': async () => expect(await trackIn('steps')).toBeUndefined(),
  'Characters in a tag': async () => (await trackIn('tags')).title.length,
  'Values of one tag': async () => (await trackIn('tags')).artists.length,
  'A tag that is to be rewritten': async () => {
    await home.call('PATCH', `/api/tracks/${(await trackIn('large-cover')).id}`, { title: 'Rewritten' });
    return /"[^"]* is over [^"]*"/.exec(
      JSON.stringify(await home.call('POST', '/api/tags/write', { q: 'Rewritten' })),
    )[0];
  },
  'A cover': () => hasNoCover('large-picture'),
  'Pixels in a cover': () => hasNoCover('wide-picture'),
  'A lyrics file': async () => (await lyricsIn('large-lyrics')).problems[0],
  'Lines of lyrics': async () => (await lyricsIn('long-lyrics')).items[0].lines.length,
  'Characters in a line of lyrics': async () => (await lyricsIn('long-lyrics')).items[0].lines[0].text.length,
  'A CUE sheet': () => problemIn('large-sheet'),
  'Tracks in a CUE sheet': () => problemIn('long-sheet'),
  Chapters: async () =>
    (await home.call('GET', `/api/tracks/${(await trackIn('chapters')).id}/chapters`)).items.length,

  'A playlist file': (n) => refusedCommand('import', file('list.m3u', '#EXTM3U\n', n)),
  'Lines in an M3U or PLS file': (n) => refusedUpload(`#EXTM3U${'\n'.repeat(n - 1)}a.mp3`),
  'Unmatched entries listed by an import': async (n) =>
    (await (await upload('a.mp3\n'.repeat(n))).json()).unmatched.length,
  'A library of another program, or a table': (n) =>
    refusedCommand('import', file('Library.xml', '<plist>', n)),
  'Songs in such a library': (n) => refusedUpload(`path,plays\n${'a\n'.repeat(n)}`, 'songs.csv'),
  'Playlists in such a library': (n) =>
    refusedUpload(`<plist><dict><array>${'<dict/>'.repeat(n)}`, 'Library.xml'),
  'Characters in a row of CSV or JSON Lines': (n) => refusedUpload(`path\n${x(n)}`, 'songs.csv'),
  "A smart playlist of Navidrome's": (n) => refusedUpload('{"all":[]}'.padEnd(n), 'list.nsp'),
  'Levels of XML': (n) => refusedUpload(xspf('<a>'.repeat(n - 2)), 'list.xspf'),
  'Characters in one entry of XML': (n) => refusedUpload(xspf(`<track>${x(n - 15)}</track>`), 'list.xspf'),
  'Elements in one entry of XML': (n) =>
    refusedUpload(xspf(`<track>${'<a/>'.repeat(n)}</track>`), 'list.xspf'),
  "Elements in Rhythmbox's `playlists.xml`": (n) =>
    refusedUpload(`<rhythmdb-playlists>${'<playlist/>'.repeat(n)}</rhythmdb-playlists>`, 'playlists.xml'),
  'An OPML file': (n) => refusedUpload(`<opml>${`<a>${x(1017)}</a>`.repeat(n >> 10)}</opml>`, 'feeds.opml'),
  'Feeds in an OPML file': (n) =>
    refusedUpload(
      `<opml>${many(n, (i) => `<outline xmlUrl="${host.url}/${i}"/>`).join('')}</opml>`,
      'feeds.opml',
    ),
  'Characters in a web address': (n) => post('/stations', { url: `${host.url}/`.padEnd(n, 'x') }),
  Redirects: (n) => {
    const hops = many(n, (hop) => served(`/hop${hop}`, redirectTo(`/hop${hop + 1}`)));
    return post('/podcasts', { url: hops[0] });
  },
  'A feed': (n) => {
    const start = gzipSync('<rss><channel>');
    const mebibyte = gzipSync(`<a>${x(2 ** 20 - 7)}</a>`);
    const body = Buffer.concat([start, ...many(n >> 20, () => mebibyte)]);
    const url = served('/large', (_, response) =>
      response.writeHead(200, { 'Content-Encoding': 'gzip' }).end(body),
    );
    return post('/podcasts', { url });
  },
  'Episodes in a feed': (n) => {
    const items = many(n, (i) => `<item><enclosure url="${host.url}/${i}.mp3"/></item>`);
    return post('/podcasts', { url: served('/long', `<rss><channel>${items.join('')}</channel></rss>`) });
  },
  "A station's playlist": async (n) => {
    const { url, streams } = await streamsOf('/large.m3u', `${host.url}/stream`.padEnd(n, '\n'));
    expect(streams).toEqual([url]);
  },
  "Streams in a station's playlist": async (n) =>
    (await streamsOf('/long.m3u', many(n, (i) => `${host.url}/${i}`).join('\n'))).streams.length,
  'A catalogue': (n) => catalogue(file('songs.xml', '<AllSongs>', n)),
  'Tracks in a catalogue': (n) =>
    catalogue(file('songs.xml', `<AllSongs>${'<Track/>'.repeat(n)}</AllSongs>`)),
  'Files in a zip': (n) => catalogue(file('songs.zip', zipOf(Object.fromEntries(many(n, (i) => [i, '']))))),
  'Times that a zip expands, once it passes 16 MiB': () =>
    catalogue(file('songs.zip', zipOf({ 'songs.xml': '<AllSongs/>' }, 2 ** 24 + 1))),
  'A line of a backup': (n) => {
    const mebibyte = gzipSync(x(2 ** 20));
    return refusedCommand(
      'restore',
      file('backup', Buffer.concat([...many(n >> 20, () => mebibyte), gzipSync('x')])),
    );
  },
  'A file of Google credentials': (n) =>
    refusedCommand('google', 'login', '--service-account', file('key.json', '{', n)),

  'Characters in a profile string': (n) => profile(x(n)),
  'Streams in a profile': (n) => profile(`application/ogg${':audio/x-opus'.repeat(n)}`),
  'Values in caps': (n) => profile(`audio/x-opus,${many(n, (i) => `f${i}=1`)}`),
  'Levels of caps': (n) => profile(`audio/x-opus,a=${'{'.repeat(n)}1${'}'.repeat(n)}`),
  'Overrides in a request': (n) => post('/profiles/parse', { profile: 'mp3', overrides: many(n) }),
  'A `.gep` or `.prs` file': (n) => post('/targets/parse', { text: x(n) }),
  'Profiles in a target': (n) =>
    refused('PUT', '/targets/large', { profiles: many(n, (i) => ({ name: `p${i}`, profile: 'mp3' })) }),
  'Characters in the name of a target, a profile or a preset': async (n) => {
    await refused('PUT', `/profiles/${x(n)}/default`, { profile: 'mp3' });
    await refused('PUT', `/presets/lamemp3enc/${x(n)}`, { settings: {} });
    return refused('PUT', `/profiles/car/${x(n)}`, { profile: 'mp3' });
  },
  'Characters in a name pattern': (n) => device({ pattern: '%tt'.padEnd(n, 'x') }),
  'Parts of a name pattern': (n) => device({ pattern: many(n, () => '%tt').join('/') }),
  'Playlists on a device': (n) => device({ playlists: many(n) }),
  "A device's description": (n) => device({ path: dirname(file('.is_audio_player', '', n)) }),
  "A device's manifest": (n) => refusedManifest('Large', (name, root) => file(name, '', n, root)),
  'Damaged lines in a manifest': async (n) =>
    expect(await refusedManifest('Damaged', (name, root) => file(name, 'x\n'.repeat(n), 0, root))).toMatch(
      /The manifest .* is not one/,
    ),

  'Failed sign-ins from an address, or an IPv6 /64 network': (n) =>
    failUntilRefused('forgetful', n, 30_000, (i) => `2001:db8::${i}`),
  'Failed sign-ins for a name': (n) => failUntilRefused('popular', n, 10_000, (i) => `198.51.100.${i}`),
  "A user's live event feeds, in each process": async (n) => {
    const leaving = new AbortController();
    const open = () => fetch(`${home.url}/api/events`, { headers: bearer(listener), signal: leaving.signal });
    const refusal = await firstRefused(429, n, open);
    leaving.abort();
    await waitFor(async () => {
      const { ok, body } = await fetch(`${home.url}/api/events`, { headers: bearer(listener) });
      await body.cancel();
      return ok;
    }, 'a closed feed to make room');
    return refusal;
  },
  'Streams that wait for an encoder, in each process': async (n) => {
    await home.call('PUT', '/api/config/streams.maxEncoders', { value: 1 });
    const leaving = new AbortController();
    const stream = (index) =>
      fetch(`${home.url}/api/tracks/${trackId}/stream?format=mp3&bitrate=64&offset=${index + 1}`, {
        headers: bearer(home.token),
        signal: leaving.signal,
      });
    ffmpeg.hold('libmp3lame');
    try {
      expect(await firstRefused(503, n + 1, stream)).toMatch(/Every encoder is busy/);
    } finally {
      leaving.abort();
      ffmpeg.release();
    }
  },
  // Some are checked while the rest arrive, so it takes more than one too many.
  'Passwords that wait to be checked, in each process': async (n) =>
    expect(await firstRefused(429, 3 * n, (i) => signIn(`guest${i}`, 'wrong', `203.0.113.${i}`))).toMatch(
      /Too many passwords/,
    ),
};

/** Files for the limits that a scan meets, each in its own folder. */
async function writeMusic() {
  const past = (what) => limitOf(what) + 1;
  let seed = 0;
  const song = (folder, options = {}, name = 'song.mp3') =>
    file(`${folder}/${name}`, makeAudio({ seed: ++seed, ...options }), 0, music);
  const picture = (width, height) =>
    sharp({ create: { width, height, channels: 3, background: 'white' } })
      .png({ compressionLevel: 1 })
      .toBuffer();

  song('plain', { seconds: 40, tags: { title: 'Plain' } });
  file(
    'junk/song.mp3',
    Buffer.concat([Buffer.alloc(past('Junk before the audio'), 'x'), makeAudio()]),
    0,
    music,
  );
  const wav = makeAudio({ format: 'wav' });
  const chunks = Buffer.from('JUNK\0\0\0\0'.repeat(past('Steps in reading one file')));
  const padded = Buffer.concat([wav.subarray(0, 12), chunks, wav.subarray(12)]);
  padded.writeUInt32LE(padded.length - 8, 4);
  file('steps/song.wav', padded, 0, music);
  const tags = { title: x(past('Characters in a tag')), artistValues: many(past('Values of one tag')) };
  song('tags', { format: 'flac', tags }, 'song.flac');
  song('large-cover', { coverBytes: past('A tag that is to be rewritten'), tags: { title: 'Covered' } });
  for (const folder of ['large-picture', 'wide-picture', 'large-lyrics', 'long-lyrics']) song(folder);
  file('large-picture/cover.png', await picture(8, 8), past('A cover'), music);
  file(
    'wide-picture/cover.png',
    await picture(10_000, Math.ceil(past('Pixels in a cover') / 10_000)),
    0,
    music,
  );
  file('large-lyrics/song.lrc', 'Words\n', past('A lyrics file'), music);
  const lines = [x(past('Characters in a line of lyrics')), ...many(limitOf('Lines of lyrics'))];
  file('long-lyrics/song.lrc', lines.join('\n'), 0, music);
  file('large-sheet/song.cue', 'TRACK 01 AUDIO\n', past('A CUE sheet'), music);
  file('long-sheet/song.cue', 'TRACK 01 AUDIO\n'.repeat(past('Tracks in a CUE sheet')), 0, music);
  const marks = many(past('Chapters'), (ms) =>
    id3Frame(4, 'CHAP', Buffer.from([99, 0, 0, 0, ms >> 8, ms, ...Buffer.alloc(12)])),
  );
  file('chapters/song.mp3', Buffer.concat([id3Tag(4, marks), makeAudio({ seconds: 2 })]), 0, music);
}

/** Copies of the first track that was scanned, without files. */
async function addSongs(count) {
  const { type, data } = (await eventsAfter(store, 0, 10)).find((event) => event.type === 'TrackAdded');
  const content = { ...data.content, tags: {} };
  const changes = many(count, (index) => ({
    stream: trackStream(`copy-${index}`),
    expectedVersion: 0,
    events: [{ type, data: { ...data, content, place: { ...data.place, path: `copies/${index}.mp3` } } }],
  }));
  for (const some of chunks(changes, 1000)) {
    await store.write((tx) => appendEvents(tx, newBatch('scanner'), some));
    // SQLite blocks this process, which would not notice the server closing an idle connection.
    await home.fetch('GET', '/healthz').then((response) => response.text());
  }
}

test('each limit on the page has a trial, and each trial a limit', () => {
  expect(ROWS.map(({ what }) => what)).toEqual(Object.keys(TRIALS));
});

describeWith('ffmpeg', 'with a heap of 256 MiB', () => {
  beforeAll(async () => {
    [host] = await Promise.all([startWebHost(), writeMusic(), home.signUp()]);
    await home.run('scan', music);
    await home.serve('--no-workers');
    store = await Store.open(readConfig(home.env).databaseUrl);
    await home.call('PUT', '/api/config/network.allowLocal', { value: true });
    await addQuickUser('listener');
    listener = (await home.call('POST', '/api/tokens', { user: 'listener' })).token;
    appPassword = (await home.call('POST', '/api/me/tokens', { kind: 'subsonic' })).token;
    trackId = (await trackIn('plain')).id;
  });
  afterEach(async () => {
    const answer = await home.fetch('GET', '/api/totals').catch(() => null);
    expect(answer?.status ?? home.processes[0].stderr.slice(-2000)).toBe(200);
  });
  afterAll(() => Promise.all([home.processes[0].kill(), host.close(), store.close()]));

  const filling = (start, piece, end = '') =>
    start + piece.repeat((limitOf('A playlist file') - start.length - end.length) / piece.length) + end;

  test.each([
    ['blank lines', 'list.m3u', () => filling('#EXTM3U', '\r\n')],
    ['short entries', 'list.m3u', () => filling('#EXTM3U\n', 'a\n')],
    ['one endless path', 'list.m3u', () => filling('#EXTM3U\n', 'a/')],
    ['short entries', 'list.pls', () => filling('[playlist]\n', 'File1=a\n')],
    ['empty tracks', 'list.xspf', () => filling(xspf('|').split('|')[0], '<track/>')],
    ['unknown rules', 'playlists.xml', () => filling('<rhythmdb-playlists><playlist>', '<a/>')],
  ])(
    'a file of the largest size that is all %s is dealt with: %s',
    async (_, name, content) => expect([200, 413]).toContain((await upload(content(), name)).status),
    TIME_CAP_MS,
  );

  test.each(ROWS)(
    '$what',
    async ({ what, number, limit }) => {
      const outcome = await TRIALS[what](limit + 1);
      if (typeof outcome === 'number') expect(outcome).toBe(limit);
      else if (outcome !== undefined)
        expect(outcome.replaceAll(',', '')).toMatch(new RegExp(`\\b(${number}|${limit})\\b`));
    },
    TIME_CAP_MS,
  );
});
