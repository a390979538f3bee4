import type { QuotaLedger } from '@ledgerline/domain';
import type { GoogleCredentials } from './sign-in/credentials';

export interface ConnectionOptions {
  /** One root for Drive, Sheets and sign-in, in place of Google's hosts. No other origin is then contacted. */
  rootUrl?: string | null;
  /** The unit of every wait; 1000 by default. A quota's minute is 60 of them. */
  retryBaseMs?: number;
  /** How long Google may stay silent: by default 20 seconds, or 3 minutes for a call that moves cells. */
  timeoutMs?: number;
  /** Ends every wait and request, at shutdown. */
  signal?: AbortSignal;
}

/** Allowances for each minute. */
export interface Quotas {
  driveUnits: number;
  sheetsReads: number;
  sheetsWrites: number;
}

export interface GoogleOptions extends ConnectionOptions {
  credentials: GoogleCredentials;
  /** Shares the quotas with other processes. By default the count is kept in memory. */
  ledger?: QuotaLedger;
  quotas?: Partial<Quotas>;
}

export const DEFAULT_RETRY_BASE_MS = 1000;
export const DEFAULT_QUOTAS: Quotas = { driveUnits: 325_000, sheetsReads: 60, sheetsWrites: 60 };
