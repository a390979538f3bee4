import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { cleanText, MAX_TEXT_LENGTH, TEXT_FIELDS, TRACK_FIELDS } from '@ledgerline/domain';
import { corpusFolder, id3Tag, makeAudio, memorySource } from '@ledgerline/testing';
import fc from 'fast-check';
import { audioFingerprint } from './facts/audio-fingerprint';
import { readFileFacts } from './facts/read-file-facts';
import { UnreadableAudioError } from './reading/audio-file';
import { apeTag, bytesOf, factsOf, fingerprintOf, id3v1, noise, textFrame } from './reading/reading.fixture';

const tags = { title: 'Title', artist: 'Artist', genre: '17', year: 2000 };
const SAMPLES = [
  ...(['mp3', 'flac', 'wav'] as const).map((format) => makeAudio({ format, tags, coverBytes: 500 })),
  bytesOf(makeAudio(), apeTag({ Title: 'Title' }), id3v1('Title')),
  ...(corpusFolder ? readdirSync(corpusFolder).map((name) => readFileSync(join(corpusFolder, name))) : []),
];
const FIRST_FRAME_BYTES = 417;

describe('bytes that are not audio', () => {
  it.each([
    ['an empty file', Buffer.alloc(0)],
    ['text', Buffer.from('MAC OS and ID3 notes\n'.repeat(500))],
    ['UTF-16 text', Buffer.from(`\uFEFF${'Some words. '.repeat(500)}`, 'utf16le')],
    ['random bytes', noise(2_000_000, 1)],
    ['zeroes', Buffer.alloc(100_000)],
    ['erased flash memory', Buffer.alloc(100_000, 0xff)],
    ['an M4A cut before its index', bytesOf('\0\0\0\x10ftypM4A \0\0\0\0\0\x10\0\0mdat', noise(5000, 2))],
  ])('refuses %s in one line, and still gives a fingerprint', async (_, bytes) => {
    const error = await factsOf(bytes).catch((thrown) => thrown);
    expect(error).toBeInstanceOf(UnreadableAudioError);
    expect(error.message).toMatch(/^"song.mp3" .+$/);
    expect(await fingerprintOf(bytes)).toMatch(/^[0-9a-f]{32}$/);
  });
});

describe('a playable file', () => {
  const tag = id3Tag(4, [textFrame('TIT2', 'Title')]);

  it.each([
    ['junk before the first frame', [tag, noise(100_000, 3), makeAudio()]],
    ['junk before the tag', [noise(300, 4), tag, makeAudio()]],
    ['padding outside the tag', [tag, Buffer.alloc(5000), makeAudio({ format: 'flac' })]],
    ['a tag that claims 256 MB', ['ID3\x04\0\0\x7f\x7f\x7f\x7f', tag.subarray(10), makeAudio()]],
    ['a tag that runs into FLAC', ['ID3\x04\0\0\0\0\x01\0', tag.subarray(10), makeAudio({ format: 'flac' })]],
    ['rubbish inside the tag', [id3Tag(4, [textFrame('TIT2', 'Title'), noise(999, 5)]), makeAudio()]],
    ['no summary frame', [tag, makeAudio().subarray(FIRST_FRAME_BYTES)]],
  ])('is read with %s', async (_, parts) => {
    expect((await factsOf(bytesOf(...parts))).tags).toEqual({
      title: 'Title',
      durationMs: expect.closeTo(1000, -2),
    });
  });

  it('is read when cut short, with the duration that its header declares', async () => {
    const whole = makeAudio({ tags, seconds: 20 });
    expect(await factsOf(whole.subarray(0, 100_000))).toEqual(await factsOf(whole));
  });

  it('is as long as both parts when two MP3s were joined', async () => {
    const part = makeAudio({ seconds: 30 });
    expect((await factsOf(bytesOf(part, part))).tags.durationMs).toBeCloseTo(60_000, -3);
  });
});

describe('a failing source', () => {
  it.each([
    ['readFileFacts', (source) => readFileFacts(source, 'song.mp3')],
    ['audioFingerprint', audioFingerprint],
  ])('makes %s throw the same error, whichever read fails', async (_, run) => {
    const failure = new RangeError('connection reset');
    for (const bytes of SAMPLES) {
      const source = memorySource(bytes);
      await run(source);
      for (let failing = 0; failing < source.reads; failing += 1 + (failing >> 3)) {
        let reads = 0;
        const read = (position, length) =>
          reads++ === failing ? Promise.reject(failure) : memorySource(bytes).read(position, length);
        await expect(run({ size: bytes.length, read })).rejects.toBe(failure);
      }
    }
  });
});

it('gives valid facts or a refusal for mutated files, with bounded reading', async () => {
  const mutation = fc.record({
    fromEnd: fc.boolean(),
    offset: fc.oneof(fc.nat(128), fc.nat(4096)),
    bytes: fc.oneof(
      fc.constantFrom([255, 255, 255, 255], [127, 255, 255, 255], [0, 0, 0, 0], [0, 0, 0, 1]),
      fc.array(fc.nat(255), { maxLength: 4 }),
    ),
  });
  const damage = fc.tuple(
    fc.nat(SAMPLES.length - 1),
    fc.array(mutation, { maxLength: 12 }),
    fc.option(fc.nat(6000), { freq: 2 }),
  );
  const property = fc.asyncProperty(damage, async ([sample, mutations, cut]) => {
    const file = Buffer.from(SAMPLES[sample].subarray(0, cut ?? undefined));
    for (const { fromEnd, offset, bytes } of mutations) {
      Buffer.from(bytes).copy(file, Math.max(0, fromEnd ? file.length - offset : offset));
    }
    const source = memorySource(file);
    expect(await audioFingerprint(source)).toHaveLength(32);
    const facts = await readFileFacts(source, 'song.mp3').catch((error) => {
      if (error instanceof UnreadableAudioError) return { tags: {}, audio: {} };
      throw error;
    });
    expect(source.reads).toBeLessThan(5000);
    expect(JSON.parse(JSON.stringify(facts))).toEqual(facts);
    const isWhole = (value, min, max) =>
      value === undefined || (Number.isInteger(value) && value >= min && value <= max);
    const isClean = (text) =>
      text === undefined || (cleanText(text) === text && text.length <= MAX_TEXT_LENGTH);
    expect([
      ...TEXT_FIELDS.filter((field) => !isClean(facts.tags[field])),
      ...Object.entries(TRACK_FIELDS).filter(
        ([field, { type, min, max }]) => type === 'number' && !isWhole(facts.tags[field], min, max),
      ),
      ...['bitrate', 'sampleRate', 'channels', 'bitsPerSample'].filter(
        (field) => !isWhole(facts.audio[field], 1, 2 ** 31 - 1),
      ),
    ]).toEqual([]);
  });
  await fc.assert(property, { seed: 1, numRuns: 1500 });
});
