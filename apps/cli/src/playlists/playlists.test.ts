import { rm } from 'node:fs/promises';
import { join } from 'node:path';
import { tempFolder, writeAudio } from '@ledgerline/testing';
import { Household } from '../end-to-end/household.fixture';

test('the command rates tracks, and keeps and shares static and smart playlists', async () => {
  const [home, root] = [new Household(), tempFolder()];
  for (const [seed, title] of ['A', 'B', 'C'].entries()) {
    await writeAudio(join(root, `${title}.mp3`), { seed, tags: { title } });
  }
  await home.json('scan', root);
  const [a, b, c] = (await home.json('find', '--sort', 'title')).map((track) => track.id);
  const shown = async (...args) =>
    (await home.json('playlist', 'show', ...args)).map((track) => track.title).join('');

  await Promise.all([
    home.json('playlist', 'create', 'Car', a, b, c),
    home.json('playlist', 'create', 'Best', '--query', 'rating>=4 sort:-rating'),
    home.json('rate', a, '4.5'),
    home.json('rate', c, '5'),
  ]);
  await home.json('playlist', 'add', 'car', '--query', 'rating>=5', '--at', '1');
  await rm(join(root, 'A.mp3'));
  await Promise.all([home.json('playlist', 'move', 'Car', '3', '4'), home.json('scan')]);
  expect(
    await Promise.all([shown('Car'), shown('Car', '--all'), shown('Best'), shown('Best', '--all')]),
  ).toEqual(['CCB', 'CACB', 'C', 'CA']);
  expect(await home.run('playlist', 'show', 'Van')).toMatchObject({
    code: 1,
    stderr: expect.stringContaining('There is no playlist "Van"'),
  });

  const link = await home.json('share', 'playlist', 'car', '--days', '2', '--url', 'https://music.test');
  expect(link).toMatchObject({
    title: 'Car',
    trackCount: 3,
    status: 'active',
    url: `https://music.test${link.path}`,
  });
  expect(Math.round((Date.parse(link.expiresAt) - Date.now()) / 86_400_000)).toBe(2);
  expect((await home.run('share', 'list')).stdout).toContain(link.path);
  await home.json('share', 'revoke', link.id);
  expect(await home.json('share', 'list', '--all')).toEqual([]);
});
