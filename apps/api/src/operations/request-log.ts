import { newId } from '@ledgerline/domain';
import type { Logger } from '@ledgerline/domain';
import { withTrace } from '@ledgerline/library';
import type { Request, RequestHandler } from 'express';
import type { Metrics } from './metrics';

const HEADER = 'X-Request-Id';
const USABLE_ID = /^[\w.:-]{1,64}$/;

/** Gives each request an id that its log lines, events and jobs carry. A proxy's own id is kept. */
export function traceRequests(log: Logger, metrics: Metrics): RequestHandler {
  return (request, response, next) => {
    const given = request.get(HEADER) ?? '';
    const requestIds = [USABLE_ID.test(given) ? given : newId()];
    const started = performance.now();
    response.set(HEADER, requestIds);
    response.once('close', () => {
      // Only the route's pattern is told: a path or a query may hold a secret.
      const [{ method }, route, status] = [request, routeOf(request), response.statusCode];
      const ms = performance.now() - started;
      metrics.countRequest({ method, route, status }, ms / 1000);
      const details = { requestIds, step: 'request', method, route, status, ms: Math.round(ms) };
      log[isChange(request) ? 'info' : 'debug'](details, `${method} ${route} answered ${status}.`);
    });
    withTrace({ requestIds }, next);
  };
}

function routeOf(request: Request): string {
  return (request.route as { path?: string } | undefined)?.path ?? 'none';
}

/** A player saves its place every few seconds, and Subsonic apps read by POST too. */
function isChange({ method, path }: Request): boolean {
  return method !== 'GET' && method !== 'HEAD' && path.startsWith('/api/') && !path.startsWith('/api/player');
}
