import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import {
  corpusFolder,
  describeWith,
  encodeAudio,
  id3Frame,
  id3Tag,
  makeAudio,
  memorySource,
  tempFolder,
} from '@ledgerline/testing';
import { renderCover } from '../covers/render-cover';
import { readExtraTags } from '../facts/read-file-facts';
import { bufferedSource } from '../reading/buffered-source';
import { apeTag, bytesOf, textFrame } from '../reading/reading.fixture';

const [ID, OTHER_ID] = ['8b882575-08a5-4452-a7a7-cbb8a1531f9e', '11111111-2222-4333-8444-555555555555'];
const extrasOf = (bytes, pictures = true) => readExtraTags(memorySource(bytes), { pictures });
const mp3With = (...frames) => bytesOf(id3Tag(3, frames), makeAudio());
const wide = (text) => Buffer.from(`\uFEFF${text}\0`, 'utf16le');

test('the front cover comes first, and pictures are read only when asked for', async () => {
  const bytes = mp3With(
    id3Frame(3, 'APIC', bytesOf('\0image/png\0\x04\0back')),
    id3Frame(3, 'APIC', bytesOf('\x01image/png\0\x03', wide('Ā'), 'front')),
  );
  expect((await extrasOf(bytes)).pictures.map(String)).toEqual(['front', 'back']);
  expect((await extrasOf(bytes, false)).pictures).toEqual([]);
});

test('ID3 gives plain lyrics, timed syllables as lines, and MusicBrainz ids', async () => {
  const extras = await extrasOf(
    mp3With(
      id3Frame(3, 'USLT', bytesOf('\x01deu', wide(''), wide('Grüße\n東'))),
      id3Frame(
        3,
        'SYLT',
        bytesOf('\0XXX\x02\x01\0', 'Hel\0\0\0\0\x0a', 'lo\0\0\0\0\x14', '\nyou\0\0\0\x01\0'),
      ),
      id3Frame(3, 'UFID', bytesOf(`http://musicbrainz.org\0${ID}`)),
      id3Frame(3, 'UFID', bytesOf(`other\0${OTHER_ID}`)),
      textFrame('TXXX', `MusicBrainz Artist Id\0${ID}/${OTHER_ID.toUpperCase()}`, 3),
      textFrame('TXXX', 'MusicBrainz Album Id\0not an id', 3),
    ),
  );
  expect(extras.lyrics).toEqual([
    { language: 'deu', words: 'Grüße\n東' },
    {
      language: null,
      words: [
        { startMs: 10, text: 'Hello' },
        { startMs: 256, text: '\nyou' },
      ],
    },
  ]);
  expect(extras.musicBrainz).toEqual({ recording: [ID], artist: [ID, OTHER_ID] });
});

test('APE gives all three', async () => {
  const tag = apeTag({ Lyrics: 'La', MUSICBRAINZ_ALBUMID: ID, 'Cover Art (Front)': 'a.png\0picture' });
  expect(await extrasOf(bytesOf(makeAudio(), tag))).toMatchObject({
    lyrics: [{ words: 'La' }],
    musicBrainz: { release: [ID] },
    pictures: [Buffer.from('picture')],
  });
});

test('what is not audio has none', async () => {
  expect(await extrasOf(bytesOf('text'))).toMatchObject({ lyrics: [], pictures: [] });
});

describeWith('ffmpeg', 'extras in files from ffmpeg', () => {
  test.each(['mp3', 'flac', 'opus', 'm4a'])(
    'a large cover and lyrics come from %s in a few requests',
    async (extension) => {
      const path = join(tempFolder(), `a.${extension}`);
      await encodeAudio(path, { cover: 700_000, seconds: 0.3, args: ['-metadata', 'lyrics=La la'] });
      const source = memorySource(readFileSync(path));
      const { pictures, lyrics } = await readExtraTags(bufferedSource(source, 'network'), { pictures: true });
      expect([pictures.map(({ length }) => length), lyrics[0].words]).toEqual([[700_000], 'La la']);
      expect(source.reads).toBeLessThan(6);
    },
  );
});

describeWith('corpus', 'pictures from other taggers', () => {
  test.each([
    ...['mp3', 'flac', 'ogg', 'm4a', 'wma', 'wv', 'aiff'].map((extension) => `navidrome--test.${extension}`),
    'taglib--itunes10.mp3',
    'tinytag--image-text-encoding.mp3',
  ])('%s has one that can be shown', async (name) => {
    const { pictures } = await extrasOf(readFileSync(join(corpusFolder, name)));
    expect((await renderCover(pictures[0], 64)).toString('hex', 0, 3)).toBe('ffd8ff');
  });
});
