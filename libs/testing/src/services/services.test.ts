import { existsSync } from 'node:fs';
import { connect } from 'node:net';
import pg from 'pg';
import { startFixture } from './command';
import { describeWith } from './describe';
import { serverSource } from './machine';
import { startPostgres } from './postgres';
import { waitFor } from './test-process';

const listens = (port: number) =>
  new Promise((resolve) => {
    const socket = connect(port, '127.0.0.1', () => resolve(!!socket.destroy())).on('error', () =>
      resolve(false),
    );
  });

async function query(url: string, sql: string) {
  const client = new pg.Client(url);
  await client.connect();
  return (await client.query(sql).finally(() => client.end())).rows;
}

describe('where a server comes from', () => {
  test.each([
    [['postgres', 'redis'], true, ['installed', 'installed']],
    [['postgres', 'redis'], false, ['installed', 'installed']],
    [['postgres'], true, ['installed', 'container']],
    [['redis'], true, ['container', 'installed']],
    [[], true, ['container', 'container']],
    [['redis'], false, [null, 'installed']],
    [[], false, [null, null]],
  ])('with %j installed and Docker running: %s', (installed, docker, sources) => {
    const machine = { isInstalled: (server) => installed.includes(server), runsDocker: () => docker };
    expect(['postgres', 'redis'].map((server) => serverSource(server, machine))).toEqual(sources);
  });

  test('Docker is not asked about a server that is installed', () => {
    let asked = false;
    serverSource('redis', { isInstalled: () => true, runsDocker: () => (asked = true) });
    expect(asked).toBe(false);
  });
});

describeWith('postgres', "the tests' Postgres", () => {
  test('gives separate databases, and keeps them over a restart', async () => {
    const postgres = await startPostgres();
    const [first, second] = [await postgres.newUrl(), await postgres.newUrl()];
    await query(first, 'CREATE TABLE kept AS SELECT 1 AS one');
    await postgres.restart();
    expect(await query(first, 'SELECT * FROM kept')).toEqual([{ one: 1 }]);
    await expect(query(second, 'SELECT * FROM kept')).rejects.toThrow('does not exist');
    await postgres.stop();
    expect(await listens(postgres.port)).toBe(false);
  });
});

describeWith('installed servers', 'a run that is killed', () => {
  test('leaves no server and no folder', async () => {
    const run = await startFixture(new URL('./abandon.fixture.ts', import.meta.url), []);
    const [, port, folder] = await run.printed(/left (\d+) (.+)\n/);
    await waitFor(() => !existsSync(folder), 'the folder to go');
    expect(await listens(Number(port))).toBe(false);
  });
});
