import { execFile } from 'node:child_process';
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { corpusFolder, describeWith, encodeAudio, tempFolder } from '@ledgerline/testing';
import { parseBuffer } from 'music-metadata';
import { EVERY_FIELD, fileWith, NO_FIELD, tagsOf, write } from './writing.fixture';

const run = promisify(execFile);

async function probedTags(path) {
  const entries = ['-show_entries', 'format_tags:stream_tags', '-select_streams', 'a'];
  const { format, streams } = JSON.parse(
    (await run('ffprobe', ['-v', 'error', '-of', 'json', ...entries, path])).stdout,
  );
  const tags = Object.entries({ ...streams[0].tags, ...format.tags });
  return Object.fromEntries(tags.map(([name, value]) => [name.toLowerCase(), value]));
}

/** A digest of each file's decoded audio. A wrong checksum in an Ogg page fails it. */
async function decoded(...paths) {
  const inputs = paths.flatMap((path) => ['-err_detect', 'crccheck', '-i', path]);
  const maps = paths.flatMap((_, index) => ['-map', `${index}:a`]);
  const { stdout, stderr } = await run('ffmpeg', [
    '-nostdin',
    '-v',
    'error',
    ...inputs,
    ...maps,
    '-f',
    'streamhash',
    '-',
  ]);
  expect(stderr).toBe('');
  return stdout.match(/=\w+/g);
}

const { title, artist, album, genre, composer, comment } = EVERY_FIELD;
const IN_RIFF_INFO = { title, artist, album, genre, comment, date: '1984', track: '7' };
const PROBED = {
  ...IN_RIFF_INFO,
  composer,
  album_artist: EVERY_FIELD.albumArtist,
  track: '7/12',
  disc: '2/3',
  compilation: '1',
};
/** Vorbis comments keep the totals apart. */
const IN_COMMENTS = { ...PROBED, track: '7', tracktotal: '12', disc: '2', disctotal: '3' };
const { date: year, ...UNDATED } = PROBED;
const OLD = { title: 'Old', artist: 'Older', album: 'Oldest', year: 2001, trackNumber: 1 };

describeWith('ffmpeg', 'tags written to files from ffmpeg', () => {
  test.each([
    ['a.mp3', { cover: true }, PROBED],
    ['v3.mp3', { cover: true, args: ['-id3v2_version', '3', '-write_id3v1', '1'] }, PROBED],
    ['a.aac', {}, PROBED],
    ['a.flac', { cover: true }, IN_COMMENTS],
    ['a.ogg', { cover: 64_800 }, IN_COMMENTS],
    ['a.opus', { cover: true }, IN_COMMENTS],
    ['flac.oga', {}, IN_COMMENTS],
    ['a.m4a', { cover: true }, PROBED],
    ['index-first.m4a', { cover: true, args: ['-c:a', 'alac', '-movflags', '+faststart'] }, PROBED],
    ['a.wav', {}, IN_RIFF_INFO],
    ['a.aiff', {}, PROBED],
    ['a.wv', {}, { ...UNDATED, album_artist: undefined, 'album artist': EVERY_FIELD.albumArtist, year }],
  ])('%s reads the same in ffprobe, and decodes as before', async (name, options, probed) => {
    const original = join(tempFolder(), name);
    await encodeAudio(original, { tags: OLD, seconds: 0.3, ...options });
    const written = fileWith(readFileSync(original), name);
    const bytes = await write(written, EVERY_FIELD);
    const cleared = fileWith(bytes, name);

    expect(await tagsOf(bytes)).toEqual(EVERY_FIELD);
    expect(await tagsOf(await write(cleared, NO_FIELD))).toEqual({});
    const found = await probedTags(written);
    expect(Object.fromEntries(Object.keys(probed).map((key) => [key, found[key]]))).toEqual(probed);
    expect(readFileSync(cleared).includes('Older')).toBe(false);
    const [before, ...after] = await decoded(original, written, cleared);
    expect(after).toEqual([before, before]);
  });

  test('an Ogg file whose comments need more pages, and then fewer, has its audio pages renumbered', async () => {
    const original = join(tempFolder(), 'long.opus');
    await encodeAudio(original, { cover: 45_000, seconds: 3 });
    const sequence = (bytes) =>
      [...bytes.toString('latin1').matchAll(/OggS\0/g)].map(({ index }) => bytes.readUInt32LE(index + 18));
    const pages = sequence(readFileSync(original));
    const grown = fileWith(readFileSync(original));
    const bytes = await write(grown, { comment: '東'.repeat(10_000) });
    expect(sequence(bytes)).toEqual([...pages, pages.length]);
    const [before, after] = await decoded(original, grown);
    expect(after).toBe(before);
    expect((await write(grown, { comment: null })).equals(readFileSync(original))).toBe(true);
  });

  test.each([
    ['a.wma', [], /cannot be written to WMA/],
    ['fragments.m4a', ['-movflags', 'frag_keyframe+empty_moov'], /fragmented MP4/],
    ['keys.m4a', ['-movflags', 'use_metadata_tags'], /QuickTime keys/],
    ['large.wav', ['-rf64', 'always'], /RF64/],
  ])('%s is refused, and says why', async (name, args, reason) => {
    const path = join(tempFolder(), name);
    await encodeAudio(path, { tags: OLD, seconds: 0.3, args });
    const before = readFileSync(path);
    await expect(write(path, { title: 'New' })).rejects.toThrow(reason);
    expect(readFileSync(path).equals(before)).toBe(true);
  });
});

describeWith('corpus', 'tags written to files from other programs', () => {
  const TITLE = /title|TIT2|TT2|©nam|INAM|NAME|TSOT|TST|sonm/i;
  const otherItems = async (bytes, path) =>
    Object.entries((await parseBuffer(bytes, { path }).catch(() => ({ native: {} }))).native).flatMap(
      ([kind, items]) =>
        items
          .filter(({ id }) => !TITLE.test(id))
          .map(
            ({ id, value }) =>
              `${kind} ${id} ${JSON.stringify(value, (key, part) => (key === 'data' ? part.length : part))}`,
          ),
    );

  test('another reader finds every other item as it was, and only files without audio are refused', async () => {
    const refused = [];
    for (const name of readdirSync(corpusFolder).filter((one) => !one.endsWith('.wma'))) {
      const original = readFileSync(join(corpusFolder, name));
      const path = fileWith(original);
      const retitled = await write(path, { title }).catch(() => void refused.push(name));
      if (!retitled) continue;
      expect([name, await otherItems(retitled, name)]).toEqual([
        name,
        expect.arrayContaining(await otherItems(original, name)),
      ]);
      expect([name, await tagsOf(await write(path, EVERY_FIELD))]).toEqual([name, EVERY_FIELD]);
      expect([name, await tagsOf(await write(path, NO_FIELD))]).toEqual([name, {}]);
    }
    expect(refused.sort()).toEqual([
      'mutagen--nero-chapters.m4b',
      'tinytag--id3v1-latin1.mp3',
      'tinytag--test.m4a',
      'tinytag--utf-8-id3v2.mp3',
    ]);
  }, 120_000);
});
