import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { CORPUS_FOLDER, describeWith } from '@ledgerline/testing';
import fc from 'fast-check';
import { formatCaps } from '../caps/format-caps';
import { parseCaps } from '../caps/parse-caps';
import { AAC_RATES, readAacConfig, writeAacConfig } from './aac';
import { explainCodecs } from './codec-facts';
import { describeCaps } from './descriptions';
import { capsFromMimeCodecs, mimeCodecOf } from './mime-codecs';
import { readOpusHeader, writeOpusHeader } from './opus';
import {
  bytesOfHex,
  h264LevelIdc,
  h265LevelIdc,
  hexOf,
  readH264Header,
  readH265Header,
  readMpeg4VideoHeader,
} from './video';

const explain = (text) => explainCodecs(text)[0];

describeWith('corpus', "GStreamer's codec utilities", () => {
  const oracle = JSON.parse(readFileSync(join(CORPUS_FOLDER, '..', 'oracles', 'codec-utils.json'), 'utf8'));
  const ofBytes =
    (read) =>
    ({ hex }) => ({ hex, ...read(bytesOfHex(hex)) });
  const answers = {
    aacSampleRateFromIndex: ({ index }) => ({
      index,
      rate: readAacConfig(Uint8Array.of(0x10 | (index >> 1), index << 7)).rate,
    }),
    aacIndexFromSampleRate: ({ rate }) => ({ rate, index: AAC_RATES.indexOf(rate) }),
    aac: ofBytes(readAacConfig),
    h264: ofBytes(readH264Header),
    h264LevelIdc: ({ level }) => ({ level, idc: h264LevelIdc(level) }),
    h265: ofBytes(readH265Header),
    h265LevelIdc: ({ level }) => ({ level, idc: h265LevelIdc(level) }),
    mpeg4video: ofBytes(readMpeg4VideoHeader),
    opusCreateHeader: (row) => ({ ...row, hex: hexOf(writeOpusHeader(row)) }),
    opusParseHeader: ofBytes((bytes) => ({ ok: readOpusHeader(bytes) !== null, ...readOpusHeader(bytes) })),
    descriptions: ({ caps }) => ({ caps, ...describeCaps(parseCaps(caps)) }),
    mimeCodecFromCaps: ({ caps }) => ({ caps, mime: mimeCodecOf(parseCaps(caps)) }),
    capsFromMimeCodec: ({ mime }) => {
      const caps = capsFromMimeCodecs(mime);
      return { mime, caps: caps.length > 0 ? formatCaps(caps) : null };
    },
  };

  test.each(Object.keys(oracle))('%s', (name) => {
    expect(oracle[name].map(answers[name])).toEqual(oracle[name]);
  });
});

describe('codec facts', () => {
  test.each([
    ['audio/mpeg,mpegversion=1,layer=3', 'mp3'],
    ['audio/x-flac', 'flac'],
    ['audio/mpeg,mpegversion=4,profile=lc,rate=44100,channels=2', 'mp4a.40.2'],
    ['video/x-h264,codec_data=(buffer)000000016742c01e', 'avc1.42C01E'],
    ['video/x-h265,codec_data=(buffer)0101600000009000000000005d', 'hvc1.1.6.L93.90'],
    ['video/x-h265,codec_data=(buffer)0000000142010101600000030090000003000003005d', 'hvc1.1.6.L93.90'],
  ])('a browser knows %s as %s', (caps, code) => {
    expect(explain(caps).browserCodec).toBe(code);
  });

  test('a MIME codec gives its profile and level', () => {
    expect(explain('avc1.640028')).toMatchObject({
      codec: 'H.264 (High Profile)',
      header: { profile: 'high', level: '4', levelIdc: 40 },
    });
    expect(() => explain('zzzz')).toThrow('is no MIME codec');
  });

  test('a header is made for a stream that carries none', () => {
    expect(hexOf(writeAacConfig('lc', 48_000, 6))).toBe('11b0');
    expect(writeAacConfig('lc', 44_000, 2)).toBeNull();
    expect(explain('audio/x-opus,channels=2').header).toMatchObject({
      rate: 48_000,
      coupled: 1,
      mapping: [0, 1],
    });
  });

  test('any bytes can be given as a header', () => {
    const formats = [
      'audio/mpeg,mpegversion=4',
      'audio/x-opus',
      'video/x-h264',
      'video/x-h265',
      'video/mpeg',
    ];
    fc.assert(
      fc.property(fc.constantFrom(...formats), fc.uint8Array({ minLength: 1 }), (format, bytes) => {
        const facts = explain(`${format},codec_data=(buffer)${hexOf(bytes)}`);
        expect(JSON.parse(JSON.stringify(facts))).toEqual(facts);
      }),
      { seed: 1, numRuns: 300 },
    );
  });
});
