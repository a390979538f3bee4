import { copyFileSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describeWith, encodeAudio, encodeFrom, makeAudio, tempFolder } from '@ledgerline/testing';
import { ByteVector, File, Picture } from 'node-taglib-sharp';
import { drawCover } from './demo/demo-library';
import { factsOf, fingerprintOf } from './reading/reading.fixture';

const BASIC = {
  title: 'Noël 歌',
  artist: 'AC/DC',
  album: 'Album',
  genre: 'Rock',
  comment: 'A note',
  year: 1999,
  trackNumber: 3,
};
const FULL = { ...BASIC, albumArtist: 'Various', composer: 'Composer', discNumber: 2, compilation: true };
const about = (milliseconds) => expect.closeTo(milliseconds, -2.3);

describeWith('ffmpeg', 'files from ffmpeg', () => {
  const folder = tempFolder();

  async function encoded(name, options) {
    await encodeAudio(join(folder, name), options);
    return readFileSync(join(folder, name));
  }

  describe.each([
    [
      'cbr.mp3',
      ['-b:a', '192k', '-id3v2_version', '3'],
      { codec: 'mp3', container: 'mpeg', bitrate: 192_000, vbr: false, mpegVersion: 1, mpegLayer: 3 },
    ],
    ['vbr.mp3', ['-q:a', '4', '-ar', '11025'], { vbr: true, mpegVersion: 2.5, sampleRate: 11_025 }],
    ['deep.flac', ['-sample_fmt', 's32'], { codec: 'flac', lossless: true, bitsPerSample: 24 }],
    ['vorbis.ogg', [], { codec: 'vorbis', container: 'ogg', vbr: true }],
    ['speech.opus', [], { codec: 'opus', sampleRate: 48_000 }],
    ['mono.m4a', ['-ac', '1'], { codec: 'aac', container: 'mp4', channels: 1, lossless: false }],
    ['book.m4b', ['-movflags', '+faststart'], { codec: 'aac' }],
    [
      'alac.m4a',
      ['-c:a', 'alac', '-ar', '96000', '-sample_fmt', 's32p'],
      { codec: 'alac', sampleRate: 96_000, bitsPerSample: 24 },
    ],
    [
      'deep.wav',
      ['-c:a', 'pcm_s24le'],
      { codec: 'pcm', container: 'wav', bitsPerSample: 24, bitrate: 2_116_800 },
    ],
    ['sound.aiff', ['-write_id3v2', '1'], { codec: 'pcm', container: 'aiff', bitsPerSample: 16 }],
    ['sound.wma', [], { codec: 'wma', container: 'asf', lossless: false }],
    ['sound.wv', ['-ar', '37000'], { codec: 'wavpack', lossless: true, sampleRate: 37_000 }],
  ])('%s', (name, args, audio) => {
    const cover = !/wav|aiff|wma|wv/.test(name);
    let bytes;
    beforeAll(async () => void (bytes = await encoded(name, { tags: FULL, seconds: 2, cover, args })));

    it('is read', async () => {
      const facts = await factsOf(bytes);
      expect(facts.tags).toEqual({ ...(name.endsWith('.wav') ? BASIC : FULL), durationMs: about(2000) });
      expect(facts.audio).toMatchObject({
        sampleRate: 44_100,
        channels: 2,
        bitrate: expect.any(Number),
        hasCover: cover,
        ...audio,
      });
    });

    // TagLib has no WavPack support.
    if (!name.endsWith('.wv'))
      it('is read after TagLib retags it, and keeps its fingerprint', async () => {
        const path = join(folder, `taglib-${name}`);
        copyFileSync(join(folder, name), path);
        const file = File.createFromPath(path);
        const pictures = [Picture.fromData(ByteVector.fromByteArray(drawCover([1, 2, 3], 8, 150_000)))];
        Object.assign(file.tag, {
          title: 'Größer',
          performers: ['One', 'Two'],
          album: 'Other',
          genres: ['Jazz'],
          year: 2020,
          track: 300,
          pictures,
        });
        file.save();
        file.dispose();

        let retagged = readFileSync(path);
        // TagLib writes a longer WMA header over the start of the audio, so the audio is put back.
        if (name.endsWith('.wma'))
          retagged = Buffer.concat([
            retagged.subarray(0, retagged.readUInt32LE(16)),
            bytes.subarray(bytes.readUInt32LE(16)),
          ]);

        const facts = await factsOf(retagged);
        // In ID3v2.3 TagLib joins names with a slash, which cannot be told from the one in AC/DC.
        expect(facts.tags).toMatchObject({
          title: 'Größer',
          artist: expect.stringMatching(/^One(; |\/)Two$/),
          album: 'Other',
          genre: 'Jazz',
          year: 2020,
          trackNumber: 300,
          durationMs: about(2000),
        });
        expect(facts.audio.hasCover).toBe(true);
        expect(await fingerprintOf(retagged)).toBe(await fingerprintOf(bytes));
      });

    // ffmpeg packs WMA anew when it copies it, which no tagger does.
    if (name.endsWith('.wma')) return;
    it('keeps its fingerprint when ffmpeg copies it with other tags', async () => {
      const path = join(folder, `copy-${name}`);
      await encodeFrom(['-i', join(folder, name)], path, {
        tags: { title: 'Other' },
        args: ['-c:a', 'copy'],
      });
      expect(await fingerprintOf(readFileSync(path))).toBe(await fingerprintOf(bytes));
    });
  });

  it.each([
    ['headerless.mp3', ['-q:a', '2', '-write_xing', '0'], { vbr: true }],
    ['layer2.mp2', [], { codec: 'mp2', mpegLayer: 2 }],
    ['raw.aac', [], { codec: 'aac', container: 'adts' }],
    ['flac.oga', [], { codec: 'flac', container: 'ogg', lossless: true }],
    ['speech.spx', ['-ar', '16000'], { codec: 'speex' }],
    ['broadcast.opus', ['-output_ts_offset', '3600'], { codec: 'opus' }],
    ['fragments.m4a', ['-movflags', 'empty_moov', '-frag_duration', '1000000'], { codec: 'aac' }],
    ['piped.flac', ['-seekable', '0'], { codec: 'flac' }],
    ['piped.wav', ['-seekable', '0'], { codec: 'pcm' }],
    ['piped.wv', ['-seekable', '0'], { codec: 'wavpack' }],
    ['large.wav', ['-rf64', 'always'], { codec: 'pcm' }],
    ['surround.wv', ['-ac', '6'], { channels: 6 }],
    ['really-webm.mp3', ['-f', 'webm'], { codec: 'opus', container: 'matroska' }],
    ['really-mp4.mp3', ['-f', 'ipod'], { codec: 'aac', container: 'mp4' }],
  ])('measures %s', async (name, args, audio) => {
    expect(await factsOf(await encoded(name, { seconds: 4, args }))).toMatchObject({
      tags: { durationMs: about(4000) },
      audio,
    });
  });

  it.each(['mp3', 'flac', 'ogg', 'opus', 'm4a', 'wma'])(
    'tells apart %s files that start and end in silence',
    async (extension) => {
      const args = ['-af', 'adelay=3000:all=1,apad=pad_dur=3'];
      const [one, other] = await Promise.all(
        [1, 200].map((seed) => encoded(`${seed}.${extension}`, { seed, seconds: 4, args })),
      );
      expect(await fingerprintOf(one)).not.toBe(await fingerprintOf(other));
    },
  );

  it('keeps the fingerprint of a long Ogg file whose pages are cut anew', async () => {
    const bytes = await encoded('long.opus', { seconds: 15, args: ['-b:a', '256k', '-vbr', 'off'] });
    const path = join(folder, 'repaged.opus');
    await encodeFrom(['-i', join(folder, 'long.opus')], path, {
      cover: 200_000,
      args: ['-c:a', 'copy', '-page_duration', '100000'],
    });
    expect(await fingerprintOf(readFileSync(path))).toBe(await fingerprintOf(bytes));
  });

  it.each(['mp3', 'flac', 'wav'] as const)('decodes generated %s without complaint', async (format) => {
    const [input, output] = [join(folder, `made.${format}`), join(folder, `decoded-${format}.wav`)];
    writeFileSync(input, makeAudio({ format, tags: FULL, seconds: 80, coverBytes: 1000 }));
    await encodeFrom(['-xerror', '-err_detect', 'crccheck+explode', '-i', input], output, {});
    expect((await factsOf(readFileSync(output))).tags.durationMs).toEqual(about(80_000));
  });
});
