import { ROLES, type User } from '@ledgerline/domain';
import {
  LINK_KINDS,
  MAX_PASSWORD_LENGTH,
  MIN_CHOSEN_PASSWORD_LENGTH,
  TOKEN_KINDS,
} from '@ledgerline/library';
import type { Account, AccountLink, BrowserSession, LinkFacts, TokenRecord } from '@ledgerline/library';
import { z } from 'zod';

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

export const user = z.object({ id: z.string(), name: z.string(), role }) satisfies z.ZodType<User>;
export const ownAccount = user.extend({ sourceIds });
export const account = ownAccount.extend({ createdAt: z.string() }) satisfies z.ZodType<Account>;
export const newUser = z.strictObject({
  name: typed,
  password: typed,
  role: role.default('listener'),
  sourceIds: sourceIds.optional(),
});
export const rightsChange = z.strictObject({ role: role.optional(), sourceIds: sourceIds.optional() });

export const credentials = z.strictObject({ name: typed, password: typed });
export const joining = z.strictObject({ token: linkToken, name: typed, password: chosenPassword });
export const passwordReset = z.strictObject({ token: linkToken, password: chosenPassword });
export const passwordChange = z.strictObject({ currentPassword: typed, newPassword: chosenPassword });

export const link = z.object({
  id: z.string(),
  kind: z.enum(LINK_KINDS),
  userId: text.describe('Whose password it resets'),
  role,
  sourceIds,
  label: text,
  createdAt: z.string(),
  expiresAt: z.string(),
}) satisfies z.ZodType<AccountLink>;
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
  lastUsedAt: text.describe('Kept for app passwords only, to within an hour'),
}) satisfies z.ZodType<TokenRecord>;
export const issuedToken = token.extend({ token: z.string() });
export const newOwnToken = z.strictObject({ kind: tokenKind.default('bearer'), label: typed.optional() });
export const newToken = newOwnToken.extend({ user: typed.describe("The user's name") });

export const browserSession = z.object({
  id: z.string(),
  userAgent: text,
  address: z.string().describe('Where it signed in from'),
  createdAt: z.string(),
  lastUsedAt: z.string().describe('To within an hour'),
  current: z.boolean().describe('Whether it is the one that asks'),
}) satisfies z.ZodType<BrowserSession>;
