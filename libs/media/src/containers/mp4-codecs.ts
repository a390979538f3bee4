import { AAC_CHANNELS, AAC_RATES, type AudioProperties } from '@ledgerline/domain';
import { ascii } from '../reading/bytes';
import { parseStreamInfo } from './flac';

const CODECS = new Map(
  Object.entries({
    mp4a: 'aac',
    drms: 'aac',
    alac: 'alac',
    Opus: 'opus',
    '.mp3': 'mp3',
    'ac-3': 'ac3',
    'ec-3': 'eac3',
    samr: 'amr',
  }),
);
const MP3_OBJECT_TYPES = [0x69, 0x6b];
const [SPECTRAL_BAND_REPLICATION, PARAMETRIC_STEREO] = [5, 29];
const ENTRY_HEADER_BYTES = 36;

/** The content of the descriptor that `bytes` start with, after its tag and a length of 1 to 4 bytes. */
function descriptorContent(bytes: Buffer, tag: number): Buffer {
  if (bytes[0] !== tag) return Buffer.alloc(0);
  return bytes.subarray(2 + bytes.subarray(1).findIndex((byte) => byte < 0x80));
}

/** The sample entry often says stereo for any AAC; the decoder's own configuration is right. */
function fromStreamDescriptor(esds: Buffer, entryRate: number): AudioProperties {
  const decoder = descriptorContent(descriptorContent(esds.subarray(4), 3).subarray(3), 4);
  if (decoder.length < 13) return {};
  const audio: AudioProperties = { bitrate: decoder.readUInt32BE(9) || undefined };
  if (MP3_OBJECT_TYPES.includes(decoder.readUInt8(0))) return { ...audio, codec: 'mp3' };
  const config = descriptorContent(decoder.subarray(13), 5);
  if (config.length < 2) return audio;
  const bits = Buffer.concat([config], 4).readUInt32BE(0);
  const [profile, coreRate] = [bits >>> 27, AAC_RATES[(bits >> 23) & 15]];
  if (profile === 31 || !coreRate) return audio;
  const channels = profile === PARAMETRIC_STEREO ? 2 : AAC_CHANNELS[(bits >> 19) & 15];
  const isExtended = profile === SPECTRAL_BAND_REPLICATION || profile === PARAMETRIC_STEREO;
  const sampleRate = isExtended
    ? AAC_RATES[(bits >> 15) & 15]
    : entryRate === coreRate * 2
      ? entryRate
      : coreRate;
  return { ...audio, sampleRate, ...(channels && { channels }) };
}

/** Describes the first entry of a sample description box. */
export function describeSampleEntry(stsd: Buffer): AudioProperties {
  const entry = stsd.subarray(8);
  const type = ascii(entry, 4, 4);
  const sampleRate = entry.readUInt16BE(32);
  const audio = { codec: CODECS.get(type), channels: entry.readUInt16BE(24), sampleRate };
  const child = (name: string): Buffer => {
    const at = entry.indexOf(name, ENTRY_HEADER_BYTES);
    return entry.subarray(at < 0 ? entry.length : at + 4);
  };
  if (type === 'fLaC') return parseStreamInfo(child('dfLa').subarray(8)).audio;
  if (type !== 'alac')
    return { ...audio, lossless: false, ...fromStreamDescriptor(child('esds'), sampleRate) };
  // The entry's own rate field cannot hold 88.2 kHz or more.
  const config = child('\0\0\0\x24alac').subarray(8);
  if (config.length < 24) return { ...audio, lossless: true };
  return {
    ...audio,
    lossless: true,
    bitsPerSample: config[5],
    channels: config[9],
    sampleRate: config.readUInt32BE(20),
  };
}
