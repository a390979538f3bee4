import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import {
  runLedgerline,
  SmallDisks,
  startGoogleStandIn,
  startLedgerline,
  startPostgres,
  startRedis,
  tempFolder,
} from '@ledgerline/testing';
import type {
  CommandResult,
  GoogleStandIn,
  LedgerlineProcess,
  TestPostgres,
  TestRedis,
} from '@ledgerline/testing';

export type SetUp = 'embedded' | 'apart';

const COMMAND_OF = {
  server: ['serve', '--port', '0'],
  api: ['serve', '--port', '0', '--no-workers'],
  scanner: ['worker', 'scanner'],
  'sheet-sync': ['worker', 'sheet-sync'],
  transcoder: ['worker', 'transcoder'],
};
export type Role = keyof typeof COMMAND_OF;

const ROLES_OF: Record<SetUp, Role[]> = {
  embedded: ['server'],
  apart: (['api', 'scanner', 'sheet-sync', 'transcoder'] as const).flatMap((role) => [role, role]),
};
const RETRY_BASE_MS = 250;
/** For a start or an answer, which can take minutes on a busy machine. */
const PATIENCE_MS = 300_000;

export interface Member {
  role: Role;
  process: LedgerlineProcess;
  url?: string;
  wasKilled?: boolean;
}

export interface Answer {
  status: number;
  body: unknown;
}

/** The real processes of one library, and the servers and disks that they use. */
export class Installation {
  readonly data = tempFolder();
  readonly device = tempFolder();
  readonly deviceLog = join(tempFolder(), 'changes');
  /** Every process that was started, also those that are gone. */
  readonly members: Member[] = [];
  google!: GoogleStandIn;
  disks: SmallDisks | null = null;
  postgres: TestPostgres | null = null;
  redis: TestRedis | null = null;
  private env: Record<string, string> = {};
  private token = '';

  constructor(readonly setUp: SetUp) {}

  async start(): Promise<void> {
    this.google = await startGoogleStandIn({ retryBaseMs: RETRY_BASE_MS });
    // A sync then lasts long enough for a fault, or a second sync, to meet it.
    this.google.latencyMs = 20;
    this.disks = await SmallDisks.mount([this.data, this.device]);
    writeFileSync(this.deviceLog, '');
    this.env = {
      ...this.google.env,
      LEDGERLINE_DATA: this.data,
      NODE_OPTIONS: `--import=${new URL('device-spy.fixture.mjs', import.meta.url).href}`,
      SOAK_DEVICE: this.device,
      SOAK_DEVICE_LOG: this.deviceLog,
    };
    if (this.setUp === 'apart') {
      [this.postgres, this.redis] = await Promise.all([startPostgres({ onSmallDisk: true }), startRedis()]);
      Object.assign(this.env, { DATABASE_URL: await this.postgres.newUrl(), REDIS_URL: this.redis.url });
    }
    await this.run(['user', 'add', 'parent', '--admin', '--password-stdin'], 'a password');
    this.token = (await this.run(['--json', 'token', 'create', 'parent'])).json<{ token: string }>().token;
    await this.startMissing();
  }

  get living(): Member[] {
    return this.members.filter(({ process, wasKilled }) => process.running && !wasKilled);
  }

  get urls(): string[] {
    return this.living.flatMap(({ url }) => url ?? []);
  }

  /** The device's folder, as this process sees it. */
  get deviceFiles(): string {
    return this.disks?.outside(this.device) ?? this.device;
  }

  /** Does what a supervisor would. */
  async startMissing(): Promise<void> {
    const missing = [...ROLES_OF[this.setUp]];
    for (const { role } of this.living) missing.splice(missing.indexOf(role), 1);
    await Promise.all(missing.map((role) => this.launch(role)));
  }

  kill(member: Member): Promise<void> {
    member.wasKilled = true;
    return member.process.kill();
  }

  run(args: readonly string[], input?: string): Promise<CommandResult> {
    return runLedgerline(args, this.env, { input, disks: this.disks ?? undefined });
  }

  async ask(url: string, method: string, path: string, body?: unknown): Promise<Answer> {
    const response = await fetch(url + path, {
      method,
      headers: { Authorization: `Bearer ${this.token}`, 'Content-Type': 'application/json' },
      body: body === undefined ? undefined : JSON.stringify(body),
      signal: AbortSignal.timeout(PATIENCE_MS),
    });
    return { status: response.status, body: await response.json() };
  }

  /** The answer to a request that must succeed. */
  async call<T>(method: string, path: string, body?: unknown): Promise<T> {
    const answer = await this.ask(this.urls[0] ?? '', method, path, body);
    if (answer.status < 300) return answer.body as T;
    throw new Error(`${method} ${path} gave ${answer.status}: ${JSON.stringify(answer.body)}`);
  }

  async close(): Promise<void> {
    await Promise.all(this.living.map((member) => this.kill(member)));
    await Promise.all([this.postgres?.stop('SIGQUIT'), this.redis?.stop(), this.google.close()]);
    await Promise.all([this.disks?.unmount(), this.postgres?.disk?.unmount()]);
  }

  private async launch(role: Role): Promise<void> {
    const process = startLedgerline(COMMAND_OF[role], this.env, { disks: this.disks ?? undefined });
    const member: Member = { role, process };
    this.members.push(member);
    await process.printed(/is listening|worker is running/, PATIENCE_MS);
    if (COMMAND_OF[role][0] === 'serve') member.url = await process.url();
  }
}
