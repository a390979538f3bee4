import { isIP } from 'node:net';
import { invalid, messageOf, type Logger } from '@ledgerline/domain';
import type { NestExpressApplication } from '@nestjs/platform-express';
import type { Request, RequestHandler } from 'express';

/** Believes the `X-Forwarded-` address, protocol and host that these peers send, and nobody else's. */
export function trustProxies(app: NestExpressApplication, log: Logger, proxies = ''): void {
  const peers = proxies.split(/[\s,]+/).filter(Boolean);
  if (peers.length === 0) app.use(warnOfUnnamedProxy(log));
  try {
    // Express would read a bare number, meant as a count of hops, as an address.
    const count = peers.find((peer) => /^\d+$/.test(peer));
    if (count) throw new Error(`invalid IP address: ${count}`);
    app.set('trust proxy', peers);
  } catch (error) {
    throw invalid(
      `LEDGERLINE_TRUSTED_PROXIES cannot be used (${messageOf(error)}). List addresses or ranges, as in "loopback, 172.18.0.0/16".`,
    );
  }
}

function warnOfUnnamedProxy(log: Logger): RequestHandler {
  let hasWarned = false;
  return (request, _response, next) => {
    if (!hasWarned && request.get('X-Forwarded-For') !== undefined) {
      hasWarned = true;
      log.warn(
        { peer: request.socket.remoteAddress },
        'A request came through a proxy. If it is yours, name it in LEDGERLINE_TRUSTED_PROXIES, or all its visitors share one limit on failed sign-ins.',
      );
    }
    next();
  };
}

/** The caller's address, as a trusted proxy reports it. */
export function addressOf(request: Request): string {
  // Some proxies add the port.
  const reported = request.ip?.replace(/^\[(.+)\](?::\d+)?$|^([\d.]+):\d+$/, '$1$2') ?? '';
  const address = isIP(reported) ? reported : (request.socket.remoteAddress ?? '');
  return address.replace(/^::ffff:(?=\d+\.)/i, '');
}

/** The server's address as the caller knows it. */
export function originOf(request: Request): string {
  return `${request.protocol}://${request.host}`;
}
