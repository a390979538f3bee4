import { tempFolder } from '@ledgerline/testing';
import { readdirSync, readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { factsOf, fingerprintOf } from '../reading/reading.fixture';
import { writeDemoLibrary } from './demo-library';

const folder = tempFolder();
const paths = () => readdirSync(folder, { recursive: true }).map((path) => join(folder, path));

beforeAll(() => writeDemoLibrary(folder));

it('writes distinct tunes with covers, a compilation and a two-disc album', async () => {
  const files = paths()
    .filter((path) => statSync(path).isFile())
    .map((path) => readFileSync(path));
  const tracks = await Promise.all(files.map((bytes) => factsOf(bytes)));
  expect(new Set(tracks.map(({ tags }) => tags.album)).size).toBe(5);
  expect(tracks.every(({ tags, audio }) => tags.title && tags.durationMs >= 8000 && audio.hasCover)).toBe(
    true,
  );
  expect(new Set(tracks.filter(({ tags }) => tags.compilation).map(({ tags }) => tags.artist)).size).toBe(3);
  expect(tracks.filter(({ tags }) => tags.discNumber === 2).map(({ tags }) => tags.title)).toContain(
    '正弦波',
  );
  expect(new Set(await Promise.all(files.map(fingerprintOf))).size).toBe(files.length);
});

it('changes nothing when run again', async () => {
  const state = () => paths().map((path) => [path, statSync(path).mtimeMs]);
  const before = state();
  await writeDemoLibrary(folder);
  expect(state()).toEqual(before);
});
