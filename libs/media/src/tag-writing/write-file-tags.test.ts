import {
  appendFileSync,
  chmodSync,
  chownSync,
  lstatSync,
  readdirSync,
  readFileSync,
  statSync,
  symlinkSync,
} from 'node:fs';
import { dirname, join } from 'node:path';
import { Readable } from 'node:stream';
import { id3Frame, id3Tag, makeAudio, tempFolder } from '@ledgerline/testing';
import fc from 'fast-check';
import { parseBuffer } from 'music-metadata';
import { stampOf } from '../files/disk-file';
import { apeTag, bytesOf, factsOf, fingerprintOf, id3v1, textFrame } from '../reading/reading.fixture';
import { replaceFile } from './replace-file';
import { checkCopy, writeFileTags } from './write-file-tags';
import { EVERY_FIELD, fileWith, NO_FIELD, tagsOf, write } from './writing.fixture';

const AUDIO = makeAudio();
const rewritten = (bytes, changes) => write(fileWith(bytes), changes);
const nativeOf = async (bytes, kind) =>
  (await parseBuffer(bytes, { path: '.mp3' })).native[kind].map(({ id, value }) => [id, value]);

describe('what is written', () => {
  test.each([3, 4] as const)(
    'ID3v2.%i keeps its version, its other frames and the audio, byte for byte',
    async (version) => {
      const others = [
        id3Frame(version, 'XYZW', bytesOf('\xff\xe0 unknown')),
        id3Frame(version, 'COMM', bytesOf('\0engiTunNORM\0 0001')),
        textFrame('TXXX', 'MOOD\0calm', version),
        textFrame('TCOM', 'One/Two', version),
      ];
      const frames = [textFrame('TIT2', 'Old', version), textFrame('TRCK', '3/12', version), ...others];
      const bytes = await rewritten(bytesOf(id3Tag(version, frames), AUDIO), {
        title: 'Né',
        trackNumber: 4,
        comment: null,
      });
      expect(bytes[3]).toBe(version);
      expect(bytes.subarray(-bytesOf(...others, AUDIO).length).equals(bytesOf(...others, AUDIO))).toBe(true);
      expect(await nativeOf(bytes, `ID3v2.${version}`)).toEqual(
        expect.arrayContaining([
          ['TIT2', 'Né'],
          ['TRCK', '4/12'],
        ]),
      );
    },
  );

  test('ID3v2.2 stays ID3v2.2', async () => {
    const bytes = await rewritten(bytesOf(id3Tag(2, [bytesOf('TT2\0\0\x04\0Old')]), AUDIO), EVERY_FIELD);
    expect([bytes[3], await tagsOf(bytes)]).toEqual([2, EVERY_FIELD]);
  });

  test('an unsynchronised tag keeps its values', async () => {
    const older = id3Tag(3, [bytesOf('TALB\0\0\0\x03\0\0\0\xff\0\xe9')], 0x80);
    const newer = id3Tag(4, [textFrame('TALB', '\xff\0\xe9')], 0x80);
    for (const tag of [older, newer]) {
      expect(await tagsOf(await rewritten(bytesOf(tag, AUDIO), { title: 'ÿ' }))).toEqual({
        title: 'ÿ',
        album: 'ÿé',
      });
    }
  });

  test.each(['mp3', 'flac'] as const)(
    'several artists are several values in %s, and old credits go',
    async (format) => {
      const original = makeAudio({ format, tags: { artist: 'A feat. B', artists: ['A', 'B'] } });
      const bytes = await rewritten(original, { artist: 'AC/DC; Björk' });
      expect((await parseBuffer(bytes, { path: `.${format}` })).common.artists).toEqual(['AC/DC', 'Björk']);
      expect(await tagsOf(bytes)).toEqual({ artist: 'AC/DC; Björk' });
    },
  );

  test('APE and ID3v1 tags follow, so a cleared field does not come back from them', async () => {
    const ape = apeTag({ Title: 'Old', Artist: 'Gone', Mood: 'calm' });
    const original = bytesOf(
      makeAudio({ tags: { title: 'Old', artist: 'Gone' } }),
      ape,
      id3v1('Old', 'Gone', 5, 17),
    );
    const bytes = await rewritten(original, {
      title: `Né ${'long '.repeat(8)}one`,
      artist: null,
      genre: 'Jazz',
    });
    expect(bytes.includes('Gone') || bytes.includes('Old')).toBe(false);
    expect(await nativeOf(bytes, 'APEv2')).toContainEqual(['Mood', 'calm']);
    expect(bytes.subarray(-128)).toEqual(id3v1('Né long long long long long lo', '', 5, 8));
  });

  test('a new ID3v2 tag takes what ID3v1 held, as players would no longer look there', async () => {
    const bytes = await rewritten(bytesOf(AUDIO, id3v1('Old', 'Band')), { title: 'New' });
    expect(await tagsOf(bytes.subarray(0, -128))).toEqual({ title: 'New', artist: 'Band', year: 1999 });
  });

  test('an original date outlives a new year, and a cleared one', async () => {
    const original = bytesOf(id3Tag(4, [textFrame('TDRC', '2001-02-03'), textFrame('TDOR', '1970')]), AUDIO);
    expect(await nativeOf(await rewritten(original, { year: 2002 }), 'ID3v2.4')).toEqual([
      ['TDRC', '2002'],
      ['TDOR', '1970'],
    ]);
    expect(await tagsOf(await rewritten(original, { year: null }))).toEqual({ originalYear: 1970 });
  });

  test('a damaged file is written with its audio intact, or refused and left as it was', async () => {
    const samples = ['mp3', 'flac', 'wav'].map((format) =>
      makeAudio({ format, seconds: 0.2, tags: EVERY_FIELD }),
    );
    const damage = fc.array(fc.tuple(fc.nat(500), fc.nat(255)), { minLength: 1, maxLength: 4 });
    const property = fc.asyncProperty(
      fc.constantFrom(...samples),
      damage,
      fc.boolean(),
      async (sample, hits, clear) => {
        const original = Buffer.from(sample);
        for (const [at, value] of hits) original[at] = value;
        const path = fileWith(original);
        const error = await write(path, clear ? NO_FIELD : { title: 'New' }).then(
          () => null,
          (thrown) => thrown,
        );
        if (error)
          expect([error.name, readFileSync(path).equals(original)]).toEqual(['TagWriteRefusal', true]);
        else expect(await fingerprintOf(readFileSync(path))).toBe(await fingerprintOf(original));
        expect(readdirSync(dirname(path))).toEqual(['song']);
      },
    );
    await fc.assert(property, { seed: 4, numRuns: 60 });
  });
});

describe('how the file is replaced', () => {
  const isUntouched = (path) => readFileSync(path).equals(AUDIO) && readdirSync(dirname(path)).length === 1;

  test('its mode and owner are kept, and a link stays a link', async () => {
    const [target, link] = [fileWith(AUDIO), join(tempFolder(), 'link.mp3')];
    chmodSync(target, 0o640);
    if (process.getuid() === 0) chownSync(target, 1234, 5678);
    const { mode, uid, gid } = statSync(target);
    symlinkSync(target, link);
    await write(link, { title: 'New' });
    expect(lstatSync(link).isSymbolicLink()).toBe(true);
    expect(statSync(target)).toMatchObject({ mode, uid, gid });
    expect(await tagsOf(readFileSync(target))).toEqual({ title: 'New' });
  });

  test.each([
    ['file', (path) => path, 0o444, /^it is read-only/],
    ['folder', dirname, 0o555, /^its folder is read-only/],
  ])('a read-only %s is refused, even for root', async (_, part, mode, reason) => {
    const path = fileWith(AUDIO);
    chmodSync(part(path), mode);
    await expect(write(path, { title: 'New' })).rejects.toThrow(reason);
    chmodSync(part(path), 0o700);
    expect(isUntouched(path)).toBe(true);
  });

  test('a value that would not read back leaves the file, and no copy', async () => {
    const path = fileWith(AUDIO);
    await expect(write(path, { genre: '17' })).rejects.toThrow('its genre would read back as "Rock"');
    expect(isUntouched(path)).toBe(true);
  });

  test('a stop leaves the file, and no copy', async () => {
    const path = fileWith(AUDIO);
    const options = { stamp: stampOf(statSync(path)), signal: AbortSignal.abort() };
    await expect(writeFileTags(path, { title: 'New' }, options)).rejects.toMatchObject({
      name: 'AbortError',
    });
    expect(isUntouched(path)).toBe(true);
  });

  test("another program's change during the write is not overwritten", async () => {
    const path = fileWith(bytesOf('mine'));
    const meanwhile = async () => {
      expect(readdirSync(dirname(path)).sort()).toEqual([expect.stringMatching(/^\./), 'song']);
      appendFileSync(path, ' and theirs');
    };
    const replacing = replaceFile(Buffer.from(path), statSync(path), Readable.from([AUDIO]), meanwhile);
    await expect(replacing).rejects.toThrow('another program changed it');
    expect([readFileSync(path, 'utf8'), readdirSync(dirname(path))]).toEqual(['mine and theirs', ['song']]);
  });

  test('a copy with other audio, no cover or another field changed does not pass', async () => {
    const before = {
      size: 1,
      fingerprint: 'a',
      ...(await factsOf(makeAudio({ tags: { album: 'Kept' }, coverBytes: 500 }))),
    };
    const check = (difference) => () => checkCopy(before, { ...before, ...difference }, {});
    expect(check({ size: 2 })).not.toThrow();
    expect(check({ fingerprint: 'b' })).toThrow('audio');
    expect(check({ audio: { ...before.audio, hasCover: false } })).toThrow('cover');
    expect(check({ tags: { ...before.tags, album: undefined } })).toThrow(
      'its album would read back as blank',
    );
  });
});
