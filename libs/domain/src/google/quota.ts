import { z } from 'zod';

/** Where processes that share one Google account keep count together. `update` is atomic for its key. */
export interface QuotaLedger {
  update<T>(key: string, change: (stored: string | null) => { stored: string; result: T }): Promise<T>;
}

export interface QuotaRequest {
  now: number;
  /** The most units that may be held at once. */
  limit: number;
  /** How long drawn units count against the limit. */
  holdMs: number;
  /** What one call costs. Units are granted in multiples of it. */
  cost: number;
  /** How many units to draw if they are free, to save coming back for each call. */
  block: number;
}

/** Either some units, or none and the time until the cost is free. */
export interface QuotaGrant {
  units: number;
  waitMs: number;
}

type Draw = [heldUntil: number, units: number];

const storedDraws = z.array(z.tuple([z.number(), z.number()]));

/** A sliding window: a burst that fits goes at once, and the rest waits for the oldest draws to lapse. */
export function drawQuota(
  stored: string | null,
  { now, limit, holdMs, cost, block }: QuotaRequest,
): { stored: string; result: QuotaGrant } {
  // Capping the time keeps a clock that was set back from holding units for longer than one window.
  const draws = parseDraws(stored)
    .filter(([heldUntil]) => heldUntil > now)
    .map(([heldUntil, units]): Draw => [Math.min(heldUntil, now + holdMs), units]);
  let free = draws.reduce((left, [, units]) => left - units, limit);
  if (free >= cost) {
    const units = cost * Math.max(1, Math.floor(Math.min(free, block) / cost));
    return { stored: JSON.stringify([...draws, [now + holdMs, units]]), result: { units, waitMs: 0 } };
  }
  const freeing = draws.find(([, units]) => (free += units) >= cost);
  return { stored: JSON.stringify(draws), result: { units: 0, waitMs: freeing ? freeing[0] - now : holdMs } };
}

export function heldQuota(stored: string | null, now: number): number {
  return parseDraws(stored).reduce((sum, [heldUntil, units]) => sum + (heldUntil > now ? units : 0), 0);
}

function parseDraws(stored: string | null): Draw[] {
  try {
    return storedDraws.parse(JSON.parse(stored ?? '[]'));
  } catch {
    return [];
  }
}

/** A ledger for one process. */
export function memoryQuotaLedger(): QuotaLedger {
  const values = new Map<string, string>();
  return {
    update(key, change) {
      const { stored, result } = change(values.get(key) ?? null);
      values.set(key, stored);
      return Promise.resolve(result);
    },
  };
}
