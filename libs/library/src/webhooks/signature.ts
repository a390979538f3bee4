import { createHmac, timingSafeEqual } from 'node:crypto';
import { LedgerlineError, messageOf, unauthenticated } from '@ledgerline/domain';
import { loadWebhookSecrets } from '@ledgerline/store';
import type { Library } from '../library';
import { unseal } from '../secrets/sealing';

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
