import { fold } from '@ledgerline/domain';
import type { Database, Transaction } from '../database/database';

export interface WebhookSecretRecord {
  id: string;
  name: string;
  digest: string;
  sealed: string;
  createdAt: string;
}

export async function insertWebhookSecret(
  { prisma }: Transaction,
  secret: WebhookSecretRecord,
): Promise<void> {
  await prisma.webhookSecret.create({ data: { ...secret, foldedName: fold(secret.name) } });
}

/** Oldest first. */
export function loadWebhookSecrets({ prisma }: Database): Promise<WebhookSecretRecord[]> {
  return prisma.$queryRaw<WebhookSecretRecord[]>`
    SELECT id, name, digest, sealed, created_at AS "createdAt" FROM webhook_secrets ORDER BY created_at, id`;
}

export async function deleteWebhookSecret({ prisma }: Transaction, id: string): Promise<void> {
  await prisma.webhookSecret.deleteMany({ where: { id } });
}
