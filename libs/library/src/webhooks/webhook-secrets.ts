import { createHmac, timingSafeEqual } from 'node:crypto';
import { conflict, LedgerlineError, messageOf, newId, notFound, unauthenticated } from '@ledgerline/domain';
import { deleteWebhookSecret, insertWebhookSecret, loadWebhookSecrets } from '@ledgerline/store';
import type { WebhookSecretRecord } from '@ledgerline/store';
import { findNamed, parseName } from '../accounts/users';
import type { Library } from '../library';
import { digestOf, newSecret } from '../secrets/bearer-secrets';
import { seal, unseal } from '../secrets/sealing';
import { forAdmins } from '../use-case';

/** Lets another program ask for a rescan, and do nothing else. */
export interface WebhookSecret {
  id: string;
  name: string;
  createdAt: string;
  /** Null for one of an older format. */
  makerId: string | null;
}

export interface NewWebhookSecret extends WebhookSecret {
  /** Shown only once, when it is created. */
  secret: string;
}

export const createWebhookSecret = forAdmins(
  async ({ config, store }, caller, given: string): Promise<NewWebhookSecret> => {
    const name = parseName(given, "A webhook secret's name");
    const secret = newSecret('llw');
    const sealed = await seal(config, 'webhook-secret', secret);
    return store.write(async (tx) => {
      const namesake = findNamed(await loadWebhookSecrets(tx), name);
      if (namesake) {
        throw conflict(
          `There already is a webhook secret "${namesake.name}". Revoke it, or choose another name.`,
        );
      }
      const created = { id: newId(), name, createdAt: new Date().toISOString(), makerId: caller.id };
      await insertWebhookSecret(tx, { ...created, digest: digestOf(secret), sealed });
      return { ...created, secret };
    });
  },
);

export const listWebhookSecrets = forAdmins(async ({ store }): Promise<WebhookSecret[]> =>
  (await loadWebhookSecrets(store)).map(viewSecret),
);

export const revokeWebhookSecret = forAdmins(({ store }, _caller, nameOrId: string): Promise<WebhookSecret> =>
  store.write(async (tx) => {
    const secrets = await loadWebhookSecrets(tx);
    const secret = secrets.find(({ id }) => id === nameOrId) ?? findNamed(secrets, nameOrId);
    if (!secret) {
      throw notFound(
        'There is no webhook secret with that name or id.',
        '"ledgerline webhook list" shows them.',
      );
    }
    await deleteWebhookSecret(tx, secret.id);
    return viewSecret(secret);
  }),
);

export async function isWebhookSecret({ store }: Library, text: string): Promise<boolean> {
  const wanted = digestOf(text);
  return (await loadWebhookSecrets(store)).some(({ digest }) => digest === wanted);
}

function viewSecret({ id, name, createdAt, makerId }: WebhookSecretRecord): WebhookSecret {
  return { id, name, createdAt, makerId };
}

export const SIGNATURE_TOLERANCE_SECONDS = 300;

export interface SignedRequest {
  /** Seconds since 1970, as they were sent and signed. */
  timestamp: string;
  /** The HMAC-SHA256 of `timestamp.body` in hexadecimal, with or without `sha256=` before it. */
  signature: string;
  body: Uint8Array;
}

/** Throws unless one of the webhook secrets signed the request a short while ago. */
export async function verifySignature(
  { config, store, log }: Library,
  { timestamp, signature, body }: SignedRequest,
): Promise<void> {
  const [, hex] = /^(?:sha256=)?([\da-f]{64})$/i.exec(signature) ?? [];
  if (hex === undefined) throw refusal('The signature must be "sha256=" and 64 hexadecimal digits.');
  if (
    !/^\d+$/.test(timestamp) ||
    Math.abs(Date.now() / 1000 - Number(timestamp)) > SIGNATURE_TOLERANCE_SECONDS
  ) {
    throw refusal(
      `The timestamp must be the seconds since 1970, within ${SIGNATURE_TOLERANCE_SECONDS} of this server's clock.`,
    );
  }
  for (const { name, sealed } of await loadWebhookSecrets(store)) {
    // The caller is not authenticated yet, so the cause goes to the log, and the other secrets keep working.
    const secret = await unseal(config, 'webhook-secret', sealed).catch((error: unknown) =>
      log.warn({ webhookSecret: name }, messageOf(error)),
    );
    if (secret === undefined) continue;
    const expected = createHmac('sha256', secret).update(`${timestamp}.`).update(body).digest();
    if (timingSafeEqual(expected, Buffer.from(hex, 'hex'))) return;
  }
  throw refusal(
    'The signature matches no webhook secret. Sign the timestamp, a full stop and the exact body.',
  );
}

function refusal(message: string): LedgerlineError {
  return unauthenticated(message);
}
