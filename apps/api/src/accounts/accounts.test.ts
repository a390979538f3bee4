import { mkdirSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describeOnBothDatabases, tempFolder } from '@ledgerline/testing';
import { listConcerns } from '@ledgerline/upkeep';
import { OWNER } from '../../../../libs/library/src/library.fixture';
import { problemDetail, startTestApi } from '../api.fixture';

describeOnBothDatabases('administration over HTTP', (database) => {
  let api;
  beforeAll(async () => {
    api = await startTestApi({ DATABASE_URL: await database.newUrl() });
  });
  afterAll(() => api.close());

  test("a new user's token works until it is revoked, and is never listed", async () => {
    const user = await api.json('POST', '/api/users', { json: { name: ' Zoë ', password: 'pw' } });
    expect(user).toEqual({ id: expect.any(String), name: 'Zoë', role: 'listener' });
    expect((await api.json('GET', '/api/users')).items).toContainEqual(
      expect.objectContaining({ ...user, sourceIds: null }),
    );

    const { token, ...record } = await api.json('POST', '/api/tokens', {
      json: { user: 'ZOE', label: 'phone' },
    });
    expect(record).toMatchObject({ userId: user.id, user: 'Zoë', label: 'phone' });
    expect((await api.json('GET', '/api/tokens')).items).toContainEqual(record);
    const headers = { Authorization: `bearer ${token}` };
    expect(await api.json('GET', '/api/me', { as: null, headers })).toEqual({ ...user, sourceIds: null });

    expect((await api.call('DELETE', `/api/tokens/${record.id}`)).status).toBe(204);
    await problemDetail(api.call('GET', '/api/me', { as: null, headers }), 401);
    await problemDetail(api.call('DELETE', `/api/tokens/${record.id}`), 404);
  });

  test.each([
    [{ name: 'ÁDMIN', password: 'pw' }, 409],
    [{ name: 'Scanner', password: 'pw' }, 400],
    [{ name: 'sheet', password: 'pw' }, 400],
    [{ name: ' ', password: 'pw' }, 400],
    [{ name: 'two\nlines', password: 'pw' }, 400],
    [{ name: 'new', password: '' }, 400],
    [{ name: 'new', password: 'pw', role: 'root' }, 400],
  ])('refuses the user %j', async (json, status) => {
    await problemDetail(api.call('POST', '/api/users', { json }), status);
  });

  test('changes a setting, and refuses a bad one', async () => {
    const changed = { key: 'sheet.includeLocal', value: true };
    expect(await api.json('PUT', '/api/config/sheet.includeLocal', { json: { value: true } })).toEqual(
      changed,
    );
    expect(await api.json('GET', '/api/config/sheet.includeLocal')).toEqual(changed);
    await problemDetail(api.call('PUT', '/api/config/sheet.policy', { json: { value: 'coin' } }), 400);
    await problemDetail(api.call('GET', '/api/config/nothing'), 404);
    expect(await api.json('GET', '/api/config')).toMatchObject({
      'sheet.includeLocal': true,
      'sheet.policy': 'merge',
    });
    expect(await api.json('DELETE', '/api/config/sheet.includeLocal')).toEqual({ ...changed, value: false });
  });

  test('an unusable backup folder is refused, and a backup that fails is a concern until one succeeds', async () => {
    const disk = tempFolder();
    const choose = (value) => api.call('PUT', '/api/config/backup.folder', { json: { value } });
    const concerns = async () =>
      (await listConcerns(api.library, OWNER, api.queue)).filter(({ kind }) => kind === 'backup-failed');
    writeFileSync(join(disk, 'file'), '');
    for (const folder of ['file', 'absent/backups']) await problemDetail(choose(join(disk, folder)), 400);
    expect((await choose(join(disk, 'backups'))).status).toBe(200);

    rmSync(disk, { recursive: true });
    await problemDetail(api.call('POST', '/api/backups'), 503);
    expect(await concerns()).toMatchObject([{ detail: expect.stringContaining(disk) }]);
    mkdirSync(disk);
    await api.json('POST', '/api/backups');
    expect(await concerns()).toEqual([]);
  });

  test('lists, counts and cancels jobs', async () => {
    const id = await api.queue.enqueue({ name: 'sheet.sync', data: {} });
    expect((await api.json('GET', '/api/jobs?queue=sheet-sync')).items).toMatchObject([
      { id, state: 'waiting' },
    ]);
    expect((await api.json('GET', '/api/jobs/counts'))['sheet-sync']).toEqual({
      waiting: 1,
      running: 0,
      failed: 0,
    });
    expect((await api.call('POST', `/api/jobs/${id}/cancel`)).status).toBe(204);
    expect((await api.json('GET', '/api/jobs?state=waiting')).items).toEqual([]);
    await problemDetail(api.call('POST', `/api/jobs/${id}/cancel`), 404);
  });
});
