import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { PLAYLIST_FILE_FORMATS } from '@ledgerline/domain';
import { createPlaylist } from '@ledgerline/library';
import { CORPUS_FOLDER, describeWith, tempFolder, writeAudio } from '@ledgerline/testing';
import iconv from 'iconv-lite';
import { OWNER, TestLibrary } from '../../../library/src/library.fixture';
import { exportPlaylist } from '../export/export-playlists';
import { eventsAddedBy, importInto, saved, titlesOf } from './importing.fixture';

let home: TestLibrary;
let root: string;
let count = 0;

async function libraryOf(files: Record<string, string>) {
  [home, root] = [await TestLibrary.open(), tempFolder()];
  for (const [path, title] of Object.entries(files))
    await writeAudio(join(root, path), { tags: { title }, seed: count++ });
  await home.scan([root]);
}

/** The titles that a playlist in the source's `lists` folder gives. */
async function read(content: string | Buffer, ...maps: string[]) {
  const { playlists } = await importInto(home, saved(join(root, `lists/${count++}.m3u`), content), ...maps);
  return titlesOf(home, playlists[0].id);
}

describe('playlist files', () => {
  beforeAll(() =>
    libraryOf({
      'Band/01.mp3': 'One',
      'Band/02.mp3': 'Two',
      'Other/Band/03.mp3': 'Three',
      'Noe\u0308l.mp3': 'Decomposed',
      'Caf\u00e9 #1.mp3': 'Composed',
      'lists/#1 Hit.mp3': 'Hit',
      'case/a.mp3': 'Lower',
      'case/A.mp3': 'Upper',
      '100%25 & a\\b.mp3': 'Percent',
      'line\nbreak?.mp3': '</title>\n#EXTINF:1,x\n/etc/passwd',
    }),
  );
  afterAll(() => home.library.close());

  test('a line that begins with # is an entry only where a track has that name', async () => {
    const file = saved(
      join(root, 'lists/hash.m3u'),
      '#1 Hit.mp3\n#/old/Other/Band/03.mp3\n# see notes.txt\n',
    );
    expect(await importInto(home, file)).toMatchObject({ playlists: [{ tracks: 1 }], unmatched: [] });
    expect(await titlesOf(home, 'hash')).toEqual(['Hit']);
  });

  test('one written on Windows keeps its first line, and reports the one that is gone', async () => {
    const file = saved(
      join(root, 'lists/car.m3u'),
      '\uFEFF..\\Band\\01.mp3\r\n..\\Band\\02.mp3\r\n..\\Band\\03.mp3\r\n',
    );
    expect(await importInto(home, file)).toMatchObject({
      playlists: [{ name: 'car', outcome: 'created', tracks: 2 }],
      unmatched: [{ line: 3, text: '..\\Band\\03.mp3' }],
    });
    expect(await titlesOf(home, 'car')).toEqual(['One', 'Two']);
    expect(await eventsAddedBy(home, () => importInto(home, file))).toBe(0);
  });

  test.each([
    ['../No\u00ebl.mp3', 'Decomposed'],
    ['../Cafe\u0301 #1.mp3', 'Composed'],
    ['../CAF%C3%89%20%231.MP3', 'Composed'],
    ['file://ROOT/No%C3%ABl.mp3', 'Decomposed'],
    ['file://localhostROOT/Band/01.mp3', 'One'],
    ['file:ROOT/Band/./01.mp3', 'One'],
    ['  "ROOT/band/02.mp3" ', 'Two'],
    ['../case/A.mp3', 'Upper'],
    ['../case/a.mp3', 'Lower'],
    ['../100%25 & a\\b.mp3', 'Percent'],
    ['D:\\My Music\\Band\\01.mp3', 'One'],
    ['file:///D:/My%20Music/Band/02.mp3', 'Two'],
    ['\\\\nas\\music\\Other\\Band\\03.mp3', 'Three'],
    ['D:\\Elsewhere\\01.mp3', undefined],
    ['../CASE/a.MP3', undefined],
    ['Location (Remix).mp3', undefined],
  ])('the entry %s is %s', async (entry, title) => {
    expect(await read(entry.replace('ROOT', root))).toEqual(title ? [title] : []);
  });

  test('a map names the folder that a Windows one became', async () => {
    expect(await read('d:\\x\\01.mp3\nD:\\X\\01.mp3', `D:\\X\\=${root}/Band`)).toEqual(['One', 'One']);
  });

  test.each([
    '#EXTM3U\n#EXTINF:1,Noël\n../Noël.mp3\n\n../Band/01.mp3',
    '[Playlist]\nFile10=../Band/01.mp3\nfile2 = ../Noël.mp3\nNumberOfEntries=2\n',
    '<?xml version="1.0" encoding="UTF-8"?>\n<x:playlist xmlns:x="http://xspf.org/ns/0/"><x:trackList>\n<x:track><x:location>no.mp3</x:location><x:location>../Noël.mp3</x:location></x:track><x:track><x:location>../Band/01.mp3</x:location></x:track></x:trackList></x:playlist>',
  ])('every encoding and line ending reads the same: %#', async (text) => {
    for (const [encoding, addBOM, end] of [
      ['utf-8', true, '\r'],
      ['utf-16le', true, '\r\n'],
      ['utf-16be', false, '\n'],
      ['windows-1252', false, '\r\n'],
    ] as const) {
      expect(await read(iconv.encode(text.replaceAll('\n', end), encoding, { addBOM }))).toEqual([
        'Decomposed',
        'One',
      ]);
    }
  });

  test.each([
    ['', 'is empty'],
    ['<html></html>', 'unknown kind, <html>'],
    ['\u0001\u0002binary', 'not a kind of file'],
    ['[playlist]\nNumberOfEntries=2\nFile1=http://radio.example/a', 'seems cut off'],
    ['<playlist><trackList><track><location>http://radio.example/a</location></track>', 'cut off'],
    ['#EXTM3U\n#EXT-X-TARGETDURATION:10\n1.ts', 'HLS stream'],
    [iconv.encode('#EXTM3U\nКино.mp3', 'windows-1251'), /Line 2 .*name its encoding/],
  ])('what cannot be read changes nothing: %#', async (content, message) => {
    expect(await eventsAddedBy(home, () => expect(read(content)).rejects.toThrow(message))).toBe(0);
  });

  test.each(PLAYLIST_FILE_FORMATS)('%s is written so that it reads back the same', async (format) => {
    await read('#EXTINF:-1 tvg-name="a,b",Radio, live\nhttp://radio.example/a%20b?x=1&y');
    const tracks = [...(await home.find()), ...(await home.find({ query: 'type:radio' }))];
    const trackIds = tracks.map((track) => track.id);
    const playlist = await createPlaylist(home.library, OWNER, { name: format, trackIds });
    const { text } = await exportPlaylist(home.library, OWNER, playlist.id, format);
    const { playlists, unmatched } = await importInto(home, saved('copy', text));
    expect([await titlesOf(home, playlists[0].id), unmatched]).toEqual([
      tracks.map((track) => track.title),
      [],
    ]);
    expect(tracks.at(-1).title).toBe('Radio, live');
  });
});

describeWith('corpus', 'playlists that real programs wrote', () => {
  const folder = join(CORPUS_FOLDER, 'playlists');
  const station = expect.stringMatching(/^SomaFM: Groove Salad/);
  const TITLES = {
    'beets--playlist.m3u8': ['Å', 'Ö'],
    'beets--playlist_windows.m3u8': ['Å', 'Ö'],
    'clementine--pls_one.pls': ['Spaces'],
    'clementine--pls_somafm.pls': [station, station, station, station],
    'clementine--test.xspf': ['Foo'],
    'navidrome--bom-test-utf16.m3u': ['Beside'],
    'navidrome--bom-test.m3u': ['Beside'],
    'navidrome--cr-ended.m3u': ['Abc', 'Def'],
    'navidrome--pls-with-name.m3u': ['Below', 'Invisible'],
    'navidrome--pls2.m3u': ['Above', 'Invisible'],
  };

  test('each gives its tracks, under the name of its file', async () => {
    await libraryOf({
      'This/is/å/path/to_a_file.mp3': 'Å',
      'This/is/another/path/tö_a_file.mp3': 'Ö',
      'lists/filename with spaces.mp3': 'Spaces',
      'lists/test.mp3': 'Beside',
      'lists/abc.mp3': 'Abc',
      'lists/def.mp3': 'Def',
      'lists/tests/fixtures/test.mp3': 'Below',
      'test.mp3': 'Above',
      'tests/fixtures/01 Invisible (RED) Edit Version.mp3': 'Invisible',
    });
    const found = {};
    for (const name of readdirSync(folder)) {
      await importInto(home, saved(join(root, 'lists', name), readFileSync(join(folder, name))));
      found[name] = await titlesOf(home, name.replace(/\.\w+$/, ''));
    }
    await home.library.close();
    expect(found).toEqual(TITLES);
  });
});
