import { newBatch, SHEET_LINK_STREAM } from '@ledgerline/domain';
import { editTrack, followLog, openLibrary, readConfig, userWithToken } from '@ledgerline/library';
import { appendEvents, lastPosition } from '@ledgerline/store';
import { describeOnBothDatabases, waitFor } from '@ledgerline/testing';
import { OWNER } from '../../../../libs/library/src/library.fixture';
import { problemDetail, startTestApi } from '../api.fixture';
import { framesOf } from './events.controller';

describeOnBothDatabases('server-sent events', (database) => {
  let api;
  let id;
  beforeAll(async () => {
    api = await startTestApi({ DATABASE_URL: await database.newUrl() });
    id = await api.addTrack('a.mp3');
  });
  afterAll(() => api.close());

  const retitle = (title) => api.json('PATCH', `/api/tracks/${id}`, { json: { title } });

  async function follow(options = {}, query = '') {
    const response = await api.call('GET', `/api/events${query}`, { as: 'listener', ...options });
    expect(response.headers.get('Content-Type')).toMatch(/^text\/event-stream/);
    let text = '';
    const ended = (async () => {
      for await (const chunk of response.body.pipeThrough(new TextDecoderStream())) text += chunk;
    })();
    const events = () =>
      [...text.matchAll(/^id: (\d+)\nevent: (\w+)\ndata: (.*)\n\n/gm)].map(([, id, event, data]) => ({
        id: Number(id),
        event,
        ...JSON.parse(data),
      }));
    const first = (count) => waitFor(() => events().length >= count && events(), `${count} events`);
    return { ended, events, first, text: () => text };
  }

  test('start at the end of the log, with the position as the id', async () => {
    const start = await lastPosition(api.library.store);
    const feed = await follow();
    await retitle('Two\n\nid: 0');
    expect(await feed.first(1)).toMatchObject([
      { id: start + 1, position: start + 1, event: 'MetadataEdited', actor: 'admin', stream: `track:${id}` },
    ]);
    expect(feed.events()[0].data.changes.title).toBe('Two\n\nid: 0');
    expect(feed.text()).toContain(`: connected\nid: ${start}\n\n`);
  });

  test('resume after Last-Event-ID, which outranks the query', async () => {
    const seen = await lastPosition(api.library.store);
    await retitle('While away');
    const feed = await follow({ headers: { 'Last-Event-ID': String(seen) } }, '?after=0');
    await retitle('Back');
    expect((await feed.first(2)).map((event) => event.data.changes.title)).toEqual(['While away', 'Back']);
  });

  test('an id past the end hides nothing that follows, and one that is no number is refused', async () => {
    const feed = await follow({ headers: { 'Last-Event-ID': '9'.repeat(30) } });
    await retitle('After a restore');
    expect(await feed.first(1)).toHaveLength(1);
    await problemDetail(api.call('GET', '/api/events', { headers: { 'Last-Event-ID': 'x' } }), 400);
  });

  test('include what another connection to the database appends', async () => {
    const feed = await follow();
    const other = await openLibrary(readConfig(api.env));
    await editTrack(other, OWNER, id, { title: 'From elsewhere' }).finally(() => other.close());
    expect(await feed.first(1)).toMatchObject([
      { actor: 'admin', data: { changes: { title: 'From elsewhere' } } },
    ]);
  });

  test('end when their token is revoked, and carry nothing later', async () => {
    const created = await api.json('POST', '/api/tokens', { json: { user: 'listener' } });
    const feed = await follow({ headers: { Authorization: `Bearer ${created.token}` } });
    await api.call('DELETE', `/api/tokens/${created.id}`);
    await retitle('Private');
    await feed.ended;
    expect(feed.events()).toEqual([]);
  });

  test("tell of a change to their reader's rights", async () => {
    const user = await userWithToken(api.library, api.tokens.editor);
    const feed = await follow({ as: 'editor' });
    await retitle('Before');
    await feed.first(1);
    expect(feed.text()).not.toContain('rights changed');
    await api.json('PATCH', `/api/users/${user.id}`, { json: { sourceIds: [] } });
    await waitFor(() => feed.text().endsWith(': rights changed\n\n'), 'the notice');
  });

  test('a quiet feed sends heartbeats', async () => {
    const { signal } = new AbortController();
    const { steps } = await followLog(api.library, OWNER, {
      callerNow: async () => OWNER,
      after: undefined,
      signal,
    });
    const feed = framesOf(steps, 1);
    expect((await feed.next()).value).toBe(': heartbeat\n\n');
    await feed.return(undefined);
  });

  test('a listener gets only the events of tracks and sources', async () => {
    const [listener, admin] = [await follow(), await follow({ as: 'admin' })];
    const events = [{ type: 'SheetLinked', data: { spreadsheetId: 'not for listeners' } }];
    await api.library.store.write((tx) =>
      appendEvents(tx, newBatch('sheet'), [{ stream: SHEET_LINK_STREAM, expectedVersion: 0, events }]),
    );
    await retitle('For all');
    expect((await admin.first(2)).map((event) => event.stream)).toEqual([SHEET_LINK_STREAM, `track:${id}`]);
    expect((await listener.first(1)).map((event) => event.stream)).toEqual([`track:${id}`]);
  });

  test('a long backlog arrives whole and in order', async () => {
    const { store } = api.library;
    const stream = `track:${await api.addTrack('b.mp3')}`;
    const edit = { type: 'MetadataEdited', data: { changes: { comment: 'x'.repeat(2000) }, previous: {} } };
    await store.write((tx) =>
      appendEvents(tx, newBatch('sheet'), [{ stream, expectedVersion: 1, events: Array(450).fill(edit) }]),
    );
    const total = await lastPosition(store);
    const events = await (await follow({ as: 'admin' }, '?after=0')).first(total);
    expect(events.map((event) => event.id)).toEqual(Array.from({ length: total }, (_, index) => index + 1));
  });
});
