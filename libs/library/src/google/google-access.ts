import { setMaxListeners } from 'node:events';
import { LedgerlineError, messageWithHint } from '@ledgerline/domain';
import type { Explanation, Logger, QuotaLedger } from '@ledgerline/domain';
import { createGoogle, DEFAULT_QUOTAS, GoogleError, isGoogleFault } from '@ledgerline/google';
import type { Google, Quotas } from '@ledgerline/google';
import { readValue, writeValue, type Store } from '@ledgerline/store';
import type { Config } from '../config/config';
import {
  connectionOf,
  currentCredentials,
  forgetRefusal,
  loadRefusal,
  notSignedIn,
  saveRefusal,
} from './credentials';
import type { KnownCredentials, Refusal } from './credentials';

interface Connection {
  credentialsId: string;
  google: Google;
  /** What this process last knew, which saves a read of the database after every call. */
  refusal: Refusal | null;
}

/** A refusal can pass by itself, as when a clock is set right, so Google is asked again now and then. */
const RECHECK_MS = 15 * 60_000;

/** This process's way to Google. It keeps one client, and shares with other processes whether the sign-in works. */
export class GoogleAccess {
  private readonly closing = new AbortController();
  private connection: Connection | null = null;
  private lastWarning: string | null = null;

  constructor(
    private readonly config: Config,
    private readonly store: Store,
    private readonly log: Logger,
  ) {
    setMaxListeners(0, this.closing.signal);
  }

  /** Sends nothing. It gives a client even for a sign-in that was refused, so that a command can try again. */
  async connect(): Promise<Google> {
    return (await this.currentConnection()).google;
  }

  /** Whether background work that needs Google should wait. The reason is logged once. */
  async needsSignIn(): Promise<boolean> {
    const obstacle = await this.obstacle();
    this.announce(obstacle);
    return obstacle !== null;
  }

  /** Ends every request and wait. */
  close(): void {
    this.closing.abort();
  }

  private async obstacle(): Promise<Explanation | null> {
    let connection: Connection;
    try {
      connection = await this.currentConnection();
    } catch (error) {
      if (error instanceof LedgerlineError) return error;
      throw error;
    }
    if (connection.refusal && Math.abs(Date.now() - connection.refusal.at) > RECHECK_MS) {
      await this.noteRefusal(connection, connection.refusal);
      await connection.google.check().catch((error: unknown) => {
        if (!(error instanceof GoogleError)) throw error;
      });
    }
    return connection.refusal;
  }

  private async currentConnection(): Promise<Connection> {
    const known = await currentCredentials(this.config, this.store);
    if (!known) throw notSignedIn();
    const refusal = await loadRefusal(this.store, known.id);
    // A client repeats a refusal from memory for a while, so it is replaced once another process disproves it.
    if (this.connection?.credentialsId !== known.id || (this.connection.refusal && !refusal)) {
      this.connection = this.newConnection(known);
    }
    this.connection.refusal = refusal;
    return this.connection;
  }

  private newConnection({ id, credentials }: KnownCredentials): Connection {
    const client = createGoogle({
      ...connectionOf(this.config),
      credentials,
      quotas: quotasOf(this.config),
      ledger: sharedQuotaLedger(this.store),
      signal: this.closing.signal,
    });
    const connection: Connection = {
      credentialsId: id,
      refusal: null,
      google: watchSignIn(client, {
        accepted: () => this.noteAcceptance(connection),
        refused: async (error) => {
          if (connection === this.connection && !connection.refusal)
            await this.noteRefusal(connection, error);
        },
      }),
    };
    return connection;
  }

  private async noteRefusal(connection: Connection, { message, hint }: Explanation): Promise<void> {
    const refusal = { message, hint, at: Date.now() };
    await this.store.write((tx) => saveRefusal(tx, connection.credentialsId, refusal));
    connection.refusal = refusal;
    this.announce(refusal);
  }

  private async noteAcceptance(connection: Connection): Promise<void> {
    if (!connection.refusal) return;
    connection.refusal = null;
    await this.store.write((tx) => forgetRefusal(tx, connection.credentialsId));
  }

  private announce(cause: Explanation | null): void {
    const obstacle = cause && messageWithHint(cause);
    if (obstacle === this.lastWarning) return;
    this.lastWarning = obstacle;
    if (obstacle === null) this.log.info({}, 'Signed in to Google: work on Drive and the Sheet carries on.');
    else this.log.warn({}, `Work on Drive and the Sheet is paused. ${obstacle}`);
  }
}

export function quotasOf({ driveQuota }: Config): Quotas {
  return { ...DEFAULT_QUOTAS, driveUnits: driveQuota ?? DEFAULT_QUOTAS.driveUnits };
}

/** Counts Google's quotas in the database, so that all processes stay within them together. */
export function sharedQuotaLedger(store: Store): QuotaLedger {
  return {
    update: (key, change) =>
      store.write(async (tx) => {
        const before = await readValue<string>(tx, key);
        const { stored, result } = change(before);
        if (stored !== before) await writeValue(tx, key, stored);
        return result;
      }),
  };
}

export interface SignInWatcher {
  accepted(): Promise<void>;
  refused(error: GoogleError): Promise<void>;
}

/** Wraps a client, and tells the watcher after each call whether Google accepted the sign-in. */
export function watchSignIn(google: Google, watcher: SignInWatcher): Google {
  const watch = <T>(call: Promise<T>): Promise<T> =>
    call.then(
      async (result) => {
        await watcher.accepted();
        return result;
      },
      async (error: unknown) => {
        if (isGoogleFault(error, 'sign-in-needed')) await watcher.refused(error);
        throw error;
      },
    );
  const watchMethods = <Client extends object>(client: Client): Client =>
    new Proxy(client, {
      get(target, name) {
        const member: unknown = Reflect.get(target, name);
        if (typeof member !== 'function') return member;
        return (...args: unknown[]): unknown => {
          const result: unknown = Reflect.apply(member, target, args);
          return result instanceof Promise ? watch(result) : result;
        };
      },
    });
  return {
    serviceAccount: google.serviceAccount,
    drive: watchMethods(google.drive),
    sheets: watchMethods(google.sheets),
    check: () => watch(google.check()),
  };
}
