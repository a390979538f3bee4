import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { mkdtemp, rename, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { writeAudio } from '@ledgerline/testing';

const GENRES = ['Rock', 'Jazz', 'Folk', 'Électronique', 'Classical'];

/** Raise it when the files change, so that no run finds the old ones. */
const EDITION = 1;

/** A folder of that many tracks, which is kept for other benchmarks and later runs. Nothing may change it. */
export async function generatedFolder(tracks: number): Promise<string> {
  const folder = join(tmpdir(), `ledgerline-bench-${EDITION}-${tracks}`);
  if (existsSync(folder)) return folder;
  const unfinished = await mkdtemp(`${folder}-`);
  try {
    await generateFiles(unfinished, tracks);
    await rename(unfinished, folder);
  } catch (error) {
    await rm(unfinished, { recursive: true, force: true });
    // Another run may have finished first.
    if (!existsSync(folder)) throw error;
  }
  return folder;
}

/** Reads every file and gives the seconds taken, so that no program pays for filling the system's cache. */
export function readEveryFile(folder: string): number {
  const started = performance.now();
  for (const entry of readdirSync(folder, { recursive: true, withFileTypes: true }))
    if (entry.isFile()) readFileSync(join(entry.parentPath, entry.name));
  return (performance.now() - started) / 1000;
}

/** Ten tracks an album and five albums an artist; one album in four is FLAC, and the rest MP3. */
async function generateFiles(folder: string, tracks: number): Promise<void> {
  for (let index = 0; index < tracks; index++) {
    const [trackNumber, albumIndex] = [(index % 10) + 1, Math.floor(index / 10)];
    const [artist, album, title] = [
      `Artist ${Math.floor(albumIndex / 5)}`,
      `Album ${albumIndex}`,
      `Song ${index}`,
    ];
    const tags = {
      title,
      artist,
      album,
      albumArtist: artist,
      trackNumber,
      year: 1960 + (albumIndex % 60),
      genre: GENRES[albumIndex % GENRES.length],
    };
    const name = `${String(trackNumber).padStart(2, '0')} ${title}.${albumIndex % 4 === 0 ? 'flac' : 'mp3'}`;
    await writeAudio(join(folder, artist, album, name), { tags, seed: index });
  }
}
