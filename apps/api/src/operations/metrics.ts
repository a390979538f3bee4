import { newId, type Logger } from '@ledgerline/domain';
import { withTrace } from '@ledgerline/library';
import type { Gauges } from '@ledgerline/upkeep';
import { Injectable } from '@nestjs/common';
import type { Request, RequestHandler } from 'express';
import { Gauge, Histogram, Registry } from 'prom-client';

type Labels = Record<string, string | number>;
type Sample = [Labels, number];

const GAUGES: Record<string, [help: string, read: (gauges: Gauges) => Sample[]]> = {
  events: ['Events in the log', ({ events }) => [[{}, events]]],
  relay_lag_events: ['Events whose jobs are not yet queued', ({ relayLag }) => [[{}, relayLag.events]]],
  relay_lag_seconds: ['The age of the oldest such event', ({ relayLag }) => [[{}, relayLag.seconds]]],
  queue_up: ['1 while the queues can be reached', ({ queues }) => [[{}, Number(queues !== null)]]],
  queue_jobs: [
    'Jobs, by queue and state',
    ({ queues }) =>
      Object.entries(queues ?? {}).flatMap(([queue, counts]) =>
        (['waiting', 'running', 'failed'] as const).map((state): Sample => [{ queue, state }, counts[state]]),
      ),
  ],
  queue_workers: [
    'Live workers, by queue',
    ({ queues }) => Object.entries(queues ?? {}).map(([queue, { workers }]) => [{ queue }, workers]),
  ],
  google_quota_used: [
    "Units of Google's quota drawn in the last minute",
    ({ quotas }) => quotas.map(({ quota, used }) => [{ quota }, used]),
  ],
  google_quota_limit: [
    'Units that may be drawn in a minute',
    ({ quotas }) => quotas.map(({ quota, limit }) => [{ quota }, limit]),
  ],
  disk_free_bytes: ["Room on the data folder's disk", ({ freeBytes }) => [[{}, freeBytes]]],
  resident_memory_bytes: ["This process's memory", () => [[{}, process.memoryUsage.rss()]]],
};

@Injectable()
export class Metrics {
  private readonly requests = new Histogram({
    name: 'ledgerline_http_request_seconds',
    help: 'How long this process took over each request',
    labelNames: ['method', 'route', 'status'],
    buckets: [0.005, 0.02, 0.05, 0.2, 1, 5],
    registers: [],
  });

  countRequest(labels: { method: string; route: string; status: number }, seconds: number): void {
    this.requests.observe(labels, seconds);
  }

  /** In Prometheus's text format. */
  render(gauges: Gauges): Promise<string> {
    const registry = new Registry();
    for (const [name, [help, read]] of Object.entries(GAUGES)) {
      const samples = read(gauges);
      const labelNames = Object.keys(samples[0]?.[0] ?? {});
      const gauge = new Gauge({ name: `ledgerline_${name}`, help, labelNames, registers: [registry] });
      for (const [labels, value] of samples) gauge.set(labels, value);
    }
    registry.registerMetric(this.requests);
    return registry.metrics();
  }
}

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
