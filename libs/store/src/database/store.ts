import { parseDatabaseUrl } from './address';
import { explainOutage, type Database, type Dialect, type Driver, type Transaction } from './database';

/** How soon a follower of the log notices what another process appended. */
const LOG_POLL_MS = 250;

/** The open database. Reading from it gives what is committed. */
export class Store implements Database {
  readonly prisma: Database['prisma'];
  readonly fast: Database['fast'];
  isOpen = true;
  private readonly followers = new Set<() => void>();

  private constructor(
    readonly dialect: Dialect,
    private readonly driver: Driver,
  ) {
    this.prisma = driver.reader.prisma;
    this.fast = driver.reader.fast;
  }

  /** Connects, and applies the migrations that are due. */
  static async open(databaseUrl: string): Promise<Store> {
    const address = parseDatabaseUrl(databaseUrl);
    const driver =
      address.dialect === 'sqlite'
        ? await (await import('./sqlite-driver')).openSqlite(address)
        : await (await import('./postgres-driver')).openPostgres(address);
    return new Store(address.dialect, driver);
  }

  /** One writer at a time across all processes, so `work` must be brief: no files, no network, no nesting. */
  async write<T>(work: (tx: Transaction) => Promise<T>): Promise<T> {
    let appended = false;
    const noteAppend = (): void => void (appended = true);
    const result = await this.driver
      .write((clients) => work({ dialect: this.dialect, ...clients, noteAppend }))
      .catch(explainOutage);
    if (appended) for (const wake of [...this.followers]) wake();
    return result;
  }

  snapshot<T>(work: (db: Database) => Promise<T>): Promise<T> {
    return this.driver
      .snapshot((clients) => work({ dialect: this.dialect, ...clients }))
      .catch(explainOutage);
  }

  /** Holds up every writer for as long as it takes to write the whole database again. */
  async compact(): Promise<void> {
    await this.driver.compact?.().catch(explainOutage);
  }

  /** Resolves when the log may have grown, or when `signal` aborts. */
  logMayHaveGrown(signal: AbortSignal): Promise<void> {
    return new Promise((resolve) => {
      const wake = (): void => {
        clearTimeout(timer);
        this.followers.delete(wake);
        signal.removeEventListener('abort', wake);
        resolve();
      };
      const timer = setTimeout(wake, signal.aborted ? 0 : LOG_POLL_MS);
      this.followers.add(wake);
      signal.addEventListener('abort', wake);
    });
  }

  close(): Promise<void> {
    this.isOpen = false;
    return this.driver.close();
  }
}
