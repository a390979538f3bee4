import { conflict, newId, notFound } from '@ledgerline/domain';
import { deleteWebhookSecret, insertWebhookSecret, loadWebhookSecrets } from '@ledgerline/store';
import type { WebhookSecretRecord } from '@ledgerline/store';
import { findNamed, parseName } from '../accounts/users';
import type { Library } from '../library';
import { digestOf, newSecret } from '../secrets/bearer-secrets';
import { seal } from '../secrets/sealing';
import { useCase } from '../use-case';

/** Lets another program ask for a rescan, and do nothing else. */
export interface WebhookSecret {
  id: string;
  name: string;
  createdAt: string;
}

export interface NewWebhookSecret extends WebhookSecret {
  /** Shown only once, when it is created. */
  secret: string;
}

export const createWebhookSecret = useCase(
  'admin',
  async ({ config, store }, _caller, given: string): Promise<NewWebhookSecret> => {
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
      const created = { id: newId(), name, createdAt: new Date().toISOString() };
      await insertWebhookSecret(tx, { ...created, digest: digestOf(secret), sealed });
      return { ...created, secret };
    });
  },
);

export const listWebhookSecrets = useCase('admin', async ({ store }): Promise<WebhookSecret[]> =>
  (await loadWebhookSecrets(store)).map(viewSecret),
);

export const revokeWebhookSecret = useCase(
  'admin',
  ({ store }, _caller, nameOrId: string): Promise<WebhookSecret> =>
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

function viewSecret({ id, name, createdAt }: WebhookSecretRecord): WebhookSecret {
  return { id, name, createdAt };
}
