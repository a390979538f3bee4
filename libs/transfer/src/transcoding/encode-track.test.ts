import { execFileSync } from 'node:child_process';
import { copyFileSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { builtInEncoding } from '@ledgerline/domain';
import {
  drawCover,
  findFfmpeg,
  findFfprobe,
  readDiskFacts,
  readExtraTags,
  runFfprobe,
} from '@ledgerline/media';
import {
  describeWith,
  encodeAudio,
  memorySource,
  startWebHost,
  tempFolder,
  writeAudio,
} from '@ledgerline/testing';
import { OWNER, TestLibrary } from '../../../library/src/library.fixture';
import { checkEncoders, encodableFirst, encodeOne } from './encode-one';
import { encodeTrack } from './encode-track';
import { retagCopy } from './retag-copy';

const TAGS = {
  title: '-i "Né" = 東京; #1',
  artist: 'AC/DC',
  album: 'Vol. 2.',
  albumArtist: 'Earth, Wind & Fire',
  genre: 'Rock',
  composer: 'Dvořák',
  comment: 'One line\nand another',
  year: 1984,
  trackNumber: 7,
  discNumber: 2,
};
const MP3 = builtInEncoding('mp3');

const outside = (name) => join(tempFolder(), name);
const picturesOf = async (path) =>
  (await readExtraTags(memorySource(readFileSync(path)), { pictures: true })).pictures;
const audioDigest = (path) =>
  String(execFileSync('ffmpeg', ['-v', 'error', '-i', path, '-map', '0:a', '-f', 'md5', '-']));

async function probe(path) {
  const { format, streams } = await runFfprobe(null, path);
  const audio = streams.find(({ codec_type }) => codec_type === 'audio');
  const tags = Object.entries({ ...format.tags, ...audio.tags }).map(([name, value]) => [
    name.toLowerCase(),
    value,
  ]);
  return {
    audio: [audio.codec_name, audio.sample_rate, audio.channels],
    seconds: format.duration,
    tags: Object.fromEntries(tags),
    covers: streams.filter(({ disposition }) => disposition.attached_pic).map(({ codec_name }) => codec_name),
  };
}

describeWith('ffmpeg', 'encoding', () => {
  const root = tempFolder();
  const tagged = join(root, 'tagged.flac');
  let home;
  let library;
  let cover;
  const encode = (input, choice, name, options) =>
    encodeTrack(library, input, choice, outside(name), options);
  const using = (ffmpeg) => ({ ...library, config: { ...library.config, ffmpeg } });

  /** An ffmpeg that has only LAME, and never gets anywhere with it. */
  function stuckFfmpeg(work = 'exec sleep 600') {
    const path = outside('ffmpeg');
    const script = `case "$*" in *-encoders*) echo " A..... libmp3lame MP3";; *-formats*) exec ffmpeg "$@";; *) ${work};; esac`;
    writeFileSync(path, `#!/bin/sh\n${script}\n`, { mode: 0o755 });
    return path;
  }

  beforeAll(async () => {
    await encodeAudio(tagged, { tags: { ...TAGS, title: 'Tagged' }, cover: 100_000 });
    await writeAudio(join(root, 'bare', 'bare.flac'), { tags: { title: 'Bare' } });
    await writeAudio(join(root, 'folder', 'song.mp3'), { tags: { title: 'In a folder' } });
    writeFileSync(join(root, 'folder', 'cover.png'), drawCover([200, 0, 0], 16, 1));
    await writeAudio(join(root, 'odd.flac'), { tags: { title: 'Odd' } });
    execFileSync('sh', ['-c', `mv odd.flac "$(printf 'odd\\330.flac')"`], { cwd: root });
    home = await TestLibrary.open();
    ({ library } = home);
    await home.scan([root]);
    await home.edit('Tagged', { title: TAGS.title });
    [cover] = await picturesOf(tagged);
  });
  afterAll(() => library.close());

  const track = async (title) => ({ trackId: (await home.titled(title)).id });

  test.each([
    ['mp3', 'mp3', 44_100],
    ['opus', 'opus', 48_000],
    ['vorbis', 'vorbis', 44_100],
    ['aac', 'aac', 44_100],
    ['flac', 'flac', 44_100],
    ['alac', 'alac', 44_100],
    ['wav', 'pcm_s16le', 44_100],
  ])('%s has its audio, the edited tags and the cover, and passes them on', async (name, codec, rate) => {
    const encoding = builtInEncoding(name);
    const file = await encode(await track(TAGS.title), encoding, `a.${encoding.extension}`);
    expect(file).toMatchObject({
      size: readFileSync(file.path).length,
      mediaType: encoding.mediaType,
      untagged: null,
    });
    expect(readdirSync(dirname(file.path))).toHaveLength(1);
    const { title, artist, album, genre, comment } = TAGS;
    expect(await probe(file.path)).toMatchObject({
      audio: [codec, rate, 2],
      seconds: expect.closeTo(1, 0.7),
      tags: { title, artist, album, genre, comment, date: '1984', track: '7' },
      covers: ['png'],
    });

    const onward = await encode({ path: file.path }, builtInEncoding(name === 'mp3' ? 'opus' : 'mp3'), 'b');
    for (const { path } of [file, onward]) {
      expect((await readDiskFacts(path)).tags).toMatchObject(TAGS);
      expect((await picturesOf(path)).map((picture) => picture.equals(cover))).toEqual([true]);
    }
  });

  test.each([
    [{ ...builtInEncoding('flac'), codec: 'wavpack', extension: 'wv' }, ['wavpack', 44_100, 2]],
    [{ ...builtInEncoding('opus'), container: 'matroska', extension: 'mka' }, ['opus', 48_000, 2]],
    [
      { ...MP3, sampleRates: [{ min: 8000, max: 22_050 }], channels: [{ min: 1, max: 1 }] },
      ['mp3', 22_050, 1],
    ],
  ])('other formats and restrictions: %#', async (encoding, audio) => {
    const { path } = await encode(await track(TAGS.title), encoding, `a.${encoding.extension}`);
    expect(await probe(path)).toMatchObject({ audio, tags: { title: TAGS.title }, covers: ['png'] });
  });

  test.each(['mp3', 'opus'])('surround at a high rate becomes %s', async (name) => {
    const path = outside('surround.flac');
    await encodeAudio(path, {
      seconds: 0.1,
      args: ['-ac', '6', '-channel_layout', '5.1(side)', '-ar', '96000'],
    });
    const { audio } = await readDiskFacts((await encode({ path }, builtInEncoding(name), 'a')).path);
    expect(audio).toMatchObject({ sampleRate: 48_000, channels: name === 'mp3' ? 2 : 6 });
  });

  test('a track needs no cover, and no name in UTF-8', async () => {
    for (const title of ['Bare', 'Odd']) {
      const { tags, audio } = await readDiskFacts((await encode(await track(title), MP3, 'a.mp3')).path);
      expect([tags.title, audio.codec, audio.hasCover]).toEqual([title, 'mp3', false]);
    }
  });

  test("a copy needs no ffmpeg, and gains the folder's cover; one with nothing to gain is the same bytes", async () => {
    const without = using(outside('absent'));
    const { path } = await encodeTrack(without, await track('In a folder'), 'copy', outside('a.mp3'));
    expect(await probe(path)).toMatchObject({ tags: { title: 'In a folder' }, covers: ['mjpeg'] });
    const same = await encodeTrack(without, { path: tagged }, 'copy', outside('a.flac'));
    expect(readFileSync(same.path).equals(readFileSync(tagged))).toBe(true);
  });

  test.each([
    ['mp3', {}],
    ['opus', {}],
    ['aac', {}],
    ['flac', {}],
    ['vorbis', { container: 'matroska' }],
  ])('retagging %s changes its tags and cover, and not its audio', async (name, changes) => {
    const { path } = await encode(await track(TAGS.title), { ...builtInEncoding(name), ...changes }, 'a');
    const before = audioDigest(path);
    await retagCopy(library, (await track('In a folder')).trackId, path);
    const { tags, covers } = await probe(path);
    expect([tags.title, tags.genre, covers]).toEqual(['In a folder', undefined, ['mjpeg']]);
    expect(audioDigest(path)).toBe(before);
  });

  test('a file that is there is refused, skipped or replaced, and the source never is', async () => {
    const out = outside('a.flac');
    const copy = (overwrite, to = out) => encodeTrack(library, { path: tagged }, 'copy', to, { overwrite });
    writeFileSync(out, 'mine');
    await expect(copy()).rejects.toThrow(/exists already/);
    expect(await copy('skip')).toMatchObject({ outcome: 'skipped', size: 4 });
    expect(readFileSync(out, 'utf8')).toBe('mine');
    expect(await copy('replace')).toMatchObject({ outcome: 'copied', size: readFileSync(tagged).length });
    await expect(copy('replace', tagged)).rejects.toThrow(/source itself/);
    await expect(copy('replace', dirname(out))).rejects.toThrow(/not a file/);
    await expect(copy('replace', join(out, '..', 'absent', 'a.flac'))).rejects.toThrow(/folder is not there/);
  });

  test('a failure, a cancellation and a time-out leave the old file, and nothing else', async () => {
    const [out, text] = [outside('a.mp3'), outside('text.flac')];
    writeFileSync(out, 'mine');
    writeFileSync(text, 'This is not audio.');
    const attempt = (on, path, options) =>
      encodeTrack(on, { path }, MP3, out, { overwrite: 'replace', ...options });
    await expect(attempt(library, text)).rejects.toThrow(/"text.flac": it is damaged, or is not audio/);
    await expect(attempt(using(stuckFfmpeg()), tagged, { timeoutMs: 200 })).rejects.toThrow(/timed out/);
    const cutShort = stuckFfmpeg('echo "Error writing trailer of a: No space left on device" >&2');
    await expect(attempt(using(cutShort), tagged)).rejects.toThrow(/no room/);
    const stop = new AbortController();
    const onProgress = () => stop.abort(new Error('Cancelled'));
    await expect(attempt(library, tagged, { signal: stop.signal, onProgress })).rejects.toThrow('Cancelled');
    expect([readdirSync(dirname(out)), readFileSync(out, 'utf8')]).toEqual([['a.mp3'], 'mine']);
    expect(readdirSync(library.config.cacheFolder).filter((name) => name.startsWith('work'))).toEqual([]);
  });

  test('a missing encoder is named with how to get it, and a target falls back on another format', async () => {
    const [limited, opus] = [using(stuckFfmpeg()), builtInEncoding('opus')];
    await expect(checkEncoders(limited, ['copy', MP3, opus])).rejects.toThrow(
      /libopus \(for opus\).*apt install/,
    );
    expect(await encodableFirst(limited, [opus, MP3])).toEqual([MP3, opus]);
    await expect(checkEncoders(using(outside('absent')), [MP3])).rejects.toThrow(/LEDGERLINE_FFMPEG/);
    await expect(findFfprobe(null, '')).rejects.toThrow(/not part of the bundled ffmpeg/);
  });

  test('the bundled ffmpeg is the last resort', async () => {
    expect(await findFfmpeg(null)).toMatchObject({ origin: 'path' });
    const bundled = await findFfmpeg(null, '').catch((error) => error);
    // The package is optional.
    if (!bundled.path) return expect(bundled.message).toMatch(/none was found/);
    const { path } = await encodeTrack(
      using(bundled.path),
      { path: tagged },
      builtInEncoding('alac'),
      outside('a'),
    );
    expect((await readDiskFacts(path)).audio).toMatchObject({ codec: 'alac', hasCover: true });
  });

  test('a playlist or a script that poses as audio opens nothing, and an odd name is only a name', async () => {
    const [host, folder] = [await startWebHost(), tempFolder()];
    copyFileSync(tagged, join(folder, 'other.flac'));
    const playlist = (entry) => `#EXTM3U\n#EXT-X-TARGETDURATION:1\n#EXTINF:1,\n${entry}\n#EXT-X-ENDLIST\n`;
    const disguises = [
      'ffconcat version 1.0\nfile other.flac\n',
      playlist('other.flac'),
      playlist(`${host.url}/a.mp3`),
    ];
    const path = join(folder, 'song.mp3');
    for (const text of disguises) {
      writeFileSync(path, text);
      await expect(encode({ path }, MP3, 'a.mp3')).rejects.toThrow(/not audio/);
    }
    await expect(runFfprobe(null, path)).rejects.toThrow(/not audio/);
    await host.close();
    expect(host.requests).toEqual([]);

    const odd = join(folder, 'concat:a|b %d.flac');
    copyFileSync(tagged, odd);
    expect(await encode({ path: odd }, MP3, '-y pipe:1.mp3')).toMatchObject({ outcome: 'transcoded' });
  });

  test("the command's use case takes an id or a path, and a known file carries its edits", async () => {
    const run = (source, profile) =>
      encodeOne(library, OWNER, { source, profile, overrides: [], out: join(outside('new'), 'a') });
    const byPath = await run(tagged, 'flac');
    expect([byPath.outcome, (await readDiskFacts(byPath.path)).tags.title]).toEqual(['copied', TAGS.title]);
    expect(await run((await track('In a folder')).trackId, 'flac')).toMatchObject({
      mediaType: 'audio/flac',
    });
    await expect(run('0'.repeat(20), 'mp3')).rejects.toThrow(/no track with the id/);
    mkdirSync(join(root, 'empty.flac'));
    await expect(run(join(root, 'empty.flac'), 'mp3')).rejects.toThrow(/not a file/);
  });
});
