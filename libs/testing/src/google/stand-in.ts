import { once } from 'node:events';
import { writeFileSync } from 'node:fs';
import { createServer, type IncomingMessage, type Server, type ServerResponse } from 'node:http';
import type { AddressInfo } from 'node:net';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { messageOf } from '@ledgerline/domain';
import type { GoogleCredentials, GoogleOptions, Quotas } from '@ledgerline/google';
import { tempFolder } from '../services/temp-folders';
import { DriveRoutes } from './drive/drive-routes';
import { StandInDrive } from './drive/stand-in-drive';
import { STAND_IN_USER, StandInOAuth, standInServiceAccount } from './oauth';
import { QuotaMeter, RequestLog, StandInClock } from './server/bookkeeping';
import { ANSWERS, answerWithFault, type FaultChoice, type FaultName } from './server/fault-catalogue';
import { Faults } from './server/faults';
import { readRequest, sendAnswer } from './server/http';
import { htmlPage, Refusal, sheetsError, type Answer, type StandInRequest } from './server/messages';
import { SheetsRoutes } from './sheets/sheets-routes';
import { StandInSheets } from './sheets/stand-in-sheets';

type HookResult = FaultName | FaultChoice | undefined | void;

/** Runs before a request is applied, which waits for it. It may act as a person, and may return a fault. */
export type RequestHook = (request: StandInRequest) => HookResult | Promise<HookResult>;

export type StandInEnv = Record<
  'LEDGERLINE_GOOGLE_URL' | 'LEDGERLINE_GOOGLE_CREDENTIALS' | 'LEDGERLINE_RETRY_BASE_MS',
  string
>;

/** Starts Drive, Sheets and sign-in on one loopback port. */
export async function startGoogleStandIn({ retryBaseMs = 2 } = {}): Promise<GoogleStandIn> {
  // A connection that the server ended while idle would look like a lost write.
  const server = createServer({ keepAliveTimeout: 0, noDelay: true }).listen(0, '127.0.0.1');
  await once(server, 'listening');
  return new GoogleStandIn(server, retryBaseMs);
}

export class GoogleStandIn {
  readonly url: string;
  clock!: StandInClock;
  drive!: StandInDrive;
  sheets!: StandInSheets;
  oauth!: StandInOAuth;
  readonly faults = new Faults();
  readonly requests = new RequestLog();
  /** A delay before each request is applied. */
  latencyMs = 0;

  private driveRoutes!: DriveRoutes;
  private sheetsRoutes!: SheetsRoutes;
  private meter: QuotaMeter | null = null;
  private readonly hooks = new Set<RequestHook>();
  private readonly files = new Map<string, string>();
  /** What a hook or the stand-in itself threw. The client saw only a 500, so `close` reports it. */
  private readonly mishaps: unknown[] = [];

  constructor(
    private readonly server: Server,
    readonly retryBaseMs: number,
  ) {
    this.url = `http://127.0.0.1:${(server.address() as AddressInfo).port}`;
    this.startAfresh();
    server.on('request', (incoming, response) => {
      this.serve(incoming, response).catch((error: unknown) => {
        if (!incoming.complete) return void response.destroy();
        this.mishaps.push(error);
        return sendAnswer(response, sheetsError(500, 'INTERNAL', `The stand-in failed: ${messageOf(error)}`));
      });
    });
  }

  /** The variables that point Ledgerline here, signed in as a user. */
  get env(): StandInEnv {
    return this.envFor('authorized_user');
  }

  envFor(type: GoogleCredentials['type']): StandInEnv {
    return {
      LEDGERLINE_GOOGLE_URL: this.url,
      LEDGERLINE_GOOGLE_CREDENTIALS: this.jsonFile(type, this.clientOptions(type).credentials),
      LEDGERLINE_RETRY_BASE_MS: String(this.retryBaseMs),
    };
  }

  /** What `createGoogle` needs to call this stand-in. */
  clientOptions(type: GoogleCredentials['type'] = 'authorized_user'): GoogleOptions {
    const credentials = type === 'authorized_user' ? STAND_IN_USER : standInServiceAccount();
    return { credentials, rootUrl: this.url, retryBaseMs: this.retryBaseMs };
  }

  /** The path of a Desktop client's file, for `google login`. */
  get clientFile(): string {
    const { client_id, client_secret } = STAND_IN_USER;
    return this.jsonFile('client', { installed: { client_id, client_secret } });
  }

  /** The same file as it is downloaded later, when Google no longer shows the secret. */
  get clientFileWithoutSecret(): string {
    return this.jsonFile('later-client', { installed: { client_id: STAND_IN_USER.client_id } });
  }

  /** Opens the consent page as a browser would, and gives the address that it redirects to. */
  async visitConsentPage(url: string): Promise<string> {
    if (!url.startsWith(`${this.url}/`)) throw new Error(`${url} is not on the stand-in.`);
    const response = await fetch(url, { redirect: 'manual' });
    const [location, page] = [response.headers.get('location'), await response.text()];
    if (location === null) throw new Error(`The consent page refused: ${page}`);
    return location;
  }

  /** Gives a function that removes the hook. */
  beforeRequest(hook: RequestHook): () => void {
    this.hooks.add(hook);
    return () => void this.hooks.delete(hook);
  }

  /** From now on, calls over Google's quotas, or these, are refused. A minute is 60 retry units. */
  enforceQuotas(limits: Partial<Quotas> = {}): void {
    this.meter = new QuotaMeter(limits, 60 * this.retryBaseMs);
  }

  /** Forgets everything. `drive`, `sheets`, `oauth` and `clock` are new objects afterwards. */
  reset(): void {
    this.drive.channels.stopAll();
    this.faults.clear();
    this.requests.clear();
    this.hooks.clear();
    this.latencyMs = 0;
    this.meter = null;
    this.startAfresh();
  }

  async close(): Promise<void> {
    this.drive.channels.stopAll();
    const closed = new Promise((resolve) => this.server.close(resolve));
    this.server.closeAllConnections();
    await closed;
    if (this.mishaps.length > 0) throw this.mishaps.splice(0)[0];
  }

  private startAfresh(): void {
    this.clock = new StandInClock();
    this.oauth = new StandInOAuth(this.clock);
    this.drive = new StandInDrive(this.clock);
    this.sheets = new StandInSheets(this.drive, this.clock);
    this.driveRoutes = new DriveRoutes(this.drive);
    this.sheetsRoutes = new SheetsRoutes(this.sheets, this.drive);
  }

  private async serve(incoming: IncomingMessage, response: ServerResponse): Promise<void> {
    const request = await readRequest(incoming, this.clock.now());
    if (!request) return sendAnswer(response, htmlPage(404));
    this.requests.add(request);
    if (this.latencyMs > 0) await sleep(this.latencyMs);
    const fault = (await this.runHooks(request)) ?? this.faults.take(request);
    const answer = fault ? answerWithFault(fault, request, () => this.apply(request)) : this.apply(request);
    if (answer === 'hang') return;
    if (answer === 'reset') return void response.destroy();
    request.status = answer.status;
    await sendAnswer(response, answer, (bytes) => {
      if (answer.isFileContent) request.downloadedBytes += bytes;
    });
  }

  private async runHooks(request: StandInRequest): Promise<FaultChoice | undefined> {
    let choice: FaultChoice | undefined;
    for (const hook of [...this.hooks]) {
      const result = await hook(request);
      if (result) choice ??= typeof result === 'string' ? { fault: result } : result;
    }
    return choice;
  }

  private apply(request: StandInRequest): Answer {
    try {
      if (request.service === 'oauth') return this.oauth.answer(request);
      const grant = this.oauth.authenticate(request);
      const isDrive = request.service === 'drive';
      if (this.meter?.admit(request) === false)
        return isDrive ? ANSWERS.driveRateLimit : ANSWERS.sheetsRateLimit;
      return isDrive ? this.driveRoutes.answer(request, grant) : this.sheetsRoutes.answer(request, grant);
    } catch (error) {
      if (error instanceof Refusal) return error.answer;
      throw error;
    }
  }

  private jsonFile(name: string, content: object): string {
    let path = this.files.get(name);
    if (path === undefined) {
      this.files.set(name, (path = join(tempFolder(), `${name}.json`)));
      writeFileSync(path, JSON.stringify(content));
    }
    return path;
  }
}
