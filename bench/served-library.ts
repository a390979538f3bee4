import { readFile } from 'node:fs/promises';
import { request, type IncomingMessage } from 'node:http';
import { setTimeout as sleep } from 'node:timers/promises';
import type { ScanStatus } from '@ledgerline/sources';
import { runLedgerline, startLedgerline, tempFolder, type LedgerlineProcess } from '@ledgerline/testing';

export interface Answer<T> {
  /** From the request to the last byte. */
  ms: number;
  json: () => T;
}

const POLL_MS = 20;

/** The built command serving a new library, with its workers, as it does by default. */
export class ServedLibrary {
  private constructor(
    readonly env: Record<string, string>,
    private readonly server: LedgerlineProcess,
    private readonly url: string,
    private readonly token: string,
  ) {}

  static async start(): Promise<ServedLibrary> {
    const env = { LEDGERLINE_DATA: tempFolder() };
    await runLedgerline(['user', 'add', 'admin', '--role', 'admin', '--password-stdin'], env, {
      input: 'a password for the benchmark',
    });
    const created = await runLedgerline(['token', 'create', 'admin', '--json'], env);
    const server = startLedgerline(['serve', '--port', '0'], env);
    return new ServedLibrary(env, server, await server.url(), created.json<{ token: string }>().token);
  }

  /** Throws unless it succeeds. */
  async call<T>(method: string, path: string, body?: object): Promise<Answer<T>> {
    const headers = { Authorization: `Bearer ${this.token}` };
    const started = performance.now();
    const response = await new Promise<IncomingMessage>((resolve, reject) => {
      request(`${this.url}/api/${path}`, { method, headers }, resolve)
        .on('error', reject)
        .end(body && JSON.stringify(body));
    });
    const chunks = (await response.toArray()) as Buffer[];
    const ms = performance.now() - started;
    const text = (): string => Buffer.concat(chunks).toString();
    if ((response.statusCode ?? 0) >= 300) throw new Error(`${method} ${path} failed: ${text()}`);
    return { ms, json: () => JSON.parse(text()) as T };
  }

  /** Asks for a scan of everything. The time runs from the request to the end that the server notes. */
  async scan(): Promise<{ seconds: number; counts: ScanStatus['counts']; longestWaitMs: number }> {
    const started = Date.now();
    const { jobId } = (await this.call<{ jobId: string }>('POST', 'scans')).json();
    for (let longestWaitMs = 0; ; await sleep(Math.max(POLL_MS, (Date.now() - started) / 50))) {
      const { ms, json } = await this.call<ScanStatus>('GET', `scans/${jobId}`);
      const { finishedAt, counts, error } = json();
      longestWaitMs = Math.max(longestWaitMs, ms);
      if (error) throw new Error(error);
      if (finishedAt) return { seconds: (Date.parse(finishedAt) - started) / 1000, counts, longestWaitMs };
    }
  }

  /** The resident memory now, and at its highest. */
  async memoryMiB(): Promise<{ now: number; peak: number }> {
    const status = await readFile(`/proc/${this.server.pid}/status`, 'utf8');
    const read = (name: string): number => Number(new RegExp(`${name}:\\s*(\\d+)`).exec(status)?.[1]) / 1024;
    return { now: read('VmRSS'), peak: read('VmHWM') };
  }

  async stop(): Promise<void> {
    await this.server.stop();
  }
}
