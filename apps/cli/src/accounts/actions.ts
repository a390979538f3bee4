import {
  createToken,
  createWebhookSecret,
  listEveryToken,
  listWebhookSecrets,
  revokeToken,
  revokeWebhookSecret,
} from '@ledgerline/library';
import type { Command } from 'commander';
import { withLibrary } from '../command-context';
import { tell } from '../terminal/output';
import { table } from '../terminal/table';

export interface CreateTokenOptions {
  label?: string;
  subsonic?: boolean;
}

export function issueToken(
  command: Command,
  user: string,
  { label, subsonic }: CreateTokenOptions,
): Promise<void> {
  return withLibrary(command, async ({ library, caller, answer, json }) => {
    const created = await createToken(library, caller, user, {
      kind: subsonic ? 'subsonic' : 'bearer',
      label,
    });
    const what = subsonic ? 'App password' : 'Token';
    if (!json) tell(`${what} ${created.id} for ${created.user}. Copy it now: it is not shown again.`);
    await answer(created, ({ token }) => [token]);
  });
}

export function listTokens(command: Command): Promise<void> {
  return withLibrary(command, async ({ library, caller, answer }) => {
    await answer(await listEveryToken(library, caller), (tokens) =>
      table(
        ['ID', 'USER', 'KIND', 'CREATED', 'LABEL'],
        tokens.map(({ id, user, kind, createdAt, label }) => [id, user, kind, dayOf(createdAt), label]),
      ),
    );
  });
}

export function withdrawToken(command: Command, id: string): Promise<void> {
  return withLibrary(command, async ({ library, caller, answer }) => {
    await answer(await revokeToken(library, caller, id), (token) => [
      `Revoked token ${token.id} of ${token.user}.`,
    ]);
  });
}

export function createWebhook(command: Command, name: string): Promise<void> {
  return withLibrary(command, async ({ library, caller, answer, json }) => {
    const created = await createWebhookSecret(library, caller, name);
    if (!json) tell(`Webhook secret "${created.name}". Copy it now: it is not shown again.`);
    await answer(created, ({ secret }) => [secret]);
  });
}

export function listWebhooks(command: Command): Promise<void> {
  return withLibrary(command, async ({ library, caller, answer }) => {
    await answer(await listWebhookSecrets(library, caller), (secrets) =>
      table(
        ['NAME', 'CREATED', 'ID'],
        secrets.map(({ name, createdAt, id }) => [name, dayOf(createdAt), id]),
      ),
    );
  });
}

export function revokeWebhook(command: Command, nameOrId: string): Promise<void> {
  return withLibrary(command, async ({ library, caller, answer }) => {
    await answer(await revokeWebhookSecret(library, caller, nameOrId), ({ name }) => [
      `Revoked the webhook secret "${name}".`,
    ]);
  });
}

function dayOf(time: string): string {
  return time.slice(0, 'YYYY-MM-DD'.length);
}
