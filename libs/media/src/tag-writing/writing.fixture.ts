import { readFileSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import type { FileTags, Metadata } from '@ledgerline/domain';
import { tempFolder } from '@ledgerline/testing';
import { stampOf } from '../files/disk-file';
import { factsOf } from '../reading/reading.fixture';
import { writeFileTags } from './write-file-tags';

export const EVERY_FIELD = {
  title: 'Né à 東京 🎵',
  artist: 'AC/DC',
  album: 'A=B; "C"',
  albumArtist: 'Earth, Wind & Fire',
  genre: 'Rock (Live)',
  composer: 'Dvořák',
  comment: 'One line\nand another',
  year: 1984,
  trackNumber: 7,
  discNumber: 2,
  compilation: true,
  albumVersion: 'Deluxe',
  musicBrainzTrackId: '11111111-08a5-4452-a7a7-cbb8a1531f9e',
  musicBrainzAlbumId: '22222222-08a5-4452-a7a7-cbb8a1531f9e',
  musicBrainzArtistId: '33333333-08a5-4452-a7a7-cbb8a1531f9e',
  musicBrainzAlbumArtistId: '44444444-08a5-4452-a7a7-cbb8a1531f9e',
  originalYear: 1970,
  releaseType: 'album; live',
  label: 'Tern; Skua',
  catalogNumber: 'TRN 12',
  discSubtitle: 'Night',
  position: 'B2',
  trackTotal: 12,
  discTotal: 3,
  work: 'Suite no. 1',
  movement: 'Allegro',
  movementNumber: 2,
  movementTotal: 4,
  conductor: 'Ada Lind',
  grouping: 'Suites',
  mood: 'calm; dark',
  explicit: false,
  titleSort: 'Ne',
  artistSort: 'ACDC',
  albumSort: 'A',
  albumArtistSort: 'Earth',
  composerSort: 'Dvorak, A.',
  musicBrainzReleaseGroupId: '55555555-08a5-4452-a7a7-cbb8a1531f9e',
  musicBrainzReleaseTrackId: '66666666-08a5-4452-a7a7-cbb8a1531f9e',
  musicBrainzWorkId: '77777777-08a5-4452-a7a7-cbb8a1531f9e',
  isrc: 'XXA008400001',
};

export const NO_FIELD: Partial<Metadata> = Object.fromEntries(
  Object.keys(EVERY_FIELD).map((field) => [field, null]),
);

export function fileWith(bytes: Uint8Array, name = 'song'): string {
  const path = join(tempFolder(), name);
  writeFileSync(path, bytes);
  return path;
}

/** Writes to a file that has not changed since it was last seen, and gives its new bytes. */
export async function write(path: string, changes: Partial<Metadata>): Promise<Buffer> {
  await writeFileTags(path, changes, { stamp: stampOf(statSync(path)) });
  return readFileSync(path);
}

/** Without the tags that no edit concerns. */
export async function tagsOf(bytes: Uint8Array): Promise<FileTags> {
  return { ...(await factsOf(bytes)).tags, durationMs: undefined, bpm: undefined, date: undefined };
}
