import { newBatch, parseSelection, trackStream } from '@ledgerline/domain';
import { describeWith, startPostgres } from '@ledgerline/testing';
import { rawSql } from '../database/raw-sql.fixture';
import { Store } from '../database/store';
import { appendEvents } from '../log/append';
import { searchTrackIds } from './search-tracks';

describeWith('postgres', 'a Postgres user who may not add extensions', () => {
  let server;
  beforeAll(async () => (server = await startPostgres()));
  afterAll(() => server.stop());

  test('has no trigram index, and finds words all the same', async () => {
    const url = new URL(await server.newUrl());
    await rawSql(url.href, "CREATE USER guest PASSWORD 'guest'");
    await rawSql(url.href, 'GRANT ALL ON SCHEMA public TO guest');
    url.username = url.password = 'guest';
    const store = await Store.open(url.href);
    const changes = ['Blue Moon', 'Red Sun'].map((title) => {
      const data = { place: { sourceId: 'disk', path: title }, content: null, guesses: { title } };
      return { stream: trackStream(title), expectedVersion: 0, events: [{ type: 'TrackAdded', data }] };
    });
    await store.write((tx) => appendEvents(tx, newBatch('scanner'), changes));
    const search = { selection: parseSelection('moon'), userId: null, allowed: null, sources: [] };
    expect((await searchTrackIds(store, search).finally(() => store.close())).ids).toEqual(['Blue Moon']);
    expect(await rawSql(url.href, "SELECT 1 FROM pg_indexes WHERE indexname = 'track_words'")).toEqual([]);
  });
});
