import { execFileSync } from 'node:child_process';
import { readdirSync } from 'node:fs';
import { availableParallelism } from 'node:os';
import { join } from 'node:path';
import { builtInEncoding } from '@ledgerline/domain';
import { encodingArguments } from '@ledgerline/media';
import { encodeFrom, GatedFfmpeg, runFfmpeg, tempFolder, writeAudio } from '@ledgerline/testing';
import { report, timeCommand } from './measure';

/** Smaller sizes can be given: FLAC files, their seconds, and unchanged tracks. */
const [FLAC_FILES = 100, SECONDS = 180, TRACKS = 10_000] = process.argv.slice(2).map(Number);
const COVER_BYTES = 100_000;

const [music, stick] = [tempFolder(), tempFolder()];
const env = { LEDGERLINE_DATA: tempFolder() };

async function generateFlacFiles(): Promise<void> {
  const master = join(tempFolder(), 'master.flac');
  const noise = (seed: number): string => `anoisesrc=d=${SECONDS}:c=pink:r=44100:a=0.2:seed=${seed}`;
  await runFfmpeg([
    '-f',
    'lavfi',
    '-i',
    `${noise(1)}[l];${noise(2)}[r];[l][r]amerge`,
    '-sample_fmt',
    's16',
    master,
  ]);
  for (let index = 0; index < FLAC_FILES; index++) {
    const tags = {
      title: `Noise ${index}`,
      artist: 'Noise Generator',
      album: `Album ${Math.floor(index / 10)}`,
    };
    await encodeFrom(['-i', master], join(music, `${index}.flac`), {
      tags,
      cover: COVER_BYTES,
      args: ['-c:a', 'copy'],
    });
  }
}

/** The same audio settings, with the tags and the cover carried over. */
function timeXargs(): number {
  const settings = encodingArguments(
    { codec: 'flac', sampleRate: 44_100, channels: 2 },
    builtInEncoding('mp3'),
  );
  const cover = ['-map', '0:v', '-c:v', 'copy'];
  const ffmpeg = [
    'ffmpeg',
    '-nostdin',
    '-v',
    'error',
    '-i',
    '{}',
    ...settings,
    ...cover,
    join(tempFolder(), '{}.mp3'),
  ];
  const input = readdirSync(music).join('\n');
  const started = performance.now();
  execFileSync('xargs', ['-P', String(availableParallelism()), '-I', '{}', ...ffmpeg], { cwd: music, input });
  return (performance.now() - started) / 1000;
}

async function timeSync(
  count: string,
  expected: number,
  variables: Record<string, string> = {},
): Promise<number> {
  const { seconds, peakMiB, result } = await timeCommand(['device', 'sync', 'stick'], {
    ...env,
    ...variables,
  });
  if ((result as Record<string, unknown>)[count] !== expected)
    throw new Error(`The sync gave ${JSON.stringify(result)}.`);
  report(`sync, ${expected} ${count}`, seconds, 's');
  report('peak memory', peakMiB, 'MiB');
  return seconds;
}

console.log(`Mirroring ${FLAC_FILES} FLAC files of ${SECONDS} seconds to MP3`);
await generateFlacFiles();
await timeCommand(['scan', music], env);
await timeCommand(['device', 'add', 'stick', stick, '--profile', 'mp3'], env);
const baseline = timeXargs();
report(`xargs -P ${availableParallelism()} ffmpeg`, baseline, 's');
report('against xargs', (await timeSync('transcoded', FLAC_FILES)) / baseline, 'times', 1.1);

console.log(`The same device with MP3 files added, to ${TRACKS} tracks`);
for (let seed = FLAC_FILES; seed < TRACKS; seed++) {
  const tags = {
    title: `Song ${seed}`,
    artist: `Artist ${Math.floor(seed / 50)}`,
    album: `Album ${Math.floor(seed / 10)}`,
  };
  await writeAudio(join(music, tags.album, `${seed}.mp3`), { tags, seed });
}
await timeCommand(['scan'], env);
await timeSync('copied', TRACKS - FLAC_FILES);
const ffmpeg = new GatedFfmpeg();
await timeSync('skipped', TRACKS, { LEDGERLINE_FFMPEG: ffmpeg.path });
report('ffmpeg started', ffmpeg.starts(), 'times', 0);
