import {
  deleteTokens,
  deleteWebhookSecret,
  listAccounts,
  listTokens,
  loadWebhookSecrets,
} from '@ledgerline/store';
import type { Account, Database, TokenRecord, Transaction } from '@ledgerline/store';
import { forAdmins } from '../use-case';
import { accountOf } from './users';

/** What a user has seen that goes on working without them, as other people and programs rely on it. */
export interface KnownSecrets {
  webhookSecrets: { id: string; name: string; createdAt: string; makerId: string | null }[];
  /** The tokens and app passwords that they made for others. */
  tokens: TokenRecord[];
}

/** Also for a user who was removed. */
export const listSecretsKnownTo = forAdmins(async ({ store }, _caller, userId: string) => {
  const removed = (await listAccounts(store, 'removed')).find(({ id }) => id === userId);
  return secretsKnownTo(store, removed ?? (await accountOf(store, userId)));
});

export async function revokeSecretsKnownTo(tx: Transaction, account: Account): Promise<void> {
  const { webhookSecrets, tokens } = await secretsKnownTo(tx, account);
  for (const { id } of webhookSecrets) await deleteWebhookSecret(tx, id);
  for (const { id } of tokens) await deleteTokens(tx, { id });
}

/** A webhook secret of an older format names no maker, so any admin may know it. */
async function secretsKnownTo(db: Database, { id: userId, role }: Account): Promise<KnownSecrets> {
  return {
    webhookSecrets: (await loadWebhookSecrets(db))
      .filter(({ makerId }) => makerId === userId || (makerId === null && role === 'admin'))
      .map(({ id, name, createdAt, makerId }) => ({ id, name, createdAt, makerId })),
    tokens: (await listTokens(db)).filter((token) => token.makerId === userId && token.userId !== userId),
  };
}
