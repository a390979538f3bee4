import { tempFolder } from '@ledgerline/testing';
import { startTestApi } from '../api.fixture';
import { device, devicePlan, deviceSync } from './device-schemas';

test('an admin adds, plans, starts, stops, changes and removes a device', async () => {
  const api = await startTestApi();
  await api.addTrack('one.mp3', { title: 'One' });
  const json = { name: 'Car', path: tempFolder(), pattern: '%tt' };
  expect((await api.call('POST', '/api/devices', { json, as: 'editor' })).status).toBe(403);
  expect((await api.call('POST', '/api/devices', { json: { ...json, path: 'relative' } })).status).toBe(400);
  const added = device.parse(await api.json('POST', '/api/devices', { json }));
  expect(added).toMatchObject({ ...json, connected: true, sync: { state: 'never' } });
  const path = `/api/devices/${added.id}`;

  expect(devicePlan.parse(await api.json('GET', `${path}/plan`))).toMatchObject({
    fits: true,
    steps: [{ path: 'One.mp3' }],
  });
  for (const [action, state] of Object.entries({ sync: 'waiting', defer: 'deferred', cancel: 'cancelled' })) {
    expect(deviceSync.parse(await api.json('POST', `${path}/${action}`)).state).toBe(state);
  }
  expect(await api.json('GET', `${path}/sync`)).toMatchObject({ state: 'cancelled' });
  await api.json('PATCH', path, { json: { auto: true, pattern: null } });
  expect(await api.json('GET', '/api/devices')).toMatchObject({
    items: [{ name: 'Car', auto: true, pattern: null }],
  });
  await api.json('DELETE', path);
  expect((await api.call('GET', path)).status).toBe(404);
  await api.close();
});
