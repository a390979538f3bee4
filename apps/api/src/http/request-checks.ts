import { invalid } from '@ledgerline/domain';
import type { NextFunction, Request, Response } from 'express';

export const MAX_BODY_BYTES = 1024 * 1024;
/** Subsonic apps send a whole playlist or queue in an address. This leaves one of 256 KiB room for its headers. */
export const MAX_HEAD_BYTES = (256 + 16) * 1024;

/** Stations and podcasts play from their own hosts. Nothing else comes from outside. */
const CONTENT_POLICY = [
  "default-src 'none'",
  "script-src 'self'",
  "style-src 'self'",
  "font-src 'self'",
  "manifest-src 'self'",
  "connect-src 'self'",
  "img-src 'self' data: blob:",
  "media-src 'self' blob: http: https:",
  "worker-src 'self' blob:",
  "base-uri 'none'",
  "form-action 'self'",
  "frame-ancestors 'none'",
].join('; ');

export function setCommonHeaders(_request: Request, response: Response, next: NextFunction): void {
  response.set({
    'Cache-Control': 'no-store',
    'Content-Security-Policy': CONTENT_POLICY,
    'Referrer-Policy': 'same-origin',
    'X-Content-Type-Options': 'nosniff',
  });
  next();
}

/** Express would quietly turn a broken escape in a query into other text. No database takes a NUL. */
export function checkAddress(request: Request, _response: Response, next: NextFunction): void {
  if (isDecodable(request.url) && !request.url.includes('%00')) return next();
  next(invalid('The address is not percent-encoded UTF-8 text. Write a percent sign itself as %25.'));
}

function isDecodable(url: string): boolean {
  try {
    decodeURIComponent(url);
    return true;
  } catch {
    return false;
  }
}
