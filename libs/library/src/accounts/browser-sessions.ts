import { cleanText, newId, notFound, type User } from '@ledgerline/domain';
import {
  browserSessionWithDigest,
  deleteBrowserSessions,
  insertBrowserSession,
  loadBrowserSessions,
  noteBrowserSessionUse,
} from '@ledgerline/store';
import type { BrowserSession, Database, Transaction } from '@ledgerline/store';
import type { Library } from '../library';
import { digestOf, newSecret } from '../secrets/bearer-secrets';
import { forListeners } from '../use-case';

/** A browser that is not used for this long must sign in again. */
export const SESSION_IDLE_MS = 30 * 24 * 3_600_000;
const RENEW_AFTER_MS = 3_600_000;
const MOST_SESSIONS_PER_USER = 50;
const LONGEST_USER_AGENT = 300;

export interface Visitor {
  address: string;
  userAgent?: string;
}

export interface NewSession {
  user: User;
  /** For the cookie. Only its digest is kept. */
  secret: string;
}

export interface LiveSession {
  sessionId: string;
  user: User;
  /** Whether the session's expiry is due to be extended. */
  isDueForRenewal: boolean;
}

export async function startSession(tx: Transaction, user: User, visitor: Visitor): Promise<NewSession> {
  const dropped = (await loadBrowserSessions(tx, user.id)).filter(
    (browser, place) => !isLive(browser) || place >= MOST_SESSIONS_PER_USER - 1,
  );
  await deleteBrowserSessions(tx, idsOf(dropped));
  const [secret, now] = [newSecret('lls'), new Date().toISOString()];
  const userAgent = cleanText(visitor.userAgent?.slice(0, LONGEST_USER_AGENT) ?? '');
  const browser = { id: newId(), userAgent, address: visitor.address, createdAt: now, lastUsedAt: now };
  await insertBrowserSession(tx, user.id, browser, digestOf(secret));
  return { user, secret };
}

export async function sessionWithSecret({ store }: Library, secret: string): Promise<LiveSession | null> {
  const found = await browserSessionWithDigest(store, digestOf(secret));
  if (!found || !isLive(found)) return null;
  return { sessionId: found.sessionId, user: found.user, isDueForRenewal: idleMs(found) > RENEW_AFTER_MS };
}

export function renewSession({ store }: Library, sessionId: string): Promise<void> {
  return store.write((tx) => noteBrowserSessionUse(tx, sessionId));
}

/** The most recently used first. */
export async function liveSessionsOf(db: Database, userId: string): Promise<BrowserSession[]> {
  return (await loadBrowserSessions(db, userId)).filter(isLive);
}

export const listSessions = forListeners(({ store }, caller) => liveSessionsOf(store, caller.id));

export const endSession = forListeners(({ store }, caller, sessionId: string): Promise<void> =>
  store.write(async (tx) => {
    if (!idsOf(await loadBrowserSessions(tx, caller.id)).includes(sessionId)) {
      throw notFound('You have no session with that id. It may have ended already.');
    }
    await deleteBrowserSessions(tx, [sessionId]);
  }),
);

/** Signs a user out of every browser but the one that is kept. */
export async function endOtherSessions(tx: Transaction, userId: string, keptId?: string): Promise<void> {
  const others = (await loadBrowserSessions(tx, userId)).filter(({ id }) => id !== keptId);
  await deleteBrowserSessions(tx, idsOf(others));
}

function idsOf(browsers: readonly BrowserSession[]): string[] {
  return browsers.map(({ id }) => id);
}

function isLive(browser: { lastUsedAt: string }): boolean {
  return idleMs(browser) < SESSION_IDLE_MS;
}

function idleMs({ lastUsedAt }: { lastUsedAt: string }): number {
  return Date.now() - Date.parse(lastUsedAt);
}

export const signOutElsewhere = forListeners(({ store }, caller, keptId?: string) =>
  store.write((tx) => endOtherSessions(tx, caller.id, keptId)),
);
