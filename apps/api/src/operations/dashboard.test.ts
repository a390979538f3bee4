import { once } from 'node:events';
import { mkdirSync, renameSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { dailyCounts, LedgerlineError, runningTotals, withoutRepeats } from '@ledgerline/domain';
import { syncSheetInBackground } from '@ledgerline/sheet';
import { pollSources, runScan, runWaitingScans, scanEverything, scanNow } from '@ledgerline/sources';
import { startNextScan } from '@ledgerline/store';
import {
  describeOnBothDatabases,
  startGoogleStandIn,
  tempFolder,
  waitFor,
  writeAudio,
} from '@ledgerline/testing';
import { OWNER } from '../../../../libs/library/src/library.fixture';
import { problemDetail, startTestApi } from '../api.fixture';

let api;
const get = (path, as = 'admin') => api.json('GET', `/api/${path}`, { as });
const send = (method, path, json = {}, as = 'admin') => api.json(method, `/api/${path}`, { json, as });
const summaries = async (as) => (await get('activity', as)).items.map((item) => item.summary);

describeOnBothDatabases('activity and figures', (database) => {
  let tide, reef;
  beforeAll(async () => {
    api = await startTestApi({ DATABASE_URL: await database.newUrl() });
    await writeAudio(join(api.root, 'a.mp3'), { seed: 1, tags: { title: 'Tide', genre: 'Pop' } });
    await writeAudio(join(api.root, 'b.mp3'), { seed: 2, tags: { title: 'Reef' } });
    writeFileSync(join(api.root, 'Sea.m3u'), 'a.mp3\n');
    const targets = [{ sourceId: api.sourceId, paths: [''] }];
    await runScan(api.library, { actor: 'scanner', targets }, {}, new AbortController().signal);
    [reef, tide] = (await get('tracks?sort=title')).items.map((track) => track.id);
  });
  afterAll(() => api.close());

  test('tells each batch in a sentence, and knows what is undone', async () => {
    await send('PATCH', `tracks/${tide}`, { genre: 'Folk' }, 'editor');
    const { batch } = await send('POST', 'bulk-edit', { everything: true, fields: { year: 1999 } });
    const undo = await send('POST', `batches/${batch}/undo`);
    expect((await get('activity?limit=4')).items).toMatchObject([
      { summary: 'admin undid changes to 2 tracks.', undone: false },
      { summary: 'admin edited 2 tracks.', events: 2, undoable: true, undone: true },
      { summary: 'editor changed the genre of “Tide” from “Pop” to “Folk”.' },
      { summary: 'A scan added 2 tracks and created the playlist “Sea”.', undoable: false },
    ]);
    await send('POST', `batches/${undo.batch}/undo`);
    expect((await get('activity?limit=3')).items.map((item) => item.undone)).toEqual([false, true, false]);
    expect((await get(`activity/${batch}`)).items.map((item) => item.text).sort()).toEqual([
      'set the year of “Reef” to 1999',
      'set the year of “Tide” to 1999',
    ]);
  });

  test('keeps ratings and private playlists to their owner', async () => {
    await send('PUT', `tracks/${reef}/rating`, { rating: 4 }, 'editor');
    await send('POST', 'playlists', { name: 'Secret' }, 'editor');
    expect((await summaries('editor')).slice(0, 2)).toEqual([
      'editor created the playlist “Secret”.',
      'editor gave “Reef” 4 stars.',
    ]);
    expect((await summaries('admin')).join()).not.toMatch(/Secret|stars/);
    const [{ batch }] = (await get('activity', 'editor')).items;
    await problemDetail(api.call('GET', `/api/activity/${batch}`), 404);
  });

  test('gives every batch once across pages, and the same after a rebuild', async () => {
    const paged = [];
    for (let cursor = '999999'; cursor !== null;) {
      const page = await get(`activity?limit=2&cursor=${cursor}`, 'editor');
      paged.push(...page.items.map((item) => item.summary));
      cursor = page.nextCursor;
    }
    expect(await send('POST', 'verify')).toMatchObject({ ok: true });
    await send('POST', 'rebuild');
    expect(paged.length).toBeGreaterThan(4);
    expect(await summaries('editor')).toEqual(paged);
  });

  test('counts songs, formats and the plays of the whole household', async () => {
    for (const as of ['admin', 'listener']) await send('POST', 'plays', { plays: [{ trackId: tide }] }, as);
    const { totals, growth, formats, plays } = await get('figures?offsetMinutes=-300');
    expect(formats).toEqual([{ codec: 'mp3', tracks: 2, size: totals.size }]);
    expect([growth[0].value, growth.at(-1).value]).toEqual([0, 2]);
    expect(plays.reduce((sum, day) => sum + day.value, 0)).toBe(2);
  });

  test('tells an editor nothing of a source that they lack, not even a count', async () => {
    const hidden = await send('POST', 'sources', { address: tempFolder() });
    const other = await api.recordTrack({ sourceId: hidden.id, path: 'c.mp3' }, { title: 'Unseen' });
    const { batch } = await send('POST', 'bulk-edit', { ids: [other, tide], fields: { album: 'Sea' } });
    const { id } = await get('me', 'editor');
    await send('PATCH', `users/${id}`, { sourceIds: [api.sourceId] });
    expect((await summaries('admin'))[0]).toBe('admin edited 2 tracks.');
    expect((await summaries('editor')).slice(0, 2)).toEqual([
      'admin set the album of “Tide” to “Sea”.',
      'editor created the playlist “Secret”.',
    ]);
    expect(await get(`activity/${batch}`, 'editor')).toMatchObject({ total: 1, items: [expect.anything()] });
  });
});

describe('what needs a person', () => {
  let google, scanJob;
  const concerns = async (as) => (await get('attention', as)).items;
  const concern = async (kind, as) => (await concerns(as)).find((one) => one.kind === kind);
  const mend = ({ post, body }) => api.json('POST', post, { json: body });
  beforeAll(async () => {
    google = await startGoogleStandIn();
    api = await startTestApi(google.env);
  });
  afterAll(() => api.close().then(() => google.close()));

  test('a queue without a worker, and a failed job until it is tried again', async () => {
    expect(await concerns()).toMatchObject([{ kind: 'no-worker', title: expect.stringContaining('scans') }]);
    let failure = new LedgerlineError('invalid', 'The feed is no feed.');
    const handlers = {
      'podcasts.refresh': async () => failure && Promise.reject(failure),
      'sheet.sync': (_, { signal }) => syncSheetInBackground(api.library, signal),
      'scan.run': (_, context) => scanJob(context),
    };
    for (const name of ['scan', 'sheet-sync', 'transcode']) api.queue.work(name, handlers, 1);
    for (const failed of [1, 2]) {
      await api.queue.enqueue({ name: 'podcasts.refresh', data: {} });
      await waitFor(async () => (await get('jobs/counts')).scan.failed === failed, 'the job to fail');
    }
    expect((await get('jobs/workers')).items).toHaveLength(3);
    const [job, ...others] = await concerns();
    expect([job.detail, others]).toEqual(['The feed is no feed.', []]);

    failure = null;
    const { jobId } = await mend(job.remedies[0]);
    await waitFor(async () => (await api.queue.get(jobId)).state === 'done', 'the job to be done');
    expect([await concerns(), (await get('jobs/counts')).scan.failed]).toEqual([[], 0]);
    await problemDetail(api.call('POST', job.remedies[0].post), 404);
  });

  test('an offline source, and deletions that are held', async () => {
    await writeAudio(join(api.root, 'one.mp3'), { tags: { title: 'One' } });
    await scanNow(api.library, OWNER);
    renameSync(api.root, `${api.root}-away`);
    await scanNow(api.library, OWNER);
    expect(await concerns()).toMatchObject([
      { kind: 'source-offline', remedies: [{ post: '/api/scans' }, { label: 'It has moved' }] },
    ]);
    expect(await concerns('editor')).toEqual([]);

    renameSync(`${api.root}-away`, api.root);
    rmSync(join(api.root, 'one.mp3'));
    await scanNow(api.library, OWNER);
    const held = await concern('deletions-held');
    expect(held.detail).toMatch(
      /suddenly empty.*reach\. If the files are really gone, an admin can confirm it\.$/,
    );
    expect(held.remedies[1]).toMatchObject({ body: { allowEmpty: true }, warning: expect.any(String) });
    await scanNow(api.library, OWNER, [], { allowEmpty: true });
    expect(await concerns()).toEqual([]);
  });

  test('a scan that is stopped stays stopped, until a person scans again', async () => {
    const run = (context) => runWaitingScans(api.library, context);
    await writeAudio(join(api.root, 'two.mp3'), { seed: 2, tags: { title: 'Two' } });
    scanJob = async ({ signal }) => {
      await api.library.store.write(startNextScan);
      await once(signal, 'abort');
    };
    const { jobId } = await send('POST', 'scans');
    await waitFor(async () => (await get(`scans/${jobId}`)).state === 'running', 'the scan to start');
    const [job] = (await get('jobs?queue=scan&state=running')).items;
    await api.call('POST', `/api/jobs/${job.id}/cancel`);
    await waitFor(async () => (await api.queue.get(job.id)).state === 'cancelled', 'the job to end');

    scanJob = run;
    const { signal } = new AbortController();
    await pollSources(api.library, api.queue, signal);
    await scanEverything(api.library, api.queue);
    await run({ signal, progress: () => undefined });
    const [stopped] = await concerns();
    expect([stopped.title, (await get('tracks')).items]).toEqual([expect.stringMatching(/was stopped/), []]);
    await mend(stopped.remedies[0]);
    await waitFor(async () => (await concerns()).length === 0, 'the next scan');
    expect((await get('tracks')).items).toHaveLength(1);
  });

  describe('of the Sheet', () => {
    let sheet, tab, track;
    const sync = () => api.call('POST', '/api/sheet/sync');
    const kinds = async (as) => (await concerns(as)).map(({ kind }) => kind);
    beforeAll(async () => {
      await send('PUT', 'config/sheet.includeLocal', { value: true });
      sheet = google.sheets.get((await send('POST', 'sheet')).spreadsheetId);
      await sync();
      [tab, [track]] = [sheet.tabs()[1], (await get('tracks')).items];
    });
    afterAll(() => api.call('DELETE', '/api/sheet/link'));

    test('a tab or a column that has stopped syncing', async () => {
      tab.type('A1', 'oops');
      await sync();
      expect(await kinds('editor')).toEqual(['sheet-tab']);
      tab.set('A1', [['drive_id', 'Song']]);
      await sync();
      const [column, ...others] = await concerns('editor');
      expect([column.detail, others]).toEqual([expect.stringContaining('no column is headed title'), []]);

      await mend(column.remedies[1]);
      expect(await kinds()).toEqual([]);
      for (const [header, expected] of [
        ['Song', []],
        ['title', []],
        ['Song', ['sheet-columns']],
        ['title', []],
      ]) {
        tab.type('B1', header);
        await sync();
        expect([header, await kinds()]).toEqual([header, expected]);
      }
    });

    test('a cell that is not synced, until it is corrected', async () => {
      for (const [year, expected] of [
        ['soon', ['sheet-cells']],
        ['1999', []],
      ]) {
        tab.type('F2', year);
        await sync();
        expect(await kinds('editor')).toEqual(expected);
      }
    });

    test('a row that is there twice, until one is deleted', async () => {
      tab.insertRows(2, [tab.rows()[1]]);
      await sync();
      expect(await kinds('editor')).toEqual(['sheet-duplicates']);
      tab.deleteRows(2);
      await sync();
      expect(await kinds('editor')).toEqual([]);
    });

    test.each([
      ['trashed', (isSo) => (isSo ? google.drive.trash(sheet.id) : google.drive.restore(sheet.id))],
      ['view-only', (isSo) => (sheet.isReadOnly = isSo)],
    ])('no failure outlasts its cause: %s', async (comment, make) => {
      make(true);
      await send('PATCH', `tracks/${track.id}`, { comment });
      const id = await api.queue.enqueue({ name: 'sheet.sync', data: {} });
      await waitFor(async () => (await api.queue.get(id)).state === 'failed', 'the job to fail');
      expect(await concerns()).toHaveLength(1);
      make(false);
      await sync();
      expect(await concerns()).toEqual([]);
    });

    test('a new Sheet is offered with what it would drop', async () => {
      tab.type([1, tab.rows()[0].length + 1], 'Bought at');
      await sync();
      google.drive.trash(sheet.id);
      await sync();
      expect((await concern('sheet-lost')).remedies[1].warning).toContain('“Bought at”');
      google.drive.restore(sheet.id);
    });

    test('a conflict names its album, and goes with its source', async () => {
      tab.type('B2', 'Due');
      await send('PATCH', `tracks/${track.id}`, { title: 'Zwei', artist: 'Shore', album: 'Sea' });
      await sync();
      const [conflict] = (await get('sheet/conflicts')).items;
      expect([conflict, await kinds()]).toMatchObject([
        { artist: 'Shore', album: 'Sea' },
        ['sheet-conflicts'],
      ]);
      await send('POST', `sources/${api.sourceId}/remove`, { confirm: true });
      expect([await kinds(), (await get('sheet/conflicts')).items]).toEqual([[], []]);
      const json = { ids: [conflict.id], keep: 'sheet' };
      await problemDetail(api.call('POST', '/api/sheet/conflicts/resolve', { json }), 404);
    });
  });

  test('a lost Sheet, and an expired sign-in in place of all that it stops', async () => {
    google.drive.trash((await send('POST', 'sheet')).spreadsheetId);
    await api.call('POST', '/api/sheet/sync');
    expect((await concern('sheet-lost', 'editor')).remedies).toHaveLength(1);
    const lost = await concern('sheet-lost');
    await mend(lost.remedies[1]);
    expect(await concerns()).toEqual([]);

    google.oauth.revokeGrants();
    await api.call('POST', '/api/sheet/sync');
    expect(await concerns()).toMatchObject([{ kind: 'google-sign-in', remedies: [{ page: 'google' }] }]);
  });

  test('the folder chooser lists only folders, in order, and only for an admin', async () => {
    const path = tempFolder();
    for (const name of ['Disc 10', 'Disc 2', '.hidden']) mkdirSync(join(path, name));
    writeFileSync(join(path, 'notes.txt'), '');
    symlinkSync(join(path, 'Disc 2'), join(path, 'a link'));
    symlinkSync(join(path, 'nowhere'), join(path, 'broken'));
    const route = (folder) => `server-folders?${new URLSearchParams({ path: folder })}`;
    expect((await get(route(path))).folders.map(({ name }) => name)).toEqual(['a link', 'Disc 2', 'Disc 10']);
    await problemDetail(api.call('GET', `/api/${route(join(path, 'notes.txt'))}`), 400);
    await problemDetail(api.call('GET', `/api/${route(join(path, 'gone'))}`), 404);
    await problemDetail(api.call('GET', `/api/${route(path)}`, { as: 'editor' }), 403);
  });
});

test('charts follow the reader’s days, and an old library grows by the month', () => {
  const calendar = { now: Date.parse('2024-03-31T12:00Z'), offsetMinutes: 120 };
  const late = { hour: '2024-03-30T23', count: 3 };
  expect(dailyCounts([late], calendar).at(-1)).toEqual({ period: '2024-03-31', value: 3 });
  const others = [
    { hour: '2023-12-15T10', count: 5 },
    { hour: '2031-01-01T00', count: 1 },
  ];
  expect(runningTotals([late, ...others], calendar)).toEqual([
    { period: '2023-12', value: 5 },
    { period: '2024-01', value: 5 },
    { period: '2024-02', value: 5 },
    { period: '2024-03', value: 9 },
  ]);
});

test('the list of jobs keeps every failure, and only the latest success of the same work', () => {
  const jobs = ['done', 'failed', 'done', 'failed'].map((state, id) => ({
    id,
    name: 'one',
    data: {},
    state,
  }));
  const other = { id: 4, name: 'other', data: {}, state: 'done' };
  expect(withoutRepeats([...jobs, other]).map(({ id }) => id)).toEqual([0, 1, 3, 4]);
});
