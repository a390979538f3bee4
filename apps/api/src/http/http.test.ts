import { once } from 'node:events';
import { connect } from 'node:net';
import { gzipSync } from 'node:zlib';
import { jest } from '@jest/globals';
import { problemDetail, startTestApi } from '../api.fixture';
import { startApi } from '../start-api';
import { MAX_BODY_BYTES } from './request-checks';

let api;
let track;
beforeAll(async () => {
  api = await startTestApi();
  track = `/api/tracks/${await api.addTrack('a.mp3', { title: 'Tide' })}`;
});
afterAll(() => api.close());

describe('failures are problem documents', () => {
  test.each([
    ['GET', '/api/nothing', 404],
    ['POST', '/nothing', 404],
    ['DELETE', '/api/tracks', 404],
    ['GET', '/api/tracks/%E0%A4%A', 400],
    ['GET', '/api/tracks?q=100%', 400],
    ['GET', '/api/tracks/a%00b/stream', 400],
  ])('%s %s', async (method, path, status) => {
    await problemDetail(api.call(method, path), status);
  });

  test.each([
    ['cut-off JSON', '{"title": "hunter2', 400, /not valid JSON/],
    ['Latin-1', Buffer.from('{"title": "caf\xe9"}', 'latin1'), 400, /not UTF-8/],
    ['deep nesting', `{"title": ${'['.repeat(200_000)}${']'.repeat(200_000)}}`, 400, /title/],
    ['a body past the limit', ' '.repeat(MAX_BODY_BYTES + 1), 413, /1048576 bytes/],
  ])('%s', async (_, body, status, cause) => {
    const detail = await problemDetail(api.call('PATCH', track, { body }), status);
    expect(detail).toMatch(cause);
    expect(detail).not.toContain('hunter2');
  });

  test('a compressed body', async () => {
    const headers = { 'Content-Encoding': 'gzip' };
    await problemDetail(api.call('PATCH', track, { body: gzipSync('{}'), headers }), 415);
  });

  test('headers past the limit', async () => {
    await problemDetail(api.call('GET', `/api/tracks?q=${'a'.repeat(280_000)}`), 431);
  });

  test('a stranger is refused before the body is judged', async () => {
    const response = await api.call('PATCH', track, { as: null, body: '{' });
    expect(response.headers.get('WWW-Authenticate')).toBe('Bearer');
    await problemDetail(response, 401);
  });

  test('an unexpected error goes to the log, and not to the caller', async () => {
    jest.spyOn(api.queue, 'counts').mockRejectedValueOnce(new TypeError('an inner detail'));
    expect(await problemDetail(api.call('GET', '/api/jobs/counts'), 500)).not.toContain('inner');
    expect(api.logs.join('\n')).toContain('an inner detail');
  });
});

test.each([
  ['labelled as a form', Buffer.from('{"title":"Café 1"}'), 'Café 1'],
  ['with a byte-order mark', Buffer.from('\uFEFF{"title":"Café 2"}\r\n'), 'Café 2'],
  ['in UTF-16', Buffer.from('\uFEFF{"title":"Café 3"}', 'utf16le'), 'Café 3'],
])('reads JSON %s', async (_, body, title) => {
  const headers = { 'Content-Type': 'application/x-www-form-urlencoded' };
  expect(await api.json('PATCH', track, { body, headers })).toMatchObject({ title });
});

test('a taken port is one line that says what to do', async () => {
  const port = Number(new URL(api.url).port);
  await expect(startApi(api.library, api.queue, { host: '127.0.0.1', port })).rejects.toThrow(
    /^Cannot listen on 127\.0\.0\.1:\d+: the port is in use.*--port\.$/,
  );
});

test('closing ends event streams, and connections that never finish their request', async () => {
  const other = await startApi(api.library, api.queue, { host: '127.0.0.1', port: 0 });
  const stalled = connect(Number(new URL(other.url).port), '127.0.0.1').on('error', () => undefined);
  const cut = once(stalled.resume(), 'close');
  stalled.write('GET /healthz HTTP/1.1\r\n');
  const events = await fetch(`${other.url}/api/events`, {
    headers: { Authorization: `Bearer ${api.tokens.listener}` },
  });
  await other.close();
  await cut;
  expect(await events.text()).toContain(': connected');
  await expect(fetch(`${other.url}/healthz`)).rejects.toThrow();
});
