import { mkdtemp, readFile, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { extname, join } from 'node:path';
import { encodeFrom, runFfmpeg } from './encode-audio';

const CLIP_SECONDS = 5;

const ENCODERS = {
  'cbr.mp3': ['-b:a', '320k'],
  'vbr.mp3': ['-q:a', '0'],
  'cd.flac': ['-sample_fmt', 's16'],
  'aac.m4a': ['-b:a', '256k', '-aac_coder', 'fast'],
  'vorbis.ogg': ['-q:a', '7'],
  'music.opus': ['-b:a', '160k', '-vbr', 'off'],
};

/** Half MP3, then FLAC and M4A, then Ogg, with the smaller covers more common than the large. */
const MIX: { clip: keyof typeof ENCODERS; seconds: number; coverKb: number; args?: string[] }[] = [
  { clip: 'cbr.mp3', seconds: 240, coverKb: 50 },
  { clip: 'cbr.mp3', seconds: 300, coverKb: 200, args: ['-id3v2_version', '3', '-write_id3v1', '1'] },
  { clip: 'cbr.mp3', seconds: 210, coverKb: 500 },
  { clip: 'vbr.mp3', seconds: 180, coverKb: 80 },
  { clip: 'vbr.mp3', seconds: 270, coverKb: 120, args: ['-id3v2_version', '3'] },
  { clip: 'vbr.mp3', seconds: 200, coverKb: 300 },
  { clip: 'cd.flac', seconds: 160, coverKb: 150 },
  { clip: 'cd.flac', seconds: 240, coverKb: 500 },
  { clip: 'aac.m4a', seconds: 240, coverKb: 150, args: ['-movflags', '+faststart'] },
  { clip: 'aac.m4a', seconds: 240, coverKb: 250 },
  { clip: 'vorbis.ogg', seconds: 240, coverKb: 100 },
  { clip: 'music.opus', seconds: 240, coverKb: 300 },
];

/** Twelve tagged files of 4 to 40 MB. Each repeats a short encoded clip, which takes little time. */
export async function realSizeSamples(): Promise<{ name: string; bytes: Buffer }[]> {
  const folder = await mkdtemp(join(tmpdir(), 'ledgerline-samples-'));
  try {
    const noise = [
      '-f',
      'lavfi',
      '-i',
      `anoisesrc=d=${CLIP_SECONDS}:a=0.1:seed=1[l];anoisesrc=d=${CLIP_SECONDS}:a=0.02:seed=2[r];[l][r]amerge`,
    ];
    await runFfmpeg([
      ...noise,
      ...Object.entries(ENCODERS).flatMap(([clip, args]) => [...args, join(folder, clip)]),
    ]);
    const samples = [];
    for (const [index, { clip, seconds, coverKb, args = [] }] of MIX.entries()) {
      const title = `Sample ${index + 1}`;
      const name = `${title}${extname(clip)}`;
      const tags = {
        title,
        artist: 'Noise Generator',
        album: 'Real Sizes',
        genre: 'Noise',
        year: 2020,
        trackNumber: index + 1,
      };
      // A copied FLAC stream would keep the clip's length in its header.
      const codec = clip === 'cd.flac' ? ['-compression_level', '0'] : ['-c:a', 'copy'];
      await encodeFrom(
        ['-stream_loop', String(seconds / CLIP_SECONDS - 1), '-i', join(folder, clip)],
        join(folder, name),
        {
          tags,
          cover: coverKb * 1000,
          args: [...codec, ...args],
        },
      );
      samples.push({ name, bytes: await readFile(join(folder, name)) });
    }
    return samples;
  } finally {
    await rm(folder, { recursive: true });
  }
}
