import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { chaptersOf, LedgerlineError, MAX_CHAPTERS, partContents, tracksWithin } from '@ledgerline/domain';
import {
  describeWith,
  id3Frame,
  id3Tag,
  makeAudio,
  memorySource,
  runFfmpeg,
  tempFolder,
} from '@ledgerline/testing';
import fc from 'fast-check';
import iconv from 'iconv-lite';
import { apeTag, bytesOf, factsOf } from '../reading/reading.fixture';
import { readCueSheet } from '../text/read-cue-sheet';
import { readChapterMarks } from './read-chapters';

const SHEET = [
  ...[
    'PERFORMER "Кино"',
    'TITLE "Группа крови"',
    'FILE "a.wav" WAVE',
    'TRACK 01 AUDIO',
    'TITLE "Спокойная ночь"',
  ],
  ...['INDEX 01 00:00:00', 'TRACK 02 AUDIO', 'TITLE "Легенда"', 'INDEX 00 00:01:00', 'INDEX 01 00:01:15'],
].join('\r\n');

/** A FLAC file with a CUESHEET block after its cover. Each track is its offset, its flags and its indexes. */
function withCueSheetBlock(tracks) {
  const number = (value) => Buffer.from(value.toString(16).padStart(16, '0'), 'hex');
  const entries = tracks.map(([offset, flags, ...indexes], at) =>
    bytesOf(
      number(offset),
      Buffer.of(at + 1),
      'GBAAA9900001',
      Buffer.of(flags),
      Buffer.alloc(13),
      Buffer.of(indexes.length),
      ...indexes.map(([index, within]) => bytesOf(number(within), Buffer.of(index, 0, 0, 0))),
    ),
  );
  const block = bytesOf(Buffer.alloc(395), Buffer.of(tracks.length), ...entries);
  const file = makeAudio({ format: 'flac', seconds: 3, coverBytes: 500, tags: { title: 'Whole' } });
  let last = 4;
  while (file[last] < 0x80) last += 4 + file.readUIntBE(last + 1, 3);
  file[last] &= 0x7f;
  const end = last + 4 + file.readUIntBE(last + 1, 3);
  return bytesOf(
    file.subarray(0, end),
    Buffer.of(0x85, 0, block.length >> 8, block.length),
    block,
    file.subarray(end),
  );
}
const BLOCK = withCueSheetBlock([
  [0, 0, [1, 0]],
  [8000, 0, [0, 0], [1, 1600]],
  [20_000, 0x80, [1, 0]],
  [24_000, 0],
]);

const damage = fc.array(fc.tuple(fc.nat(), fc.oneof(fc.constantFrom(0, 1, 255), fc.nat(255))), {
  maxLength: 6,
});
function damaged(sample, changes, [from, to] = [0, sample.length]) {
  const bytes = Buffer.from(sample);
  for (const [at, value] of changes) bytes[from + (at % (to - from))] = value;
  return bytes;
}

function expectWholeCover(tracks, durationMs) {
  const parts = partContents(
    { size: 9, fingerprint: 'f', tags: { durationMs }, audio: {} },
    tracksWithin(tracks, durationMs),
  );
  expect(parts.every(({ tags }) => tags.durationMs >= 0 && tags.trackNumber > 0)).toBe(true);
  expect(parts.reduce((sum, { tags }) => sum + tags.durationMs, 0)).toBe(parts.length > 0 ? durationMs : 0);
}

describe('a CUE sheet', () => {
  test("is read from FLAC's block, without its data track", async () => {
    expect((await factsOf(BLOCK)).cueTracks).toEqual([
      { start: 0, tags: { trackNumber: 1, isrc: 'GBAAA9900001' } },
      { start: 1.2, tags: { trackNumber: 2, isrc: 'GBAAA9900001' } },
    ]);
  });

  test.each([
    ['an APE tag', bytesOf(makeAudio(), apeTag({ Cuesheet: SHEET }))],
    [
      'an ID3 tag in an old code page',
      bytesOf(
        id3Tag(3, [id3Frame(3, 'TXXX', bytesOf('\0CUESHEET\0', iconv.encode(SHEET, 'windows-1251')))]),
        makeAudio(),
      ),
    ],
  ])('is read from %s', async (_, bytes) => {
    expect((await factsOf(bytes)).cueTracks[1]).toMatchObject({
      start: 1.2,
      tags: { title: 'Легенда', artist: 'Кино' },
    });
  });

  test('is read or refused whatever it holds, and its tracks add up to the file', async () => {
    const lines = [
      ...SHEET.split('\r\n'),
      'INDEX 01 00:00:74',
      'INDEX 01 99999:99:99',
      'TRACK 0 AUDIO',
      'TRACK 3 CDG',
      'FILE',
      'FILE " BINARY',
      'REM DATE 0000',
      'TITLE "',
      '\0',
    ];
    const sheets = fc
      .array(fc.constantFrom(...lines), { maxLength: 12 })
      .map((more) => Buffer.from([SHEET, ...more].join('\n')));
    let accepted = 0;
    const property = fc.property(sheets, damage, (sheet, changes) => {
      try {
        for (const { tracks } of readCueSheet(damaged(sheet, changes)).files) expectWholeCover(tracks, 3000);
        accepted++;
      } catch (error) {
        if (!(error instanceof LedgerlineError)) throw error;
      }
    });
    fc.assert(property, { seed: 8, numRuns: 150 });
    expect(accepted).toBeGreaterThan(100);

    const entriesAt = BLOCK.indexOf('GBAAA') - 10;
    const inBlock = fc.asyncProperty(damage, async (changes) =>
      expectWholeCover(
        (await factsOf(damaged(BLOCK, changes, [entriesAt, entriesAt + 190]))).cueTracks ?? [],
        3000,
      ),
    );
    await fc.assert(inBlock, { seed: 8, numRuns: 150 });
  });
});

describeWith('ffmpeg', 'chapters', () => {
  const TITLES = ['One', 'Ночь & <day>', 'x'.repeat(200)];
  const FORMS = {
    'nero.m4b': ['-metadata', 'media_type=2'],
    'quicktime.m4a': ['-movflags', 'disable_chpl'],
    'v3.mp3': ['-id3v2_version', '3'],
    'v4.mp3': [],
    // ffmpeg writes chapters to Opus alone, so here they are plain comments.
    'book.ogg': TITLES.flatMap((title, at) => [
      '-metadata',
      `CHAPTER00${at}=00:00:0${at}.${at}00`,
      '-metadata',
      `CHAPTER00${at}NAME=${title}`,
    ]),
    'book.opus': [],
  };
  const folder = tempFolder();
  const bytesIn = (name) => readFileSync(join(folder, name));
  const read = async (bytes) => chaptersOf(await readChapterMarks(memorySource(bytes)), 3000);

  beforeAll(() => {
    const marks = TITLES.map(
      (title, at) =>
        `[CHAPTER]\nTIMEBASE=1/1000\nSTART=${at * 1100}\nEND=${Math.min(3000, at * 1100 + 1100)}\ntitle=${title}`,
    );
    writeFileSync(join(folder, 'marks'), [';FFMETADATA1', ...marks].join('\n'));
    const outputs = Object.entries(FORMS).flatMap(([name, options]) => [...options, join(folder, name)]);
    return runFfmpeg(['-f', 'lavfi', '-i', 'sine=d=3:r=16000', '-i', join(folder, 'marks'), ...outputs]);
  });

  test.each(Object.keys(FORMS))('are read from %s', async (name) => {
    expect(await read(bytesIn(name))).toEqual([
      { title: TITLES[0], startMs: 0, endMs: 1100 },
      { title: TITLES[1], startMs: 1100, endMs: 2200 },
      { title: TITLES[2], startMs: 2200, endMs: 3000 },
    ]);
  });

  test("do not make a book, as iTunes' media kind does", async () => {
    const isBook = async (name) => (await factsOf(bytesIn(name))).tags.audiobook;
    expect([await isBook('nero.m4b'), await isBook('quicktime.m4a')]).toEqual([true, undefined]);
  });

  test('of a damaged file are in order and within it, after bounded reading', async () => {
    const property = fc.asyncProperty(
      fc.constantFrom(...Object.keys(FORMS)),
      damage,
      async (name, changes) => {
        const sample = bytesIn(name);
        const source = memorySource(
          damaged(sample, changes, name.includes('.m4') ? [sample.length - 1400, sample.length] : [0, 600]),
        );
        const chapters = chaptersOf(await readChapterMarks(source), 3000);
        expect(
          chapters.filter(
            ({ startMs, endMs, title }) => !(Number.isInteger(startMs) && startMs < endMs && title),
          ),
        ).toEqual([]);
        expect(source.reads).toBeLessThan(2 * MAX_CHAPTERS);
      },
    );
    await fc.assert(property, { seed: 8, numRuns: 300 });
  });
});
