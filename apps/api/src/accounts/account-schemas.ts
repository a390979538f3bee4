import { ROLES, type User } from '@ledgerline/domain';
import {
  LINK_KINDS,
  MAX_PASSWORD_LENGTH,
  MIN_CHOSEN_PASSWORD_LENGTH,
  TOKEN_KINDS,
  type KnownSecrets,
  type OpenLink,
} from '@ledgerline/library';
import type { Account, AccountLink, BrowserSession, LinkFacts, TokenRecord } from '@ledgerline/library';
import { z } from 'zod';
import { flag } from '../http/schemas';

const LONGEST_TYPED_TEXT = 2000;
const MOST_SOURCES = 1000;

const text = z.string().nullable();
const typed = z.string().max(LONGEST_TYPED_TEXT);
const role = z.enum(ROLES);
const sourceIds = z
  .array(z.string())
  .max(MOST_SOURCES)
  .nullable()
  .describe('Null gives every source, also those added later. An admin always has them all');
const chosenPassword = typed.describe(`${MIN_CHOSEN_PASSWORD_LENGTH} to ${MAX_PASSWORD_LENGTH} characters`);
const linkToken = typed.describe('What follows the # in the link');

const makerId = text.describe('Who made it, if that is known');
const endTokens = z.boolean().optional().describe('Also revoke every token and app password of the user');

export const user = z.object({ id: z.string(), name: z.string(), role }) satisfies z.ZodType<User>;
export const ownAccount = user.extend({ sourceIds });
export const account = ownAccount.extend({
  createdAt: z.string(),
  disabled: z.boolean(),
}) satisfies z.ZodType<Account>;
export const newUser = z.strictObject({
  name: typed,
  password: typed,
  role: role.default('listener'),
  sourceIds: sourceIds.optional(),
});
export const rightsChange = z.strictObject({ role: role.optional(), sourceIds: sourceIds.optional() });

export const credentials = z.strictObject({ name: typed, password: typed });
export const joining = z.strictObject({ token: linkToken, name: typed, password: chosenPassword });
export const passwordReset = z.strictObject({ token: linkToken, password: chosenPassword, endTokens });
export const passwordChange = z.strictObject({
  currentPassword: typed,
  newPassword: chosenPassword,
  endTokens,
});

export const link = z.object({
  id: z.string(),
  kind: z.enum(LINK_KINDS),
  userId: text.describe('Whose password it resets'),
  role,
  sourceIds,
  label: text,
  createdAt: z.string(),
  expiresAt: z.string(),
  makerId,
}) satisfies z.ZodType<AccountLink>;

export const openLink = link.extend({
  user: text.describe('The name of the user whose password it resets'),
  maker: text.describe("Its maker's name"),
}) satisfies z.ZodType<OpenLink>;

export const issuedLink = link.extend({ token: z.string(), path: z.string(), url: z.string() });
export const newInvitation = z.strictObject({
  role: role.default('listener'),
  sourceIds: sourceIds.default(null),
  label: typed.optional().describe('Whom it is for'),
});
export const linkQuestion = z.strictObject({ kind: z.enum(LINK_KINDS), token: linkToken });
export const linkFacts = link
  .pick({ kind: true, role: true, expiresAt: true })
  .extend({ name: text.describe('Whose password it resets') }) satisfies z.ZodType<LinkFacts>;

const tokenKind = z.enum(TOKEN_KINDS).describe('`subsonic` is the password of one app');

export const token = z.object({
  id: z.string(),
  userId: z.string(),
  user: z.string(),
  kind: tokenKind,
  label: text,
  createdAt: z.string(),
  lastUsedAt: text.describe('To within an hour'),
  makerId,
}) satisfies z.ZodType<TokenRecord>;
export const issuedToken = token.extend({ token: z.string() });
export const newOwnToken = z.strictObject({ kind: tokenKind.default('bearer'), label: typed.optional() });
export const newToken = newOwnToken.extend({ user: typed.describe("The user's name") });

export const knownSecrets = z.object({
  webhookSecrets: z.array(z.object({ id: z.string(), name: z.string(), createdAt: z.string(), makerId })),
  tokens: z.array(token).describe('Those that they made for others'),
}) satisfies z.ZodType<KnownSecrets>;

export const disabling = z.object({
  revokeSecrets: flag.describe('Also revoke what `GET /api/users/{id}/secrets` lists'),
});
export const removal = disabling.extend({
  erase: flag.describe(
    'Also take their name, listening and playlists out of the log. It takes a removed user too',
  ),
});

export const browserSession = z.object({
  id: z.string(),
  userAgent: text,
  address: z.string().describe('Where it signed in from'),
  createdAt: z.string(),
  lastUsedAt: z.string().describe('To within an hour'),
  current: z.boolean().describe('Whether it is the one that asks'),
}) satisfies z.ZodType<BrowserSession>;
