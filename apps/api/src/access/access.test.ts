import { createHmac } from 'node:crypto';
import { join } from 'node:path';
import { addStation, scanNow } from '@ledgerline/sources';
import { describeOnBothDatabases, writeAudio } from '@ledgerline/testing';
import { Reflector } from '@nestjs/core';
import { OWNER } from '../../../../libs/library/src/library.fixture';
import { addCheapUser, Browser } from '../accounts/browser.fixture';
import { problemDetail, startTestApi } from '../api.fixture';
import { AccessGuard } from './access.guard';
import { ROUTES } from './route-table.fixture';
import { CLOSED_WORD, startTwoSources } from './two-sources.fixture';

const OUTCOMES = {
  public: { stranger: 'in', listener: 'in', editor: 'in', admin: 'in' },
  channel: { stranger: 403, listener: 403, editor: 403, admin: 403 },
  listener: { stranger: 401, listener: 'in', editor: 'in', admin: 'in' },
  editor: { stranger: 401, listener: 403, editor: 'in', admin: 'in' },
  admin: { stranger: 401, listener: 403, editor: 403, admin: 'in' },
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
  const app = await api.json('POST', '/api/me/tokens', { json: { kind: 'subsonic' } });
  const timestamp = String(Math.floor(Date.now() / 1000));
  const bearer = (token) => ({ Authorization: `Bearer ${token}` });
  const disabled = await addCheapUser(api, 'disabled', 'admin');
  const disabledToken = await api.json('POST', '/api/tokens', { json: { user: 'disabled' } });
  const browser = new Browser(api);
  await browser.signIn('disabled');
  expect(await browser.isSignedIn()).toBe(true);
  await api.json('POST', `/api/users/${disabled.id}/disable`);
  const link = await api.json('POST', '/api/shares', {
    json: { kind: 'track', ids: [await api.addTrack('a.mp3')] },
  });
  const [, linkSecret] = link.path.split('#');
  await api.json('POST', '/api/shared', { as: null, json: { secret: linkSecret } });
  callers = {
    visitorToken: bearer(linkSecret),
    visitorCookie: {
      Cookie: `ledgerline_share=${linkSecret}; ledgerline_session=${linkSecret}`,
      'X-Ledgerline-Client': 'web',
    },
    disabledToken: bearer(disabledToken.token),
    disabledCookie: { Cookie: browser.cookie, 'X-Ledgerline-Client': 'web' },
    stranger: {},
    wrongCookie: { Cookie: `ledgerline_session=${api.tokens.admin}`, 'X-Ledgerline-Client': 'web' },
    appPassword: bearer(app.token),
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
  const listed = Object.entries(ROUTES).map(([route, { role }]) => [
    route,
    role.replace('channel', 'public'),
  ]);
  expect(Object.fromEntries(stated)).toEqual(Object.fromEntries(listed));
});

async function outcomesOf(route, names) {
  const [method, path] = route.replace(/{\w+}/g, 'nothing').split(' ');
  const outcomes = {};
  for (const name of names) {
    const response = await api.call(method, path, { as: null, headers: callers[name] });
    expect(response.status).not.toBe(500);
    outcomes[name] = [401, 403].includes(response.status) ? response.status : 'in';
    await (response.ok ? response.body?.cancel() : problemDetail(response, response.status));
  }
  return outcomes;
}

test.each(Object.entries(ROUTES))(
  '%s admits its role and those above, and no disabled member or visitor of a share link',
  async (route, { role }) => {
    const { stranger } = OUTCOMES[role];
    const strangers = ['disabledToken', 'disabledCookie', 'visitorToken', 'visitorCookie'];
    const expected = { ...OUTCOMES[role], ...Object.fromEntries(strangers.map((name) => [name, stranger])) };
    expect(await outcomesOf(route, Object.keys(expected))).toEqual(expected);
  },
);

test('a webhook secret opens only the rescan, and an app password or a false cookie opens nothing', async () => {
  const refusals = { wrongCookie: 401, appPassword: 401, secret: 403, signature: 401 };
  const attempt = (route) => outcomesOf(route, Object.keys(refusals));
  for (const route of ['GET /api/tracks', 'PATCH /api/tracks/{id}', 'POST /api/scans']) {
    expect(await attempt(route)).toEqual(refusals);
  }
  expect(await attempt('POST /api/webhooks/rescan')).toEqual({ ...refusals, secret: 'in', signature: 'in' });
  const takesSecret = (route) => operations[route].security?.some((scheme) => 'webhookSecret' in scheme);
  expect(Object.keys(operations).filter(takesSecret)).toEqual(['POST /api/webhooks/rescan']);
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

describeOnBothDatabases('an editor who lacks a source', (database) => {
  let api, asOutsider, outsiderId, openTrack, closed;
  beforeAll(async () => {
    ({ api, asOutsider, outsiderId, openTrack, closed } = await startTwoSources({
      DATABASE_URL: await database.newUrl(),
    }));
  });
  afterAll(() => api.close());

  /** What goes into a path parameter, by the word before it. */
  const PARAMETERS = {
    tracks: '{track}',
    entries: '{track}',
    stations: '{track}',
    podcasts: '{track}',
    albums: '{album}',
    artists: '{artist}',
    mix: '{track}',
    sources: '{source}',
    playlists: '{playlist}',
    batches: '{batch}',
    activity: '{batch}',
    scans: '{scan}',
    facets: 'artist',
    'entry-types': 'song',
  };
  const fill = (text) => text?.replace(/{(\w+)}/g, (_, name) => closed[name]);

  /** Gives the answer, and what it shows of the source beyond what was sent. */
  async function probe(route, { query, json, body }, caller) {
    const [method, template] = route.split(' ');
    const path = template.replace(
      /([\w-]+)\/{\w+}/g,
      (_, word) => `${word}/${PARAMETERS[word] ?? 'nothing'}`,
    );
    const [url, sent] = [fill(query ? `${path}?${query}` : path), fill(body ?? JSON.stringify(json))];
    const response = await api.call(method, url, { ...caller, body: sent });
    const isFeed = response.headers.get('Content-Type')?.startsWith('text/event-stream');
    const text = isFeed ? await readUpToNow(response) : await response.text();
    const secrets = [CLOSED_WORD, closed.track, closed.album, closed.artist, closed.source];
    const shown = secrets.filter((secret) => text.includes(secret) && !`${url}${sent}`.includes(secret));
    return { status: response.status, text, shown };
  }

  async function readUpToNow(feed) {
    const comment = `Up to ${performance.now()}`;
    await api.json('PATCH', `/api/tracks/${openTrack.id}`, { json: { comment } });
    let text = '';
    for await (const chunk of feed.body.pipeThrough(new TextDecoderStream())) {
      if ((text += chunk).includes(comment)) break;
    }
    return text;
  }

  // Postgres repeats only the rows whose queries filter.
  const rows = Object.entries(ROUTES).filter(
    ([, { outsider }]) => database.dialect === 'sqlite' || !['unrelated', 'refused'].includes(outsider),
  );

  test.each(rows)('learns nothing of it from %s', async (route, row) => {
    const { status, text, shown } = await probe(route, row, asOutsider);
    expect({ shown, text }).toEqual({ shown: [], text });
    if (row.outsider === 'unrelated') return expect(status).not.toBe(500);
    if (row.outsider === 'refused') return expect(status).toBe(403);

    // The same call by an editor who has the source proves that there was something to hide.
    const insider = await probe(route, row, { as: 'editor' });
    expect([insider.status < 300, insider.text]).toEqual([true, insider.text]);
    expect(status).toBe(row.outsider === 'absent' ? 404 : insider.status);
    if (row.outsider === 'filtered') expect(insider.shown).not.toEqual([]);
    if (row.outsider.sees) {
      expect(JSON.parse(text)).toMatchObject(row.outsider.sees);
      expect(JSON.parse(insider.text)).not.toMatchObject(row.outsider.sees);
    }
  });

  const seen = (path) => api.json('GET', path, asOutsider);
  const give = (sourceIds) => api.json('PATCH', `/api/users/${outsiderId}`, { json: { sourceIds } });

  test('cannot name it in a query, nor reach the playlist that a file in it made', async () => {
    for (const folder of [closed.source, `${CLOSED_WORD} source`, join(closed.file, '..')]) {
      await problemDetail(api.call('GET', `/api/tracks?folder=${encodeURI(folder)}`, asOutsider), 404);
    }
    const anything = encodeURIComponent(`id:${closed.track} OR ${CLOSED_WORD} OR type:radio`);
    expect((await seen(`/api/tracks?q=${anything}`)).items).toEqual([]);
    const { id } = (await api.json('GET', '/api/playlists')).items.find(({ name }) => name === 'Hushed list');
    await problemDetail(api.call('GET', `/api/playlists/${id}/entries`, asOutsider), 404);
    const json = { ids: [closed.track], fields: { title: 'Mine' } };
    await problemDetail(api.call('POST', '/api/bulk-edit', { ...asOutsider, json }), 404);
  });

  test('gets full pages of a shared playlist, and undoes only their part of a batch', async () => {
    expect(await seen(`/api/playlists/${closed.playlist}/entries?limit=1`)).toMatchObject({
      items: [{ track: { id: openTrack.id } }],
      nextCursor: null,
    });
    const json = { everything: true, fields: { discNumber: 7 } };
    const { batch } = await api.json('POST', '/api/bulk-edit', { json });
    expect((await api.json('POST', `/api/batches/${batch}/undo`, asOutsider)).tracksChanged).toBe(1);
    expect((await api.json('GET', `/api/tracks/${closed.track}`)).discNumber).toBe(7);
  });

  test('loses no entry of their own playlist while the source is away', async () => {
    await give(null);
    const json = { name: 'Kept', trackIds: [closed.track] };
    const { id } = await api.json('POST', '/api/playlists', { ...asOutsider, json });
    await give([api.sourceId]);
    const replaced = { ...asOutsider, json: { trackIds: [openTrack.id] } };
    expect((await api.json('PATCH', `/api/playlists/${id}`, replaced)).trackCount).toBe(1);
    await give(null);
    expect((await seen(`/api/playlists/${id}`)).trackCount).toBe(2);
    await give([api.sourceId]);
  });

  test.each(['albums', 'artists'])('cannot follow one of its tracks to its %s', async (kind) => {
    const path = `/api/${kind}/gone?following=${closed.track}`;
    expect((await api.call('GET', path)).status).toBe(200);
    await problemDetail(api.call('GET', path, asOutsider), 404);
  });

  test("gets no picture from that source's part of an album", async () => {
    const tags = { album: 'Open album', artist: 'Open artist' };
    await writeAudio(join(closed.file, '../more/two.mp3'), { seed: 2, tags, coverBytes: 500 });
    await scanNow(api.library, OWNER);
    const cover = `/api/albums/${openTrack.albumId}/cover`;
    expect((await api.call('GET', cover)).status).toBe(200);
    await problemDetail(api.call('GET', cover, asOutsider), 404);
    expect((await seen(`/api/albums/${openTrack.albumId}`)).trackCount).toBe(1);
  });

  test('has the stations even with no source at all, and hears of their removal', async () => {
    await give([]);
    const { station } = await addStation(api.library, OWNER, {
      url: 'http://radio.test/',
    });
    expect((await seen('/api/tracks?q=type:radio')).items).toMatchObject([{ id: station.id }]);
    expect(await seen('/api/totals')).toMatchObject({ trackCount: 0 });
    await give([api.sourceId]);
    await api.call('DELETE', `/api/stations/${station.id}`);
    const feed = await readUpToNow(await api.call('GET', '/api/events?after=0', asOutsider));
    expect(feed).toContain('event: TrackForgotten');
  });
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
