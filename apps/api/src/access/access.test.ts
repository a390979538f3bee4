import { createHmac } from 'node:crypto';
import { Reflector } from '@nestjs/core';
import { problemDetail, startTestApi } from '../api.fixture';
import { AccessGuard } from './access.guard';

/** Who may call each route. It is written out, so that a new route cannot pass without a decision here. */
const LOWEST_ROLE = {
  'GET /': 'public',
  'GET /healthz': 'public',
  'GET /api/openapi.json': 'public',
  'POST /api/webhooks/drive': 'channel',
  'GET /api/me': 'listener',
  'GET /api/tracks': 'listener',
  'POST /api/tracks/search': 'listener',
  'GET /api/tracks/{id}': 'listener',
  'GET /api/tracks/{id}/stream': 'listener',
  'GET /api/tracks/{id}/history': 'listener',
  'GET /api/albums': 'listener',
  'GET /api/tracks/{id}/cover': 'listener',
  'GET /api/albums/{id}/cover': 'listener',
  'GET /api/tracks/{id}/extras': 'listener',
  'GET /api/tracks/{id}/lyrics': 'listener',
  'POST /api/tags/write': 'admin',
  'GET /api/artists': 'listener',
  'GET /api/facets/{field}': 'listener',
  'GET /api/totals': 'listener',
  'GET /api/folders': 'listener',
  'GET /api/selection': 'listener',
  'GET /api/sources': 'listener',
  'GET /api/events': 'listener',
  'POST /api/imports': 'listener',
  'GET /api/playlists/{id}/export': 'listener',
  'GET /api/rhythmbox/playlists.xml': 'listener',
  'GET /api/tracks/{id}/listening': 'listener',
  'PUT /api/tracks/{id}/rating': 'listener',
  'PUT /api/tracks/{id}/star': 'listener',
  'DELETE /api/tracks/{id}/star': 'listener',
  'PUT /api/tracks/{id}/position': 'listener',
  'GET /api/plays': 'listener',
  'POST /api/plays': 'listener',
  'GET /api/playlists': 'listener',
  'POST /api/playlists': 'listener',
  'GET /api/playlists/{id}': 'listener',
  'PATCH /api/playlists/{id}': 'listener',
  'DELETE /api/playlists/{id}': 'listener',
  'GET /api/playlists/{id}/entries': 'listener',
  'POST /api/playlists/{id}/entries': 'listener',
  'POST /api/playlists/{id}/entries/move': 'listener',
  'POST /api/playlists/{id}/entries/remove': 'listener',
  'GET /api/keywords': 'listener',
  'POST /api/keywords': 'editor',
  'PATCH /api/tracks/{id}': 'editor',
  'POST /api/batches/{batch}/undo': 'listener',
  'POST /api/webhooks/rescan': 'editor',
  'GET /api/scans/{id}': 'editor',
  'POST /api/scans': 'admin',
  'POST /api/sources': 'admin',
  'GET /api/sources/{id}/problems': 'admin',
  'PATCH /api/sources/{id}': 'admin',
  'POST /api/sources/{id}/remove': 'admin',
  'POST /api/bulk-edit': 'editor',
  'POST /api/tracks/{id}/trash': 'admin',
  'POST /api/tracks/{id}/restore': 'admin',
  'GET /api/trash': 'admin',
  'POST /api/prune': 'admin',
  'GET /api/duplicates': 'listener',
  'GET /api/export': 'listener',
  'POST /api/rebuild': 'admin',
  'POST /api/verify': 'admin',
  'GET /api/config': 'admin',
  'GET /api/config/{key}': 'admin',
  'PUT /api/config/{key}': 'admin',
  'GET /api/users': 'admin',
  'POST /api/users': 'admin',
  'GET /api/tokens': 'admin',
  'POST /api/tokens': 'admin',
  'DELETE /api/tokens/{id}': 'admin',
  'GET /api/webhooks/secrets': 'admin',
  'POST /api/webhooks/secrets': 'admin',
  'DELETE /api/webhooks/secrets/{id}': 'admin',
  'GET /api/jobs': 'admin',
  'GET /api/jobs/counts': 'admin',
  'POST /api/jobs/{id}/cancel': 'admin',
  'GET /api/google': 'admin',
  'POST /api/google/check': 'admin',
  'POST /api/google/login': 'admin',
  'POST /api/google/login/finish': 'admin',
  'PUT /api/google/credentials': 'admin',
  'POST /api/google/logout': 'admin',
  'GET /api/sheet': 'editor',
  'POST /api/sheet': 'admin',
  'POST /api/sheet/link': 'admin',
  'DELETE /api/sheet/link': 'admin',
  'POST /api/sheet/sync': 'editor',
  'POST /api/sheet/push': 'editor',
  'POST /api/sheet/pull': 'editor',
  'GET /api/sheet/conflicts': 'editor',
  'POST /api/sheet/conflicts/resolve': 'editor',
  'GET /api/sheet/removed': 'editor',
  'POST /api/sheet/removed/restore': 'editor',
  'GET /api/entry-types': 'listener',
  'GET /api/entry-types/{type}/entries': 'listener',
  'GET /api/entries/{id}': 'listener',
  'GET /api/stations': 'listener',
  'POST /api/stations': 'editor',
  'DELETE /api/stations/{id}': 'editor',
  'GET /api/podcasts': 'listener',
  'POST /api/podcasts': 'editor',
  'POST /api/podcasts/refresh': 'editor',
  'GET /api/podcasts/opml': 'listener',
  'POST /api/podcasts/opml': 'editor',
  'GET /api/podcasts/{id}': 'listener',
  'POST /api/podcasts/{id}/refresh': 'editor',
  'DELETE /api/podcasts/{id}': 'editor',
  'GET /api/episodes': 'listener',
  'GET /api/catalogues': 'listener',
  'POST /api/catalogues': 'admin',
  'DELETE /api/catalogues/{id}': 'admin',
};

const STRANGERS = { stranger: 401, wrongToken: 401, secret: 403, signature: 401 };
const ALL_IN = { stranger: 'in', wrongToken: 'in', secret: 'in', signature: 'in' };
const OUTCOMES = {
  public: { ...ALL_IN, listener: 'in', editor: 'in', admin: 'in' },
  channel: {
    stranger: 403,
    wrongToken: 403,
    secret: 403,
    signature: 403,
    listener: 403,
    editor: 403,
    admin: 403,
  },
  listener: { ...STRANGERS, listener: 'in', editor: 'in', admin: 'in' },
  editor: { ...STRANGERS, listener: 403, editor: 'in', admin: 'in' },
  admin: { ...STRANGERS, listener: 403, editor: 403, admin: 'in' },
};

let api;
let document;
let operations;
let callers;
beforeAll(async () => {
  api = await startTestApi();
  document = await api.json('GET', '/api/openapi.json', { as: null });
  operations = Object.fromEntries(
    Object.entries(document.paths).flatMap(([path, methods]) =>
      Object.entries(methods).map(([method, operation]) => [`${method.toUpperCase()} ${path}`, operation]),
    ),
  );
  const { secret } = await api.json('POST', '/api/webhooks/secrets', { json: { name: 'hook' } });
  const timestamp = String(Math.floor(Date.now() / 1000));
  const bearer = (token) => ({ Authorization: `Bearer ${token}` });
  callers = {
    stranger: {},
    wrongToken: bearer('llt_0'),
    secret: bearer(secret),
    signature: {
      'X-Ledgerline-Timestamp': timestamp,
      'X-Ledgerline-Signature': `sha256=${createHmac('sha256', secret).update(`${timestamp}.`).digest('hex')}`,
    },
    ...Object.fromEntries(Object.entries(api.tokens).map(([role, token]) => [role, bearer(token)])),
  };
});
afterAll(() => api.close());

test('every route in the OpenAPI document has an entry, and states the same role', () => {
  const stated = Object.entries(operations).map(([route, operation]) => [route, operation['x-role']]);
  expect(Object.fromEntries(stated)).toEqual({ ...LOWEST_ROLE, 'POST /api/webhooks/drive': 'public' });
});

test.each(Object.entries(LOWEST_ROLE))('%s is for: %s', async (route, role) => {
  const [method, path] = route.replace(/{\w+}/g, 'nothing').split(' ');
  const outcomes = {};
  for (const [caller, headers] of Object.entries(callers)) {
    const response = await api.call(method, path, { as: null, headers });
    expect(response.status).not.toBe(500);
    outcomes[caller] = [401, 403].includes(response.status) ? response.status : 'in';
    await (response.ok ? response.body?.cancel() : problemDetail(response, response.status));
  }
  const bySecret = path === '/api/webhooks/rescan' ? { secret: 'in', signature: 'in' } : {};
  expect(outcomes).toEqual({ ...OUTCOMES[role], ...bySecret });
});

test('a route that does not say who may call it is for admins', async () => {
  const guard = new AccessGuard(api.library, new Reflector());
  const attempt = (headers) =>
    guard.canActivate({
      getHandler: () => () => undefined,
      switchToHttp: () => ({ getRequest: () => ({ get: (name) => headers[name] }) }),
    });
  await expect(attempt(callers.stranger)).rejects.toMatchObject({ kind: 'unauthenticated' });
  await expect(attempt(callers.editor)).rejects.toMatchObject({ kind: 'forbidden' });
  await expect(attempt(callers.admin)).resolves.toBe(true);
});

describe('the OpenAPI document', () => {
  test('gives each operation a summary, its own id, its path parameters and its answers', () => {
    for (const [route, { summary, parameters, responses }] of Object.entries(operations)) {
      const [status, success] = Object.entries(responses)[0];
      expect({
        route,
        summary,
        inPath: parameters.filter((parameter) => parameter.in === 'path').map(({ name }) => `{${name}}`),
        describesSuccess: status === '204' || success.content !== undefined,
        failure: Object.keys(responses.default.content),
      }).toEqual({
        route,
        summary: expect.any(String),
        inPath: route.match(/{\w+}/g) ?? [],
        describesSuccess: true,
        failure: ['application/problem+json'],
      });
    }
    const ids = Object.values(operations).map((operation) => operation.operationId);
    expect(new Set(ids).size).toBe(ids.length);
  });

  test('describes queries and bodies, and refers only to schemas that it holds', () => {
    expect(operations['GET /api/tracks'].parameters).toContainEqual(
      expect.objectContaining({
        name: 'limit',
        required: false,
        schema: expect.objectContaining({ maximum: 1000 }),
      }),
    );
    expect(operations['GET /api/tracks'].parameters).toContainEqual(
      expect.objectContaining({ name: 'all', schema: expect.objectContaining({ type: 'boolean' }) }),
    );
    expect(document.components.schemas.Track).not.toHaveProperty('additionalProperties');
    const body = operations['PATCH /api/tracks/{id}'].requestBody.content['application/json'];
    expect(body.schema.properties).toHaveProperty('albumArtist');
    const references = new Set(JSON.stringify(document).match(/(?<="\$ref":")[^"]+/g));
    expect(references).toEqual(
      new Set(Object.keys(document.components.schemas).map((name) => `#/components/schemas/${name}`)),
    );
  });
});
