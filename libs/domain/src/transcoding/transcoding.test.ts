import { builtInEncoding } from '../encoding/built-in-profiles';
import { chooseEncoding } from './choose-encoding';
import { outputShapeOf } from './output-shape';
import { planStream, streamFormatNamed } from './plan-stream';

const cd = { sampleRate: 44_100, channels: 2 };
const flac = { ...cd, codec: 'flac', container: 'flac', lossless: true, bitsPerSample: 16, bitrate: 900_000 };
const mp3 = { ...cd, codec: 'mp3', container: 'mpeg', lossless: false, bitrate: 192_000, vbr: false };
const aac = { ...cd, codec: 'aac', container: 'mp4', lossless: false, bitrate: 256_000 };
const only = (value) => [{ min: value, max: value }];
const encoding = (name, changes = {}) => ({ ...builtInEncoding(name), ...changes });
const constant = (bitrate) => encoding('mp3', { quality: null, bitrate, bitrateMode: 'constant' });

test.each([
  ['a source that fits any candidate', mp3, ['opus', 'mp3'], 'copy'],
  ['a lossless source', flac, ['alac', 'mp3'], 'alac'],
  ['a lossy source, where a lossless format comes first', aac, ['flac', 'mp3'], 'mp3'],
  ['a lossy source, where all are lossless', mp3, ['flac'], 'copy'],
  ['a somewhat higher bit rate', aac, ['aac'], 'copy'],
  ['a much higher bit rate', { ...aac, bitrate: 320_000 }, ['aac'], 'aac'],
  ['the same codec in another container', { ...aac, container: 'adts' }, ['aac'], 'aac'],
  ['a sample rate that is not allowed', flac, [encoding('flac', { sampleRates: only(48_000) })], 'flac'],
  ['too many bits', { ...flac, bitsPerSample: 24 }, [encoding('flac', { sampleFormat: 's16' })], 'flac'],
  ['a variable rate, where a constant one is needed', { ...mp3, vbr: true }, [constant(192_000)], 'mp3'],
  ['a source of which nothing is known', {}, ['mp3'], 'mp3'],
])('the choice for %s', (_, source, candidates, chosen) => {
  const choice = chooseEncoding(
    source,
    candidates.map((one) => (typeof one === 'string' ? encoding(one) : one)),
  );
  expect(choice.name ?? choice).toBe(chosen);
});

test('lossy becomes lossless when that is asked for', () => {
  expect(chooseEncoding(mp3, [encoding('flac')], true).name).toBe('flac');
});

test.each([
  [{ sampleRate: 88_200, channels: 6 }, encoding('mp3'), { sampleRate: 44_100, channels: 2 }],
  [{ sampleRate: 96_000, bitsPerSample: 24 }, encoding('alac'), { sampleRate: 96_000, sampleFormat: 's24' }],
  [{ codec: 'dsd', sampleRate: 2_822_400 }, encoding('flac'), { sampleRate: 88_200, sampleFormat: 's24' }],
  [{ channels: 1 }, encoding('opus', { bitrate: 320_000 }), { sampleRate: 48_000, bitrate: 256_000 }],
  [{ sampleRate: 22_050 }, constant(320_000), { sampleRate: 22_050, bitrate: 160_000 }],
  [{}, constant(100_000), { bitrate: 96_000 }],
])('the output keeps within what the codec takes: %j', (source, wanted, shape) => {
  expect(outputShapeOf({ ...flac, ...source }, wanted)).toMatchObject(shape);
});

test('a restriction that the codec cannot meet is refused', () => {
  expect(() => outputShapeOf(flac, encoding('mp3', { sampleRates: only(96_000) }))).toThrow(/cannot have/);
});

test.each([
  [flac, {}, null],
  [flac, { format: 'raw', maxBitrate: 64, offsetSeconds: 5 }, null],
  [flac, { maxBitrate: 0 }, null],
  [flac, { maxBitrate: 1000 }, null],
  [mp3, { format: 'mp3', maxBitrate: 192 }, null],
  [mp3, { maxBitrate: 128 }, ['mp3', 128_000]],
  [mp3, { format: 'mp3', offsetSeconds: 5 }, ['mp3', 192_000]],
  [flac, { format: 'opus' }, ['opus', 128_000]],
  [flac, { format: 'flac', offsetSeconds: 5 }, ['flac', null]],
  [flac, { format: 'flac', maxBitrate: 500 }, ['mp3', 320_000]],
])('a stream of %j as %j', (source, request, expected) => {
  const plan = planStream(source, 60_000, request);
  expect(plan && [plan.encoding.codec, plan.encoding.bitrate]).toEqual(expected);
});

test.each([-1, 60, NaN])('an offset of %d is not within a minute', (offsetSeconds) => {
  expect(() => planStream(flac, 60_000, { offsetSeconds })).toThrow(/not within the track/);
});

test('no length is promised for a variable rate or an unknown duration', () => {
  expect(planStream(flac, 60_000, { format: 'vorbis', promiseLength: true }).promisedSize).toBeNull();
  expect(planStream(flac, null, { format: 'mp3', promiseLength: true }).promisedSize).toBeNull();
});

test('a format goes by its name or its extension', () => {
  expect(['MP3', 'ogg', 'm4a', 'avi'].map(streamFormatNamed)).toEqual(['mp3', 'vorbis', 'aac', undefined]);
});
