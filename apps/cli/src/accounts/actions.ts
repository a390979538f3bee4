import {
  createToken,
  createWebhookSecret,
  listEveryToken,
  listWebhookSecrets,
  revokeToken,
  revokeWebhookSecret,
} from '@ledgerline/library';
import { action } from '../command-context';
import { tell } from '../terminal/output';
import { table } from '../terminal/table';

export interface CreateTokenOptions {
  label?: string;
  subsonic?: boolean;
}

export const issueToken = action(
  async ({ library, caller, answer, json }, user: string, { label, subsonic }: CreateTokenOptions) => {
    const created = await createToken(library, caller, user, {
      kind: subsonic ? 'subsonic' : 'bearer',
      label,
    });
    const what = subsonic ? 'App password' : 'Token';
    if (!json) tell(`${what} ${created.id} for ${created.user}. Copy it now: it is not shown again.`);
    await answer(created, ({ token }) => [token]);
  },
);

export const listTokens = action(async ({ library, caller, answer }) => {
  await answer(await listEveryToken(library, caller), (tokens) =>
    table(
      ['ID', 'USER', 'KIND', 'CREATED', 'LAST USED', 'LABEL'],
      tokens.map(({ id, user, kind, createdAt, lastUsedAt, label }) => [
        id,
        user,
        kind,
        dayOf(createdAt),
        lastUsedAt && dayOf(lastUsedAt),
        label,
      ]),
    ),
  );
});

export const withdrawToken = action(async ({ library, caller, answer }, id: string) => {
  await answer(await revokeToken(library, caller, id), (token) => [
    `Revoked token ${token.id} of ${token.user}.`,
  ]);
});

export const createWebhook = action(async ({ library, caller, answer, json }, name: string) => {
  const created = await createWebhookSecret(library, caller, name);
  if (!json) tell(`Webhook secret "${created.name}". Copy it now: it is not shown again.`);
  await answer(created, ({ secret }) => [secret]);
});

export const listWebhooks = action(async ({ library, caller, answer }) => {
  await answer(await listWebhookSecrets(library, caller), (secrets) =>
    table(
      ['NAME', 'CREATED', 'ID'],
      secrets.map(({ name, createdAt, id }) => [name, dayOf(createdAt), id]),
    ),
  );
});

export const revokeWebhook = action(async ({ library, caller, answer }, nameOrId: string) => {
  await answer(await revokeWebhookSecret(library, caller, nameOrId), ({ name }) => [
    `Revoked the webhook secret "${name}".`,
  ]);
});

function dayOf(time: string): string {
  return time.slice(0, 'YYYY-MM-DD'.length);
}
