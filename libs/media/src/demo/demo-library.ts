import { existsSync } from 'node:fs';
import { mkdir, rename, writeFile } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import { crc32, deflateSync } from 'node:zlib';
import { writeFlac } from './flac-writer';

interface DemoAlbum {
  title: string;
  artist: string;
  genre: string;
  year: number;
  colour: Colour;
  discs: string[][];
  /** One for each track of a compilation. */
  trackArtists?: string[];
}

const ALBUMS: DemoAlbum[] = [
  {
    title: 'Test Signals',
    artist: 'The Sine Waves',
    genre: 'Electronic',
    year: 2019,
    colour: [40, 130, 220],
    discs: [['Calibration', 'Zero Crossing', 'In Phase', 'Fade Out']],
  },
  {
    title: 'Second Harmonic',
    artist: 'The Sine Waves',
    genre: 'Electronic',
    year: 2022,
    colour: [150, 90, 220],
    discs: [['Overtone', 'Octave Up', 'Standing Wave']],
  },
  {
    title: 'Études synthétiques',
    artist: 'Générateur de Démo',
    genre: 'Classical',
    year: 2015,
    colour: [220, 160, 50],
    discs: [
      ['Prélude en 440 Hz', 'Größere Amplitude'],
      ['Синусоида', '正弦波'],
    ],
  },
  {
    title: 'Placeholder Blues',
    artist: 'Sample/Hold',
    genre: 'Blues',
    year: 2008,
    colour: [50, 170, 130],
    discs: [['Lorem Ipsum Shuffle', 'Twelve Bars, No Band', 'Is This Thing On?']],
  },
  {
    title: 'Demo Sampler',
    artist: 'Various Artists',
    genre: 'Pop',
    year: 2024,
    colour: [225, 80, 90],
    discs: [['Beep', 'Boop', 'Bleep']],
    trackArtists: ['The Sine Waves', 'Attack, Decay & Release', 'Oscillator No. 3'],
  },
];

const SAMPLE_RATE = 16_000;
const NOTE_SAMPLES = SAMPLE_RATE / 4;
const PENTATONIC_SEMITONES = [0, 2, 4, 7, 9, 12, 14, 16];
const COVER_SIDE = 300;

/** Plucked notes that wander over a scale; each number gives another tune, of 8 to 12 seconds. */
function composeTune(tune: number): Int16Array {
  const samples = new Int16Array((32 + (tune % 5) * 4) * NOTE_SAMPLES);
  let random = tune * 7919 + 1;
  for (let start = 0; start < samples.length; start += NOTE_SAMPLES) {
    random = (random * 48_271) % 2_147_483_647;
    const semitones = (tune % 7) + (PENTATONIC_SEMITONES[random % PENTATONIC_SEMITONES.length] ?? 0);
    const step = (2 * Math.PI * 220 * 2 ** (semitones / 12)) / SAMPLE_RATE;
    for (let at = 0; at < NOTE_SAMPLES; at++) {
      const loudness = Math.min(1, at / 80) * (1 - at / NOTE_SAMPLES) ** 2;
      samples[start + at] = 9000 * loudness * Math.sin(step * at);
    }
  }
  return samples;
}

function demoTracks(album: DemoAlbum): { path: string; comments: [string, string][] }[] {
  return album.discs.flatMap((titles, disc) =>
    titles.map((title, track) => {
      const prefix = `${album.discs.length > 1 ? `${disc + 1}-` : ''}0${track + 1}`;
      const names = [album.artist, album.title, `${prefix} ${title}.flac`];
      return {
        path: join(...names.map((name) => name.replace('/', '-').replace('?', ''))),
        comments: Object.entries({
          TITLE: title,
          ARTIST: album.trackArtists?.[track] ?? album.artist,
          ALBUM: album.title,
          ALBUMARTIST: album.artist,
          GENRE: album.genre,
          DATE: String(album.year),
          TRACKNUMBER: String(track + 1),
          DISCNUMBER: String(disc + 1),
          ...(album.trackArtists && { COMPILATION: '1' }),
        }),
      };
    }),
  );
}

/** Writes a small library of generated tunes. Files that are already there are left as they are. */
export async function writeDemoLibrary(folder: string): Promise<void> {
  let tune = 0;
  for (const album of ALBUMS) {
    let pngCover: Buffer | undefined;
    for (const { path, comments } of demoTracks(album)) {
      tune += 1;
      const target = join(folder, path);
      if (existsSync(target)) continue;
      pngCover ??= drawCover(album.colour, COVER_SIDE);
      // Written under a hidden name first, so that an interrupted run leaves no half track to be kept.
      const partial = join(dirname(target), `.${process.pid}.part`);
      await mkdir(dirname(target), { recursive: true });
      await writeFile(
        partial,
        writeFlac({ samples: composeTune(tune), sampleRate: SAMPLE_RATE, comments, pngCover }),
      );
      await rename(partial, target);
    }
  }
}

export type Colour = readonly [red: number, green: number, blue: number];

function chunk(type: string, data: Buffer): Buffer {
  const bytes = Buffer.alloc(data.length + 12);
  bytes.writeUInt32BE(data.length);
  bytes.write(type, 4, 'latin1');
  data.copy(bytes, 8);
  bytes.writeUInt32BE(crc32(bytes.subarray(4, -4)), bytes.length - 4);
  return bytes;
}

/** A square PNG of rings in one colour. `padding` adds that many unused bytes. */
export function drawCover(colour: Colour, side: number, padding = 0): Buffer {
  const rowLength = 1 + side * 3;
  const rows = Buffer.alloc(rowLength * side);
  for (let y = 0; y < side; y++) {
    for (let x = 0; x < side; x++) {
      const ring = Math.floor((Math.hypot(x - side / 2, y - side / 2) / side) * 12);
      const shade = ring % 2 === 0 ? 1 : 0.7;
      rows.set(
        colour.map((part) => part * shade),
        y * rowLength + 1 + x * 3,
      );
    }
  }
  const header = Buffer.from([0, 0, 0, 0, 0, 0, 0, 0, 8, 2, 0, 0, 0]);
  header.writeUInt32BE(side, 0);
  header.writeUInt32BE(side, 4);
  return Buffer.concat([
    Buffer.from('\x89PNG\r\n\x1a\n', 'latin1'),
    chunk('IHDR', header),
    chunk('IDAT', deflateSync(rows)),
    ...(padding > 0 ? [chunk('paDd', Buffer.alloc(padding))] : []),
    chunk('IEND', Buffer.alloc(0)),
  ]);
}
