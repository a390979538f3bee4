import { join } from 'node:path';
import { writeAudio } from '@ledgerline/testing';

const GENRES = ['Rock', 'Jazz', 'Folk', 'Électronique', 'Classical'];

/** Ten tracks an album and five albums an artist; one album in four is FLAC, and the rest MP3. */
export async function generateFiles(folder: string, tracks: number): Promise<void> {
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
