import { writeFile } from 'node:fs/promises';
import { basename, join } from 'node:path';
import { startScannerWorker } from '@ledgerline/scanner-worker';
import { tempFolder, waitFor, writeAudio } from '@ledgerline/testing';
import { problemDetail, startTestApi } from '../api.fixture';

let api;
let scanner;
beforeAll(async () => {
  api = await startTestApi();
  await api.json('PUT', '/api/config/local.watch', { json: { value: 'off' } });
});
afterAll(async () => {
  await scanner?.close();
  await api.close();
});

const add = (address) => api.call('POST', '/api/sources', { json: { address } });

test('a folder is added once, scanned on request, and shows its problem files', async () => {
  const root = tempFolder();
  await writeAudio(join(root, 'good.mp3'), { tags: { title: 'Tide' } });
  await writeFile(join(root, 'bad.mp3'), 'not audio');
  const [first, second] = [await add(root), await add(root)];
  const { notes, ...source } = await first.json();
  expect(source).toEqual({ id: expect.any(String), kind: 'local', name: basename(root) });
  expect(notes).toEqual([]);
  expect([first.status, second.status, await second.json()]).toEqual([201, 200, { ...source, notes }]);

  const { jobId } = await api.json('POST', '/api/scans', { json: { sourceId: source.id } });
  scanner = await startScannerWorker(api.library, api.queue);
  const scan = await waitFor(async () => {
    const current = await api.json('GET', `/api/scans/${jobId}`);
    return current.finishedAt && current;
  }, 'the scan');
  expect(scan).toMatchObject({ state: 'done', counts: { added: 1, failed: 1 } });
  expect((await api.json('GET', '/api/sources')).items).toContainEqual(
    expect.objectContaining({ ...source, state: 'online', tracks: 1, problems: 1 }),
  );
  expect((await api.json('GET', `/api/sources/${source.id}/problems`)).items).toMatchObject([
    { location: join(root, 'bad.mp3') },
  ]);
});

test('a mistyped folder, or a Drive folder without a sign-in, says why', async () => {
  expect(await problemDetail(add(join(api.root, 'typo')), 404)).toMatch(/does not exist/);
  expect(await problemDetail(add('relative/folder'), 400)).toMatch(/absolute/);
  const refused = await add(`drive:${'a'.repeat(33)}`);
  expect(await problemDetail(refused.clone(), 503)).toBe('Ledgerline is not signed in to Google.');
  expect(await refused.json()).toMatchObject({ hint: expect.stringContaining('google login') });
});
