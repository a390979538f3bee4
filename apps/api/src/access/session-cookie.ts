import { forbidden } from '@ledgerline/domain';
import { SESSION_IDLE_MS } from '@ledgerline/library';
import { parseCookie } from 'cookie';
import type { CookieOptions, Request, Response } from 'express';

export const SESSION_COOKIE = 'ledgerline_session';
export const CLIENT_HEADER = 'X-Ledgerline-Client';

const READING_METHODS = ['GET', 'HEAD'];

export function sessionSecretOf(request: Request): string | undefined {
  return parseCookie(request.get('Cookie') ?? '')[cookieName(request)] || undefined;
}

export function setSessionCookie(response: Response, secret: string): void {
  response.cookie(cookieName(response.req), secret, { ...optionsFor(response.req), maxAge: SESSION_IDLE_MS });
}

export function clearSessionCookie(response: Response): void {
  response.clearCookie(cookieName(response.req), optionsFor(response.req));
}

/** A browser sends a cookie whichever page asks, so the request must show that the page is ours. */
export function requireOwnPage(request: Request): void {
  refuseOtherSites(request);
  if (READING_METHODS.includes(request.method) || request.get(CLIENT_HEADER) === 'web') return;
  throw forbidden(
    `A change made with a session cookie needs the header "${CLIENT_HEADER}: web". Scripts use a token instead.`,
  );
}

/** Browsers send `Sec-Fetch-Site` only over HTTPS and to localhost. Elsewhere `Origin` must tell. */
export function refuseOtherSites(request: Request): void {
  const [site, origin] = [request.get('Sec-Fetch-Site'), request.get('Origin')];
  const isOurs = site
    ? site === 'same-origin' || site === 'none'
    : origin === undefined || (URL.canParse(origin) && new URL(origin).host === request.host?.toLowerCase());
  if (isOurs) return;
  throw forbidden(
    'The request comes from a page of another site. Behind a proxy, pass on the Host header or set LEDGERLINE_TRUSTED_PROXIES.',
  );
}

/** Browsers keep neighbouring hosts and plain HTTP from setting a cookie with this prefix. */
function cookieName({ secure }: Request): string {
  return secure ? `__Host-${SESSION_COOKIE}` : SESSION_COOKIE;
}

function optionsFor({ secure }: Request): CookieOptions {
  return { httpOnly: true, sameSite: 'strict', secure, path: '/' };
}
