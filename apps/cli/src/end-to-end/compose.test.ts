import { execFile } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { promisify } from 'node:util';
import {
  describeWith,
  findPostgresProgram,
  freePort,
  PROJECT_FOLDER,
  runLedgerline,
  startLedgerline,
  startPostgres,
  tempFolder,
  TestProcess,
  waitFor,
  writeAudio,
} from '@ledgerline/testing';
import pg from 'pg';
import { parse } from 'yaml';

const text = readFileSync(join(PROJECT_FOLDER, 'docker-compose.yml'), 'utf8');
const compose = parse(text, { merge: true });
const OURS = ['api', 'scanner', 'sheet-sync', 'transcoder'];

test('each service has a health check and declared volumes, and no secret has a default', () => {
  expect(Object.keys(compose.services)).toEqual(['postgres', 'redis', ...OURS]);
  for (const { healthcheck, volumes, depends_on = {} } of Object.values(compose.services)) {
    expect(healthcheck.test[0]).toBe('CMD');
    for (const volume of volumes.filter((one) => !one.startsWith('$')))
      expect(compose.volumes).toHaveProperty(volume.split(':')[0]);
    for (const name of Object.keys(depends_on)) expect(compose.services).toHaveProperty(name);
  }
  const secrets = [...text.matchAll(/\$\{\w*(?:PASSWORD|SECRET)\w*(..)/g)];
  expect(new Set(secrets.map(([, operator]) => operator))).toEqual(new Set([':?']));
  expect(readFileSync(join(PROJECT_FOLDER, 'Dockerfile'), 'utf8')).toMatch(/^USER node$/m);
});

describeWith('installed servers', "the compose file's commands, as local processes", () => {
  test('pass their health checks, scan the music, and log one request into its job', async () => {
    const [postgres, music, data] = [await startPostgres(), tempFolder(), tempFolder()];
    const given = new URL(await postgres.newUrl());
    const admin = new pg.Client(given.href);
    await admin.connect();
    await admin.query(`CREATE DATABASE ${compose.services.postgres.environment.POSTGRES_USER}`);
    await admin.end();
    await writeAudio(join(music, 'song.mp3'), { tags: { title: 'Song' } });

    const dotEnv = {
      POSTGRES_PASSWORD: given.password,
      REDIS_PASSWORD: 'r',
      LEDGERLINE_SECRET_KEY: 'k'.repeat(32),
    };
    // Only what a container would provide is replaced: host names, ports and mounts.
    const local = {
      ...{
        '@postgres': '@127.0.0.1',
        '@redis': '@127.0.0.1',
        '0.0.0.0': '127.0.0.1',
        '/music': music,
        '/data': data,
      },
      ...{ 5432: given.port, 6379: await freePort(), 4747: await freePort() },
    };
    const fill = (value) =>
      value
        .replace(/@postgres|@redis|0\.0\.0\.0|\/music|\/data|5432|6379|4747/g, (found) => local[found])
        .replace(/\$\{(\w+):[?-][^}]*\}/g, (_, name) => dotEnv[name] ?? '');
    const envOf = (name) =>
      Object.fromEntries(
        Object.entries(compose.services[name].environment).map(([key, value]) => [key, fill(value)]),
      );
    const isHealthy = async (name) => {
      const [, program, ...args] = compose.services[name].healthcheck.test.map(fill);
      if (program === 'ledgerline') return (await runLedgerline(args, envOf(name))).code === 0;
      const env = { PATH: process.env.PATH, ...envOf(name) };
      const run = promisify(execFile)(findPostgresProgram(program) ?? program, args, { env });
      return run.then(Boolean, () => false);
    };

    const [redisProgram, ...redisArgs] = compose.services.redis.command.map(fill);
    const redis = new TestProcess(redisProgram, [...redisArgs, '--bind', '127.0.0.1'], { cwd: tempFolder() });
    for (const name of ['postgres', 'redis']) await waitFor(() => isHealthy(name), `a healthy ${name}`);
    expect([await isHealthy('api'), await isHealthy('scanner')]).toEqual([false, false]);

    const [api, ...workers] = OURS.map((name) =>
      startLedgerline(compose.services[name].command.map(fill), envOf(name)),
    );
    const url = await api.url();
    for (const worker of workers) await worker.printed(/worker is running/);
    for (const name of OURS) await waitFor(() => isHealthy(name), `a healthy ${name}`);

    await runLedgerline(['user', 'add', 'parent', '--admin', '--password-stdin'], envOf('api'), {
      input: 'a password',
    });
    const { token } = (await runLedgerline(['--json', 'token', 'create', 'parent'], envOf('api'))).json();
    const headers = { Authorization: `Bearer ${token}`, 'X-Request-Id': 'followed' };
    const tracks = async () => (await (await fetch(`${url}/api/tracks`, { headers })).json()).items[0];
    const { id } = await waitFor(tracks, 'the track');
    await fetch(`${url}/api/tracks/${id}`, { method: 'PATCH', headers, body: '{"title":"Sung"}' });
    await api.printed(
      /"requestIds":\["followed"\],"step":"request","method":"PATCH","route":"\/api\/tracks\/:id"/,
    );
    await workers[1].printed(
      /"requestIds":\["followed"\],"jobId":"\w+","step":"job-done","job":"sheet.sync"/,
    );

    expect(await Promise.all([api, ...workers].map((one) => one.stop()))).toEqual([0, 0, 0, 0]);
    await Promise.all([redis.stop(), postgres.stop()]);
  });
});
