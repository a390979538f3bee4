import type { accountOf, LinkFacts, listSessions, NewLink, NewToken } from '@ledgerline/library';

export type Account = Awaited<ReturnType<typeof accountOf>>;
export type BrowserSession = Awaited<ReturnType<typeof listSessions>>[number] & { current: boolean };
export type AccountLink = Omit<NewLink, 'token' | 'path'>;
export type LinkKind = LinkFacts['kind'];
export type TokenRecord = Omit<NewToken, 'token'>;
export type TokenKind = NewToken['kind'];
