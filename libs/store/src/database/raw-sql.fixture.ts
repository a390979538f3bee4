import Database from 'better-sqlite3';
import pg from 'pg';

/** Runs one statement beside the store, as another program would. */
export async function rawSql(url: string, statement: string): Promise<unknown[]> {
  if (url.startsWith('file:')) {
    const database = new Database(url.slice('file:'.length));
    const prepared = database.prepare(statement);
    const rows = prepared.reader ? prepared.all() : (prepared.run(), []);
    database.close();
    return rows;
  }
  const client = new pg.Client(url);
  await client.connect();
  const { rows } = await client.query<object>(statement).finally(() => client.end());
  return rows;
}
