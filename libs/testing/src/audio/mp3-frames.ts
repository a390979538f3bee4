const SAMPLE_RATE = 44_100;
const FRAME_SAMPLES = 1152;
const MEAN_FRAME_BYTES = (144 * 128_000) / SAMPLE_RATE;
const MAIN_DATA_OFFSET = 36;

function bits(value: number, width: number): string {
  return value.toString(2).padStart(width, '0');
}

/** The start of an MPEG-1 layer III stereo frame in which one spectral line sounds. */
function toneFrame(seed: number): Buffer {
  const spectrum = `${'1111'.repeat(2 + (seed % 12))}01110`;
  const gain = 185 + (Math.floor(seed / 12) % 10);
  // No large values and no scale factors; the last bit picks the fixed-length code for small values.
  const granule = `${bits(spectrum.length, 12)}${bits(0, 9)}${bits(gain, 8)}${bits(1, 30)}`;
  const text = `${bits(0xfffb9000, 32)}${bits(0, 20)}${granule.repeat(4)}${spectrum.repeat(4)}`;
  return Buffer.from((text.match(/.{1,8}/g) ?? []).map((byte) => parseInt(byte.padEnd(8, '0'), 2)));
}

/** A 128 kbit/s stream that opens with an Info frame, as encoders write it. */
export function mp3Frames(seconds: number, seed: number): Buffer {
  const frameCount = Math.max(2, Math.round((seconds * SAMPLE_RATE) / FRAME_SAMPLES));
  const offsetOf = (frame: number): number => Math.floor(frame * MEAN_FRAME_BYTES);
  const stream = Buffer.alloc(offsetOf(frameCount + 1));
  const tone = toneFrame(seed);
  tone.copy(stream, 0, 0, 4);
  stream.write('Info\0\0\0\x03', MAIN_DATA_OFFSET, 'latin1');
  stream.writeUInt32BE(frameCount, MAIN_DATA_OFFSET + 8);
  stream.writeUInt32BE(stream.length, MAIN_DATA_OFFSET + 12);
  for (let frame = 1; frame <= frameCount; frame++) {
    const start = offsetOf(frame);
    stream.set(tone, start);
    if (offsetOf(frame + 1) - start > MEAN_FRAME_BYTES) stream[start + 2] = 0x92;
    // There are only so many tones, so the seed also goes into the frame's spare bytes.
    stream.writeUInt32BE(seed, start + tone.length);
  }
  return stream;
}
