import { generateKeyPairSync } from 'node:crypto';
import type { AuthorizedUser, ServiceAccount } from '@ledgerline/google';

/** Every secret of the stand-in contains this, so that one search finds any leak. */
export const STAND_IN_SECRET = 'stand-in-secret';

export const STAND_IN_USER: AuthorizedUser = {
  type: 'authorized_user',
  client_id: 'stand-in-client',
  client_secret: `${STAND_IN_SECRET}-client`,
  refresh_token: `${STAND_IN_SECRET}-refresh`,
};

let serviceAccount: ServiceAccount | undefined;

/** Made on first use, because a key takes a while. */
export function standInServiceAccount(): ServiceAccount {
  return (serviceAccount ??= {
    type: 'service_account',
    client_email: 'ledgerline@stand-in.example',
    private_key: generateKeyPairSync('rsa', { modulusLength: 2048 })
      .privateKey.export({ type: 'pkcs8', format: 'pem' })
      .toString(),
  });
}
