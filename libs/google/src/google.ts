import { memoryQuotaLedger } from '@ledgerline/domain';
import { driveCalls } from './drive/drive-calls';
import { createDriveClient } from './drive/drive-client';
import type { DriveClient } from './drive/drive-client';
import { DEFAULT_QUOTAS, DEFAULT_RETRY_BASE_MS } from './options';
import type { GoogleOptions, Quotas } from './options';
import { SheetsClient } from './sheets/sheets-client';
import { AccessTokens } from './sign-in/access-tokens';
import { grantedScopes } from './sign-in/scopes';
import type { GrantedScopes } from './sign-in/scopes';
import { Caller } from './transport/caller';
import { Pacer } from './transport/pacer';
import { withRetries } from './transport/retry';

export interface Google {
  drive: DriveClient;
  sheets: SheetsClient;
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
  return {
    drive: createDriveClient(driveCalls(caller, pacer('driveUnits'))),
    sheets: new SheetsClient(
      caller,
      { reads: pacer('sheetsReads'), writes: pacer('sheetsWrites') },
      credentials.type === 'service_account' ? credentials.client_email : null,
    ),
    check: async () => grantedScopes((await withRetries(connection, () => tokens.renew())).scope),
  };
}
