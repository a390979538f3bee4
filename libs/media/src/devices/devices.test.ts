import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import {
  fatCharacters,
  formatManifest,
  formatManifestAdditions,
  layoutOf,
  nameKey,
  ownFilesOf,
  parseIsAudioPlayer,
  parseManifest,
  parseNamePattern,
  planDeviceSync,
  profilesPlayedBy,
  writeDevicePlaylist,
} from '@ledgerline/domain';
import { CORPUS_FOLDER, describeWith, tempFolder } from '@ledgerline/testing';
import fc from 'fast-check';
import { findDeviceDescription, readDeviceDescription } from './device-folder';
import { awaitsMount, filesystemOfType } from './volume';

const ORACLE = join(CORPUS_FOLDER, '..', 'oracles', 'mpi');

describeWith('corpus', "Rhythmbox's answers", () => {
  const expected = JSON.parse(readFileSync(join(ORACLE, 'expected.json'), 'utf8'));

  test.each(expected.devices)('$file, also as Windows saves it', async ({ file, ...description }) => {
    expect(await readDeviceDescription(join(ORACLE, file))).toEqual(description);
    const text = `\uFEFF${readFileSync(join(ORACLE, file), 'utf8').replaceAll('\n', '\r\n')}`;
    for (const encoding of ['utf8', 'utf16le']) {
      const copy = join(tempFolder(), file.toUpperCase());
      writeFileSync(copy, text, encoding);
      expect(await readDeviceDescription(copy)).toEqual(description);
    }
  });

  test('names on FAT', () => {
    for (const { input, output } of expected.fatComponent) expect(fatCharacters(input)).toBe(output);
    const namesOf = (uri) => new URL(uri).pathname.split('/').map(decodeURIComponent);
    for (const { input, output } of expected.fatUri)
      expect(namesOf(input).map(fatCharacters)).toEqual(namesOf(output));
  });
});

describe('descriptions', () => {
  test('an .mpi file counts before .is_audio_player, and a bad one is named', async () => {
    const root = tempFolder();
    expect(await findDeviceDescription(root)).toBeNull();
    writeFileSync(join(root, '.is_audio_player'), 'folder_depth=1');
    writeFileSync(join(root, '.audio_player.mpi'), '[storage]\nFolderDepth=0');
    expect(await findDeviceDescription(root)).toMatchObject({ folderDepth: 0 });
    writeFileSync(join(root, '.audio_player.mpi'), '[storage]\nnonsense');
    await expect(findDeviceDescription(root)).rejects.toThrow(/audio_player.mpi cannot be read: Line 2/);
    writeFileSync(join(root, '.audio_player.mpi'), Buffer.alloc(300_000, '#'));
    await expect(findDeviceDescription(root)).rejects.toThrow(/at most 262,144 bytes/);
  });

  test('folders stay under the device, and formats become profiles', () => {
    const description = parseIsAudioPlayer(
      'audio_folders=/../../My Music/\nplaylist_path=..\\Lists\\%File\nplaylist_formats=audio/x-scpls\noutput_formats=audio/x-ms-wma, Audio/MP4,audio/aac,audio/flac',
    );
    expect(layoutOf(description)).toEqual({
      audioFolder: ['My Music'],
      folderDepth: -1,
      playlistFolder: ['Lists'],
      playlistStyle: 'pls',
    });
    expect(profilesPlayedBy(description)).toEqual(['aac', 'flac']);
  });
});

test('FAT and exFAT are detected, and a disk that is not mounted', async () => {
  expect([0x4d44, 0x2011bab0, 0xef53].map((type) => filesystemOfType(type, 'linux'))).toEqual([
    'fat',
    'exfat',
    'native',
  ]);
  const [folder, table] = [tempFolder(), join(tempFolder(), 'fstab')];
  writeFileSync(table, `#/dev/sdb1 ${folder} vfat\n`);
  expect(await awaitsMount(folder, table)).toBe(false);
  writeFileSync(table, `/dev/sdb1 ${folder}/ vfat noauto 0 0\n`);
  expect(await awaitsMount(folder, table)).toBe(true);
});

test.each(['%aa/%at', '../%tt', '%%tt', `${'a/'.repeat(8)}%tt`, '%tt\n.'])(
  'the pattern %j is refused',
  (pattern) => {
    expect(() => parseNamePattern(pattern)).toThrow(/The name pattern/);
  },
);

test('a playlist names its files from its own folder, and none reads as a comment', () => {
  const item = (location) => ({ location, title: 'T', artist: null, durationMs: 1000 });
  const text = writeDevicePlaylist('L', 'A/L.m3u', [item('A/#1.mp3'), item('B/2.mp3')], 'dos-m3u');
  expect(text).toBe('#EXTM3U\r\n#PLAYLIST:L\r\n#EXTINF:1,T\r\n.\\#1.mp3\r\n#EXTINF:1,T\r\n..\\B\\2.mp3\r\n');
});

describe('the manifest', () => {
  const entry = (path, size = 1) => ({ kind: 'track', id: 'a', path, size, content: 'c', tags: 't' });

  test.each(['../x.mp3', '/etc/x.mp3', 'a/../../x.mp3', 'a//x.mp3', '.is_audio_player', 'a\0.mp3', ''])(
    'cannot name %j',
    (path) => {
      expect(parseManifest(formatManifest([entry(path)]))).toEqual({ entries: [], damagedLines: 1 });
    },
  );

  test('a line that was cut off costs no other, and the last word counts', () => {
    const cut = formatManifest([entry('a.mp3'), entry('b.mp3')]).slice(0, -9);
    expect(parseManifest(cut + formatManifestAdditions([entry('a.mp3', 2)]))).toEqual({
      entries: [entry('a.mp3', 2)],
      damagedLines: 1,
    });
  });

  test('one of a newer release, or all junk, is refused', () => {
    expect(() => parseManifest('{"ledgerline":2}')).toThrow(/newer release/);
    expect(() => parseManifest('x\n'.repeat(20_000))).toThrow(/is not one/);
  });
});

test('any names become legal and distinct on FAT, and a second plan is empty', () => {
  const pieces = fc.constantFrom(
    'a',
    'A',
    '?',
    '*',
    '.',
    ' ',
    '..',
    '/',
    '\\',
    '\n',
    'CON',
    'é',
    'e\u0301',
    ' (2)',
    '.mp3',
    '🎵'.repeat(70),
  );
  const name = fc.array(pieces, { maxLength: 3 }).map((parts) => parts.join(''));
  const paths = fc.array(fc.record({ folders: fc.array(name, { maxLength: 2 }), stem: name }), {
    maxLength: 25,
  });
  const property = fc.property(paths, (wanted) => {
    const tracks = wanted.map((path, index) => ({
      id: `${index}`,
      content: 'c',
      tags: 't',
      action: 'copy',
      song: {},
      path: { ...path, extension: 'mp3' },
    }));
    const facts = { tracks, playlists: [], keptIds: new Set(), foreignSongs: [], fat: true };
    const { transfers } = planDeviceSync({
      ...facts,
      own: [],
      contents: { folders: [], files: new Map([['a.mp3', 1]]) },
    });
    const files = ['a.mp3', ...transfers.map(({ path }) => path)];
    const folders = [
      ...new Set(files.flatMap((path) => [...path.matchAll(/\//g)].map(({ index }) => path.slice(0, index)))),
    ];
    expect(new Set([...files, ...folders].map(nameKey)).size).toBe(files.length + folders.length);
    const isBad = (part) =>
      /["*:<>?\\|\n]|[. ]$|^[. ]|^$|^con(\.|$)/i.test(part) ||
      Buffer.byteLength(part) > 255 ||
      !part.isWellFormed();
    expect(files.flatMap((path) => path.split('/')).filter(isBad)).toEqual([]);

    const contents = { folders, files: new Map(files.map((path) => [path, 1])) };
    const { entries } = parseManifest(
      formatManifest(transfers.map((one) => ({ ...one, kind: 'track', size: 1 }))),
    );
    const again = planDeviceSync({
      ...facts,
      tracks: tracks.toReversed(),
      contents,
      own: ownFilesOf(entries, contents),
    });
    expect(again).toMatchObject({ unchanged: tracks.length, removals: [] });
  });
  fc.assert(property, { seed: 5, numRuns: 150 });
});
