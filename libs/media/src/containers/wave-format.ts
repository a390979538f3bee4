import type { AudioProperties } from '@ledgerline/domain';

const EXTENSIBLE = 0xfffe;
const WMA_LOSSLESS = 0x163;

const CODECS = new Map(
  Object.entries({
    pcm: [1, 3],
    adpcm: [2, 0x11],
    alaw: [6],
    ulaw: [7],
    gsm: [0x31],
    mp2: [0x50],
    mp3: [0x55],
    wma: [0x0a, 0x160, 0x161, 0x162, WMA_LOSSLESS],
  }).flatMap(([codec, ids]) => ids.map((id) => [id, codec] as const)),
);

/** The structure in which both WAV and ASF describe their audio. */
export function parseWaveFormat(format: Buffer): AudioProperties & { bitrate: number; sampleRate: number } {
  const isExtensible = format.readUInt16LE(0) === EXTENSIBLE && format.length >= 26;
  const id = format.readUInt16LE(isExtensible ? 24 : 0);
  const codec = CODECS.get(id);
  const lossless = codec === 'pcm' || id === WMA_LOSSLESS;
  return {
    codec,
    lossless,
    channels: format.readUInt16LE(2),
    sampleRate: format.readUInt32LE(4),
    bitrate: format.readUInt32LE(8) * 8,
    bitsPerSample: lossless
      ? (isExtensible && format.readUInt16LE(18)) || format.readUInt16LE(14)
      : undefined,
  };
}
