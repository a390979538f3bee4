import { memoryQuotaLedger, type QuotaLedger } from '@ledgerline/domain';
import { Caller } from './caller';
import { driveCalls } from './drive/drive-calls';
import { createDriveClient, type DriveClient } from './drive/drive-client';
import { SheetsClient } from './sheets/sheets-client';
import { AccessTokens } from './sign-in/access-tokens';
import {
  grantedScopes,
  TRASHING_SCOPES,
  type GoogleCredentials,
  type GrantedScopes,
} from './sign-in/credentials';
import { DEFAULT_RETRY_BASE_MS, type ConnectionOptions } from './transport/exchange';
import { Pacer, withRetries } from './transport/pacer';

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

export const DEFAULT_QUOTAS: Quotas = { driveUnits: 325_000, sheetsReads: 60, sheetsWrites: 60 };

export interface Google {
  drive: DriveClient;
  sheets: SheetsClient;
  /** The address of the service account, if that is who signs in. */
  serviceAccount: string | null;
  /** Asks for a new access token, even just after a refusal, and reports what it allows. */
  check(): Promise<GrantedScopes>;
}

/** Where the ledger counts each quota. */
export const QUOTA_KEYS: Record<keyof Quotas, string> = {
  driveUnits: 'google.quota.drive',
  sheetsReads: 'google.quota.sheets-reads',
  sheetsWrites: 'google.quota.sheets-writes',
};

/** Cheap to call: nothing is loaded or sent before the first request. Keep one, as it holds the token. */
export function createGoogle(options: GoogleOptions): Google {
  const { credentials, ledger = memoryQuotaLedger(), quotas, ...connection } = options;
  const tokens = new AccessTokens(connection, credentials);
  const caller = new Caller(connection, tokens);
  const pacer = (quota: keyof Quotas): Pacer =>
    new Pacer({
      ledger,
      key: QUOTA_KEYS[quota],
      limit: quotas?.[quota] ?? DEFAULT_QUOTAS[quota],
      unitMs: connection.retryBaseMs ?? DEFAULT_RETRY_BASE_MS,
      shutdown: connection.signal,
    });
  const serviceAccount = credentials.type === 'service_account' ? credentials.client_email : null;
  // A service account shares a file that a person made, which takes the widest scope. No other call gets it.
  const sharer = serviceAccount
    ? new Caller(connection, new AccessTokens(connection, credentials, TRASHING_SCOPES))
    : caller;
  const drivePacer = pacer('driveUnits');
  return {
    serviceAccount,
    drive: createDriveClient(driveCalls(caller, drivePacer), driveCalls(sharer, drivePacer)),
    sheets: new SheetsClient(
      caller,
      { reads: pacer('sheetsReads'), writes: pacer('sheetsWrites') },
      serviceAccount,
    ),
    check: async () => grantedScopes((await withRetries(connection, () => tokens.renew())).scope),
  };
}
