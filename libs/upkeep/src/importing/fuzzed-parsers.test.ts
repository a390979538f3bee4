import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import {
  formatManifest,
  formatSelection,
  layoutOf,
  LedgerlineError,
  parseIsAudioPlayer,
  parseManifest,
  parseMpi,
  parseNamePattern,
  parseSelection,
  profilesPlayedBy,
  readLyrics,
  readNavidromePlaylist,
  readSelection,
  readTime,
  spellingsOf,
  writeM3u,
  writePls,
} from '@ledgerline/domain';
import { BACKUP_MARK, backupLines, readBackupHeader, readBackupPages } from '@ledgerline/library';
import { findTableHeader, readTable } from '@ledgerline/media';
import { detectFormat, readPlaylistFile } from '@ledgerline/sources';
import { tempFolder } from '@ledgerline/testing';
import fc from 'fast-check';
import { writeXspf } from '../export/export-playlists';
import { itunesLibrary } from './itunes';
import { jsonRows, tableLibrary } from './tables';

const REFUSED = Symbol('refused');
const anyText = fc.string({ unit: 'binary', maxLength: 3 });
const AWKWARD = [...' \n\r\t\0"\\/#%=,;&<>[].\u2028\ufeffé', '..', '%20', '\r\n', 'a', '1', '9'.repeat(25)];

/** Text made mostly of a format's own pieces, which gets further into a parser than noise does. */
const soup = (pieces, awkward = AWKWARD) =>
  fc
    .array(
      fc.oneof(
        { arbitrary: fc.constantFrom(...pieces), weight: 8 },
        { arbitrary: fc.constantFrom(...awkward), weight: 3 },
        anyText,
      ),
      { maxLength: 14, size: 'max' },
    )
    .map((parts) => parts.join(''));

/** A few bytes changed, and perhaps the end cut off. */
const damage = fc.record({
  changes: fc.array(fc.tuple(fc.nat(), fc.nat(255)), { maxLength: 3 }),
  cut: fc.option(fc.nat(), { freq: 2 }),
});
function damaged(text, { changes, cut }) {
  const bytes = Buffer.from(text);
  for (const [at, value] of changes) bytes[at % bytes.length] = value;
  return cut === null ? bytes : bytes.subarray(0, cut % bytes.length);
}

/** Any other error fails the test. */
async function unlessRefused(parse) {
  try {
    return await parse();
  } catch (error) {
    if (error instanceof LedgerlineError) return REFUSED;
    throw error;
  }
}

const holds = (arbitraries, check, numRuns = 500) =>
  fc.assert(
    fc.asyncProperty(...arbitraries, async (...values) => void (await check(...values))),
    { seed: 8, numRuns },
  );

/** Also fails if hardly anything is accepted, as the check would then prove little. */
async function fuzz(inputs, parse, check, numRuns = 1500) {
  let accepted = 0;
  const property = async (input) => {
    const parsed = await unlessRefused(() => parse(input));
    if (parsed === REFUSED) return;
    accepted++;
    await check(parsed);
  };
  await holds([inputs], property, numRuns);
  expect(accepted).toBeGreaterThan(numRuns / 20);
}

test('a query that is accepted is printed as one that reads the same', () => {
  const fields = ['title:', 'artist=', 'year>', 'year:', 'length<', 'rating>=', 'added:', 'sort:', 'limit:'];
  const pieces = [
    ...fields,
    ...'()-" ',
    ' ',
    ' OR ',
    ' AND ',
    'NOT ',
    '1999',
    '3:20',
    '7d',
    '..',
    'year',
    'rock ',
  ];
  return fuzz(soup(pieces), parseSelection, (selection) => {
    const printed = formatSelection(selection);
    expect(formatSelection(parseSelection(printed))).toBe(printed);
  });
});

describe.each([
  [
    'm3u',
    (items) => writeM3u('List', items),
    ['#EXTM3U\n', '#EXTINF:', '-1,', 'a.mp3\n', 'file:///', 'http://'],
  ],
  ['pls', writePls, ['[playlist]\n', '\nFile1=', '\nTitle1=', '\nFile', '\nNumberOfEntries=', 'a.mp3']],
  [
    'xspf',
    (items) => writeXspf('List', items),
    [
      '<track>',
      '</track>',
      '<track/>',
      '<location>a</location>',
      '<title>b</title>',
      '&amp;',
      '<![CDATA[',
      ']]>',
    ],
  ],
])('a playlist in %s', (syntax, write, pieces) => {
  const label = fc.option(soup(['Song']));
  const items = fc.array(
    fc.record({
      location: fc
        .tuple(fc.constantFrom('/', '/music/', 'Album/', '#', ' '), soup(['Song', 'Song/']))
        .map((parts) => `${parts.join('').replaceAll('\0', '')}.mp3`),
      isAddress: fc.constant(false),
      ...{ title: label, artist: label, album: label },
      durationMs: fc.option(fc.nat()),
    }),
    { minLength: 1, maxLength: 3 },
  );

  test('is read or refused, whatever it holds', () => {
    const framed = (text) =>
      syntax === 'xspf' ? `<playlist><trackList>${text}</trackList></playlist>` : text;
    const files = fc.oneof(
      soup(pieces).map((text) => Buffer.from(framed(text))),
      fc.tuple(items, damage).map(([some, how]) => damaged(write(some), how)),
    );
    const read = async (bytes) => {
      await unlessRefused(() => detectFormat(bytes, `list.${syntax}`));
      return (await readPlaylistFile(bytes, syntax)).lines;
    };
    const check = (lines) => {
      for (const { locations } of lines) expect(locations.flatMap(spellingsOf).join()).not.toContain('\0');
    };
    return fuzz(files, read, check, 500);
  });

  test('that was written leads to the same files', () =>
    holds(
      [items],
      async (some) => {
        const { lines } = await readPlaylistFile(Buffer.from(write(some)), syntax);
        const withoutDot = (path) => path.replace(/^\.\//, '');
        expect(lines.map(({ locations }) => locations.flatMap(spellingsOf).map(withoutDot))).toEqual(
          some.map(({ location }) => expect.arrayContaining([location])),
        );
      },
      200,
    ));
});

test('random bytes are no playlist, whatever they are called', () =>
  holds(
    [
      fc.noBias(fc.uint8Array({ minLength: 16, maxLength: 2000, size: 'max' })),
      fc.constantFrom('', '\xff\xfe'),
    ],
    (bytes, mark) =>
      expect(detectFormat(Buffer.concat([Buffer.from(mark, 'latin1'), bytes]), 'list.m3u')).rejects.toThrow(
        LedgerlineError,
      ),
    300,
  ));

describe("another program's library", () => {
  const table = (lines) => tableLibrary(lines, { listName: 'List', isList: false });
  const readCsv = async (bytes) => {
    const header = await findTableHeader(bytes);
    return header ? table(() => readTable([bytes], header)) : { entries: () => [] };
  };
  const cells = ['a.mp3', ',', ',', '\n', '4', '★', '1/2/2024', '2024-01-13', ' 10:00', 'yes', '""'];
  const keys = ['Name', 'Rating', 'Location', 'Date Added', 'Track ID', 'Playlist Items'].map(
    (key) => `<key>${key}</key>`,
  );
  const values = [
    '<integer>80</integer>',
    '<string>file:///a%00%e9</string>',
    '<date>2024-13-01</date>',
    '<true/>',
    '<dict/>',
    '<array><dict/></array>',
  ];
  const dict = fc
    .array(fc.constantFrom(...keys, ...values), { maxLength: 8 })
    .map((parts) => `<dict>${parts.join('')}</dict>`);
  const plist = fc
    .tuple(dict, dict)
    .map(
      ([track, list]) =>
        `<plist><dict><key>Tracks</key><dict>${track}</dict><array>${list}</array></dict></plist>`,
    );
  const record = fc.dictionary(
    fc.constantFrom('title', 'location', 'rating', 'addedAt', 'playCount', 'keywords'),
    fc.jsonValue({ maxDepth: 1 }),
  );

  test.each([
    ['CSV', soup(cells).map((text) => `path,rating,added,plays,loved\n${text}`), readCsv],
    [
      'JSON Lines',
      record.map((one) => JSON.stringify(one)),
      (bytes) => table(() => jsonRows({ read: () => [bytes] })),
    ],
    ['iTunes', plist, (bytes) => itunesLibrary({ read: () => [bytes] })],
  ])('in %s is refused, or gives only what can be stored', (_, texts, open) =>
    fuzz(
      fc.oneof(
        texts.map((text) => Buffer.from(text)),
        fc.tuple(texts, damage).map(([text, how]) => damaged(text, how)),
      ),
      async (bytes) => {
        const [library, entries] = [await open(bytes), []];
        for await (const entry of library.entries()) entries.push(entry);
        library.playlists?.();
        return entries.filter(({ kind }) => kind === 'song');
      },
      (songs) => {
        for (const { file, tags, use } of songs) {
          expect([file.location, ...Object.values(tags)].join()).not.toContain('\0');
          expect(use.playCount).toBeGreaterThanOrEqual(0);
          expect(use.addedAt ?? '').toMatch(/^(\d{4}-.*Z)?$/);
        }
      },
      300,
    ),
  );

  test('a time that is accepted reads the same as it is stored', () =>
    fuzz(
      soup(['2024', '-01', '-13', '/', ' 10:00', 'pm', '+01:00', 'Jan ', '45000', '2024-01-13']),
      readTime,
      (time) => {
        if (time) expect(readTime(time)).toBe(time);
      },
    ));

  test("Navidrome's rules are refused, or make a valid selection", () => {
    const operand = fc.dictionary(
      fc.constantFrom('title', 'year', 'loved', 'dateadded', 'constructor'),
      fc.oneof(fc.jsonValue({ maxDepth: 1 }), fc.constantFrom('2024-01-01', 3, true, [1, 2])),
      { minKeys: 1, maxKeys: 1 },
    );
    const rule = fc.dictionary(
      fc.constantFrom('is', 'gt', 'contains', 'inTheRange', 'inTheLast', 'any'),
      operand,
      { maxKeys: 1 },
    );
    const texts = fc
      .record({
        all: fc.array(rule, { maxLength: 2 }),
        sort: soup(['year', ',', '-']),
        limit: fc.jsonValue({ maxDepth: 0 }),
      })
      .map((one) => JSON.stringify(one));
    return fuzz(
      fc.oneof(
        texts,
        fc.tuple(texts, damage).map(([text, how]) => damaged(text, how).toString()),
      ),
      readNavidromePlaylist,
      ({ selection }) => expect(readSelection(JSON.parse(JSON.stringify(selection)))).toEqual(selection),
      500,
    );
  });
});

test('lyrics come out in order, and read the same once they are tidy', () => {
  const pieces = [
    '[00:01.5]',
    '[2:03]',
    '[999:99:999]',
    '<0:01.20>',
    '[offset:',
    '-500]',
    '[ar:',
    'la ',
    '\n',
  ];
  return fuzz(soup(pieces), readLyrics, (lyrics) => {
    if (!lyrics) return;
    const times = lyrics.lines.map(({ startMs }) => startMs);
    expect(times.every((time) => (lyrics.synced ? Number.isInteger(time) && time >= 0 : time === null))).toBe(
      true,
    );
    expect(times).toEqual(times.toSorted((a, b) => a - b));
    expect(readLyrics(lyrics.lines)).toEqual(lyrics);
  });
});

test('a name pattern stays under its device, and reads the same as it is stored', () =>
  fuzz(soup(['%tt', '%tN', '%aa', '%%', '%t', '/', ' - ']), parseNamePattern, (pattern) => {
    expect(pattern.split('/').filter((part) => /^\.*$/.test(part))).toEqual([]);
    expect(parseNamePattern(pattern)).toBe(pattern);
  }));

test.each([
  [
    (text) => parseMpi(`[storage]\nAudioFolders=${text}`),
    ['\nPlaylistPath=', '\nFolderDepth=', '\n[Media]\nOutputFormats='],
  ],
  [parseIsAudioPlayer, ['\naudio_folders=', '\nplaylist_path=', '\nfolder_depth=', '\noutput_formats=']],
])("a device's description leads only to folders under it (%#)", (parse, keys) =>
  fuzz(soup([...keys, 'Music/', '../', '%File', 'audio/mpeg', '\\s']), parse, (description) => {
    const { audioFolder, playlistFolder, folderDepth } = layoutOf(description);
    expect([...audioFolder, ...playlistFolder].filter((name) => /^\.*$|[/\\]/.test(name))).toEqual([]);
    expect(Number.isInteger(folderDepth)).toBe(true);
    expect(profilesPlayedBy(description)).not.toContain(undefined);
  }),
);

describe('a manifest', () => {
  const path = soup(['Song', 'é']).map((text) => `Music/x${text.replace(/[\p{Cc}/]/gu, '')}`);
  const entries = fc.uniqueArray(
    fc.record(
      {
        kind: fc.constantFrom('track', 'playlist'),
        id: anyText,
        path,
        size: fc.nat(),
        content: anyText,
        tags: anyText,
      },
      { noNullPrototype: true },
    ),
    { selector: (entry) => entry.path, maxLength: 4 },
  );

  test('reads back as it was written', () =>
    holds(
      [entries],
      (some) => expect(parseManifest(formatManifest(some))).toEqual({ entries: some, damagedLines: 0 }),
      200,
    ));

  test('that is damaged names only visible files on its device', () =>
    fuzz(
      fc.tuple(entries, damage),
      ([some, how]) => parseManifest(damaged(formatManifest(some), how).toString()),
      (manifest) => expect(manifest.entries.filter((entry) => /(^|\/)([./]|$)/.test(entry.path))).toEqual([]),
      300,
    ));
});

describe('a backup', () => {
  const file = join(tempFolder(), 'backup');
  const header = { is: BACKUP_MARK, format: '0001', createdAt: '2026-01-01', keyId: null };
  const cell = fc.oneof(soup(['text']), fc.integer(), fc.constant(null));
  const rows = fc.array(fc.record({ id: cell, value: cell }), { minLength: 1, maxLength: 3 });
  const pages = fc.array(fc.record({ table: fc.constantFrom('events', 'users'), rows }), { maxLength: 3 });
  const all = async (items) => {
    const found = [];
    for await (const item of items) found.push(item);
    return found;
  };
  const textOf = async (some) => (await all(backupLines(header, some))).join('');
  const read = async (bytes) => {
    writeFileSync(file, bytes);
    await readBackupHeader(file);
    return all(readBackupPages(file));
  };

  test('reads back as it was written, and with damaged bytes does that or is refused', () =>
    holds(
      [pages, damage],
      async (some, how) => {
        const packed = gzipSync(await textOf(some));
        expect(await read(packed)).toEqual(some);
        expect([REFUSED, some]).toContainEqual(await unlessRefused(() => read(damaged(packed, how))));
      },
      100,
    ));

  test('that was damaged before it was packed gives only whole rows', () =>
    fuzz(
      fc.tuple(pages, damage),
      async ([some, how]) => read(gzipSync(damaged(await textOf(some), how))),
      (found) => expect(found.flatMap((page) => page.rows.flatMap(Object.values))).not.toContain(undefined),
      200,
    ));
});
