import {
  createTokenOfKind,
  createWebhookSecret,
  listWebhookSecrets,
  revokeToken as removeToken,
  revokeWebhookSecret,
} from '@ledgerline/library';
import { listTokens as loadTokens } from '@ledgerline/store';
import type { Command } from 'commander';
import { withLibrary } from '../command-context';
import { tell } from '../terminal/output';
import { table } from '../terminal/table';

export interface CreateTokenOptions {
  label?: string;
  subsonic?: boolean;
}

export function createToken(
  command: Command,
  user: string,
  { label, subsonic }: CreateTokenOptions,
): Promise<void> {
  return withLibrary(command, 'admin', async ({ library, answer, json }) => {
    const created = await createTokenOfKind(library, subsonic ? 'subsonic' : 'bearer', user, label);
    const what = subsonic ? 'App password' : 'Token';
    if (!json) tell(`${what} ${created.id} for ${created.user}. Copy it now: it is not shown again.`);
    await answer(created, ({ token }) => [token]);
  });
}

export function listTokens(command: Command): Promise<void> {
  return withLibrary(command, 'admin', async ({ library, answer }) => {
    await answer(await loadTokens(library.store), (tokens) =>
      table(
        ['ID', 'USER', 'KIND', 'CREATED', 'LABEL'],
        tokens.map(({ id, user, kind, createdAt, label }) => [id, user, kind, dayOf(createdAt), label]),
      ),
    );
  });
}

export function revokeToken(command: Command, id: string): Promise<void> {
  return withLibrary(command, 'admin', async ({ library, answer }) => {
    await answer(await removeToken(library.store, id), (token) => [
      `Revoked token ${token.id} of ${token.user}.`,
    ]);
  });
}

export function createWebhook(command: Command, name: string): Promise<void> {
  return withLibrary(command, 'admin', async ({ library, answer, json }) => {
    const created = await createWebhookSecret(library, name);
    if (!json) tell(`Webhook secret "${created.name}". Copy it now: it is not shown again.`);
    await answer(created, ({ secret }) => [secret]);
  });
}

export function listWebhooks(command: Command): Promise<void> {
  return withLibrary(command, 'admin', async ({ library, answer }) => {
    await answer(await listWebhookSecrets(library.store), (secrets) =>
      table(
        ['NAME', 'CREATED', 'ID'],
        secrets.map(({ name, createdAt, id }) => [name, dayOf(createdAt), id]),
      ),
    );
  });
}

export function revokeWebhook(command: Command, nameOrId: string): Promise<void> {
  return withLibrary(command, 'admin', async ({ library, answer }) => {
    await answer(await revokeWebhookSecret(library.store, nameOrId), ({ name }) => [
      `Revoked the webhook secret "${name}".`,
    ]);
  });
}

function dayOf(time: string): string {
  return time.slice(0, 'YYYY-MM-DD'.length);
}
