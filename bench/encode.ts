import { join } from 'node:path';
import { builtInEncoding, type StreamRequest } from '@ledgerline/domain';
import { findTracks, openLibrary, readConfig } from '@ledgerline/library';
import { encodingArguments } from '@ledgerline/media';
import { scanNow } from '@ledgerline/sources';
import { encodeFrom, runFfmpeg, tempFolder } from '@ledgerline/testing';
import { encodeTrack, openStream } from '@ledgerline/transfer';
import { OWNER } from '../libs/library/src/library.fixture';
import { median, report } from './measure';

/** Smaller sizes can be given: the file's seconds, and how often each figure is taken. */
const [SECONDS = 180, ROUNDS = 5] = process.argv.slice(2).map(Number);
const MP3 = builtInEncoding('mp3');

const [music, out] = [tempFolder(), join(tempFolder(), 'out.mp3')];
const song = join(music, 'noise.flac');
await encodeFrom(['-f', 'lavfi', '-i', `anoisesrc=d=${SECONDS}:c=pink:r=44100`], song, {
  tags: { title: 'Noise' },
  cover: 100_000,
  args: ['-ac', '2', '-sample_fmt', 's16'],
});
const library = await openLibrary(readConfig({ LEDGERLINE_DATA: tempFolder() }));
await scanNow(library, OWNER, [music]);
const trackId = (await findTracks(library, OWNER, {}, 1)).items[0]?.id ?? '';

async function time(label: string, work: () => Promise<unknown>): Promise<void> {
  const times: number[] = [];
  for (let round = 0; round < ROUNDS; round++) {
    const started = performance.now();
    await work();
    times.push(performance.now() - started);
  }
  report(label, median(times), 'ms');
}

/** Leaving at the first bytes keeps the transcode out of the cache. */
async function startStream(request: StreamRequest): Promise<void> {
  const listener = new AbortController();
  const audio = await openStream(library, OWNER, trackId, request, listener.signal);
  if (!('listen' in audio)) throw new Error('The stream is not a new transcode.');
  await audio.listen(listener.signal);
  listener.abort();
}

console.log(`Encoding a FLAC file of ${SECONDS} seconds`);
await time('to MP3, ffmpeg alone', () => runFfmpeg(['-i', song, ...encodingArguments({}, MP3), out]));
await time('to MP3, with tags, cover and flushing', () =>
  encodeTrack(library, { trackId }, MP3, out, { overwrite: 'replace' }),
);
for (const format of ['mp3', 'opus', 'flac'] as const) {
  await time(`first bytes of a stream from halfway, ${format}`, () =>
    startStream({ format, offsetSeconds: SECONDS / 2 }),
  );
}
await library.close();
