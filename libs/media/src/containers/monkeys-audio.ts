import { apeTagged } from './container';

const FIRST_VERSION_WITH_DESCRIPTOR = 3980;
const EXTRA_HIGH_COMPRESSION = 4000;

interface Header {
  frames: number;
  frameSamples: number;
  lastFrameSamples: number;
  channels: number;
  sampleRate: number;
  bitsPerSample: number;
}

function parseHeader(header: Buffer): Header {
  return {
    frameSamples: header.readUInt32LE(4),
    lastFrameSamples: header.readUInt32LE(8),
    frames: header.readUInt32LE(12),
    bitsPerSample: header.readUInt16LE(16),
    channels: header.readUInt16LE(18),
    sampleRate: header.readUInt32LE(20),
  };
}

function parseOldHeader(header: Buffer, version: number): Header {
  const flags = header.readUInt16LE(8);
  const hasLongFrames =
    version >= 3900 || (version >= 3800 && header.readUInt16LE(6) === EXTRA_HIGH_COMPRESSION);
  return {
    frameSamples: version >= 3950 ? 294_912 : hasLongFrames ? 73_728 : 9216,
    lastFrameSamples: header.readUInt32LE(28),
    frames: header.readUInt32LE(24),
    bitsPerSample: flags & 1 ? 8 : flags & 8 ? 24 : 16,
    channels: header.readUInt16LE(10),
    sampleRate: header.readUInt32LE(12),
  };
}

export const monkeysAudio = apeTagged(async (file, { start }) => {
  const head = await file.read(start, 32);
  const version = head.readUInt16LE(4);
  const { frames, frameSamples, lastFrameSamples, ...audio } =
    version < FIRST_VERSION_WITH_DESCRIPTOR
      ? parseOldHeader(head, version)
      : parseHeader(await file.read(start + head.readUInt32LE(8), 24));
  return {
    audio: { container: 'ape', codec: 'ape', lossless: true, ...audio },
    seconds: ((frames - 1) * frameSamples + lastFrameSamples) / audio.sampleRate,
  };
});
