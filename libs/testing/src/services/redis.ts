import { serverSource, THIS_MACHINE } from './machine';
import { tempFolder } from './temp-folders';
import { TestProcess } from './test-process';
import { startContainer, startServer, type TestServer } from './test-server';

export interface TestRedis extends TestServer {
  readonly url: string;
  /** Empties it, and leaves its clients connected. */
  flush(): Promise<void>;
}

export async function startRedis({ password }: { password?: string } = {}): Promise<TestRedis> {
  const settings = [
    '--save',
    '',
    '--appendonly',
    'yes',
    '--appendfsync',
    'no',
    '--requirepass',
    password ?? '',
  ];
  const start = serverSource('redis', THIS_MACHINE) === 'container' ? startInContainer : startInstalled;
  const server = await start(settings);
  const url = `redis://${password ? `:${encodeURIComponent(password)}@` : ''}127.0.0.1:${server.port}`;
  const flush = async (): Promise<void> => {
    const { Redis } = await import('ioredis');
    const client = new Redis(url);
    await client.flushall().finally(() => client.disconnect());
  };
  return { ...server, url, flush };
}

function startInstalled(settings: readonly string[]): Promise<TestServer> {
  const args = ['--bind', '127.0.0.1', '--dir', tempFolder(), ...settings];
  return startServer({
    launch: (port) => new TestProcess('redis-server', ['--port', String(port), ...args]),
    ready: /ready to accept connections/i,
    stopSignal: 'SIGTERM',
  });
}

function startInContainer(settings: readonly string[]): Promise<TestServer> {
  return startContainer({
    image: 'redis:7-bookworm',
    port: 6379,
    command: ['redis-server', ...settings],
    readyCheck: 'redis-cli ping | grep -E "PONG|NOAUTH"',
    stopSignal: 'SIGTERM',
  });
}
