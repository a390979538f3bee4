import { tempFolder } from './temp-folders';
import { TestProcess } from './test-process';
import { startServer } from './test-server';
import type { TestServer } from './test-server';

export interface TestRedis extends TestServer {
  readonly url: string;
  /** Empties it, and leaves its clients connected. */
  flush(): Promise<void>;
}

export async function startRedis({ password }: { password?: string } = {}): Promise<TestRedis> {
  const settings = ['--bind', '127.0.0.1', '--dir', tempFolder(), '--save', ''];
  settings.push('--appendonly', 'yes', '--appendfsync', 'no', '--requirepass', password ?? '');
  const server = await startServer({
    launch: (port) => new TestProcess('redis-server', ['--port', String(port), ...settings]),
    ready: /ready to accept connections/i,
    stopSignal: 'SIGTERM',
  });
  const url = `redis://${password ? `:${encodeURIComponent(password)}@` : ''}127.0.0.1:${server.port}`;
  const flush = async (): Promise<void> => {
    const { Redis } = await import('ioredis');
    const client = new Redis(url);
    await client.flushall().finally(() => client.disconnect());
  };
  return { ...server, url, flush };
}
