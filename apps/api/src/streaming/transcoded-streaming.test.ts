import { execFileSync } from 'node:child_process';
import { subscribe, unsubscribe } from 'node:diagnostics_channel';
import { readdirSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { buffer } from 'node:stream/consumers';
import { changeSetting } from '@ledgerline/library';
import { readFileFacts } from '@ledgerline/media';
import { describeWith, memorySource, runFfmpeg, waitFor } from '@ledgerline/testing';
import { openStream } from '@ledgerline/transfer';
import { OWNER } from '../../../../libs/library/src/library.fixture';
import { problemDetail, startTestApi } from '../api.fixture';

const RATE = 8000;
const WAV_HEADER_BYTES = 44;
const bytesOf = async (response) => Buffer.from(await response.arrayBuffer());

function decode(input) {
  const args = ['-v', 'error', '-i', '-', '-ac', '1', '-ar', String(RATE), '-f', 's16le', '-'];
  const pcm = execFileSync('ffmpeg', args, { input, stdio: 'pipe' });
  const samples = Array.from({ length: pcm.length / 2 }, (_, at) => pcm.readInt16LE(at * 2));
  const opening = samples.slice(RATE / 4, RATE * 0.75);
  const crossings = opening.filter((sample, at) => at > 0 && sample >= 0 !== opening[at - 1] >= 0).length;
  return { pcm, seconds: Math.round(samples.length / RATE), pitch: Math.round(crossings / 20) * 20 };
}

describeWith('ffmpeg', 'transcoded streams', () => {
  let api;
  let song;
  let hour;
  let encoders = [];
  let mostAtOnce = 0;
  const isRunning = (child) => child.exitCode === null && child.signalCode === null;
  const noteChild = ({ process: child }) =>
    child.once('spawn', () => {
      if (!child.spawnargs.includes('pipe:1')) return;
      encoders.push(child);
      mostAtOnce = Math.max(mostAtOnce, encoders.filter(isRunning).length);
    });
  const stream = (id, query, options) =>
    api.call(options?.method ?? 'GET', `/api/tracks/${id}/stream?${query}`, { as: 'listener', ...options });
  const play = async (query, id = song) => bytesOf(await stream(id, query));
  const cached = () => {
    const folder = join(api.library.config.cacheFolder, 'streams');
    return readdirSync(folder).map((name) => ({
      name,
      size: statSync(join(folder, name), { throwIfNoEntry: false })?.size,
    }));
  };

  async function addTrack(path, source, ...options) {
    await runFfmpeg(['-f', 'lavfi', '-i', source, '-sample_fmt', 's16', ...options, join(api.root, path)]);
    return api.recordTrack({ sourceId: api.sourceId, path });
  }

  beforeAll(async () => {
    api = await startTestApi();
    song = await addTrack('song.flac', `aevalsrc=0.5*sin(2*PI*t*if(lt(t\\,30)\\,440\\,880)):s=${RATE}:d=60`);
    hour = await addTrack('hour.flac', `anullsrc=r=${RATE}:cl=mono:n=32768`, '-t', '3600');
    subscribe('child_process', noteChild);
  });
  beforeEach(() => void ([encoders, mostAtOnce] = [[], 0]));
  afterAll(() => {
    unsubscribe('child_process', noteChild);
    return api.close();
  });

  test('a seek opens on the later pitch, the whole song follows, and ranges are offered once they work', async () => {
    const sought = await stream(song, 'format=mp3&offset=30', { headers: { Range: 'bytes=100-' } });
    expect([
      sought.status,
      sought.headers.get('Accept-Ranges'),
      sought.headers.get('Content-Length'),
    ]).toEqual([200, 'none', null]);
    expect(decode(await bytesOf(sought))).toMatchObject({ seconds: 30, pitch: 880 });
    const whole = await play('format=mp3');
    expect(decode(whole)).toMatchObject({ seconds: 60, pitch: 440 });

    const part = await stream(song, 'format=mp3', { headers: { Range: 'bytes=100-199' } });
    expect(Object.fromEntries(part.headers)).toMatchObject({
      'accept-ranges': 'bytes',
      'content-range': `bytes 100-199/${whole.length}`,
      'content-type': 'audio/mpeg',
      'content-disposition': expect.stringContaining('song.mp3'),
    });
    expect([await bytesOf(part), encoders.length]).toEqual([whole.subarray(100, 200), 2]);
  });

  test.each([
    ['opus', 'audio/ogg', 'opus'],
    ['ogg', 'audio/ogg', 'vorbis'],
    ['aac', 'audio/aac', 'aac'],
  ])('as %s', async (format, mediaType, codec) => {
    const response = await stream(song, `format=${format}&bitrate=32&offset=57`);
    const bytes = await bytesOf(response);
    const { audio } = await readFileFacts(memorySource(bytes), format);
    expect([response.headers.get('Content-Type'), audio.codec]).toEqual([mediaType, codec]);
    expect(decode(bytes)).toMatchObject({ seconds: 3, pitch: 880 });
  });

  test('a lossless stream starts on the very sample, and its cached header has its length', async () => {
    const skipped = 29.123875 * RATE;
    const rest = decode(await play('')).pcm.subarray(Math.round(skipped) * 2);
    expect(decode(await play('format=flac&offset=29.123875')).pcm.equals(rest)).toBe(true);
    expect((await play('format=wav&offset=29.123875')).subarray(WAV_HEADER_BYTES).equals(rest)).toBe(true);
    expect((await play('format=flac&offset=29.123875')).readUInt32BE(22)).toBe(rest.length / 2);
    expect((await play('format=wav&offset=29.123875')).readUInt32LE(40)).toBe(rest.length);
  });

  test.each(['mp3', 'opus', 'wav'])(
    'a length promised for %s is kept by padding, and never by cutting',
    async (format) => {
      const { signal } = new AbortController();
      const request = {
        format,
        maxBitrate: format === 'wav' ? 0 : 50,
        offsetSeconds: 40,
        promiseLength: true,
      };
      const open = () => openStream(api.library, OWNER, song, request, signal);
      const live = await open();
      const bytes = await buffer(await live.listen(signal));
      const { size } = await open();
      expect(bytes).toHaveLength(live.promisedSize);
      expect(size / bytes.length).toBeGreaterThan(0.9);
      expect(new Set(bytes.subarray(size))).toEqual(new Set([0]));
    },
  );

  test('a file that is already what was asked for, and a HEAD, start no encoder', async () => {
    for (const query of ['format=flac', 'format=raw', 'bitrate=320']) {
      expect(await play(query)).toHaveLength(statSync(join(api.root, 'song.flac')).size);
    }
    const head = await stream(song, 'format=opus', { method: 'HEAD' });
    expect([head.status, head.headers.get('Content-Type'), encoders]).toEqual([200, 'audio/ogg', []]);
  });

  test('a changed file is transcoded anew', async () => {
    const id = await addTrack('changing.flac', `sine=440:r=${RATE}:d=1`);
    const before = await play('format=wav', id);
    await runFfmpeg(['-f', 'lavfi', '-i', `sine=880:r=${RATE}:d=2`, join(api.root, 'changing.flac')]);
    expect([before.length, (await play('format=wav', id)).length]).toEqual([16_044, 32_044]);
  });

  test.each([
    ['format=avi', /format/],
    ['bitrate=9000', /bitrate/],
    ['format=flac&bitrate=128', /lossy format/],
    ['offset=-1', /offset/],
    ['offset=soon', /offset/],
    ['offset=60', /60 seconds long/],
    ['format=raw&offset=5', /Range header/],
  ])('%s is refused', async (query, detail) => {
    expect(await problemDetail(stream(song, query), 400)).toMatch(detail);
  });

  test('a file that is no audio gives a clear error, without its path', async () => {
    writeFileSync(join(api.root, 'script.flac'), 'ffconcat version 1.0\nfile song.flac\n');
    const id = await api.recordTrack({ sourceId: api.sourceId, path: 'script.flac' });
    const detail = await problemDetail(stream(id, 'format=mp3'), 400);
    expect(detail).toMatch(/^Cannot encode "script.flac": it is damaged, or is not audio[^/]*$/);
  });

  describe('with one encoder', () => {
    beforeAll(() => changeSetting(api.library, OWNER, 'streams.maxEncoders', '1'));

    test('streams take turns, and those that are alike share one', async () => {
      const seconds = [1, 2, 2, 3];
      const bodies = await Promise.all(seconds.map((left) => play(`format=wav&offset=${60 - left}`)));
      expect(bodies.map(({ length }) => (length - WAV_HEADER_BYTES) / 2 / RATE)).toEqual(seconds);
      expect(mostAtOnce).toBe(1);
    });

    test('a paused listener holds up nobody, and can go on', async () => {
      const paused = await stream(hour, 'format=wav');
      // A new stream waits only so long for an encoder, and a busy machine takes longer to get this far ahead.
      await waitFor(() => cached().some(({ size }) => size > 16 * 2 ** 20), 'the encoder to run ahead');
      expect(await play('format=wav&offset=55')).toHaveLength(WAV_HEADER_BYTES + 10 * RATE);
      expect(isRunning(encoders[0])).toBe(true);
      expect((await bytesOf(paused)).length).toBe(WAV_HEADER_BYTES + 7200 * RATE);
    });

    test('a closed connection ends its ffmpeg, and leaves nothing in the cache', async () => {
      const before = cached();
      await (await stream(hour, 'format=wav&offset=1')).body.cancel();
      await waitFor(() => encoders[0].signalCode === 'SIGKILL', 'ffmpeg to be killed');
      await waitFor(() => cached().length === before.length, 'the unfinished file to go');
      expect(cached()).toEqual(before);
    });
  });

  test('the cache keeps within its size, and keeps the newest', async () => {
    await changeSetting(api.library, OWNER, 'streams.cacheMegabytes', '1');
    for (const offset of [20, 21, 21]) await play(`format=wav&offset=${offset}`);
    expect([cached().map(({ size }) => size), encoders.length]).toEqual([[WAV_HEADER_BYTES + 78 * RATE], 2]);
  });
});
