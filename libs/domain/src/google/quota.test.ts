import fc from 'fast-check';
import { drawQuota } from './quota';

const request = { now: 0, limit: 60, holdMs: 1000, cost: 1, block: 1 };

describe('drawQuota', () => {
  it('grants a whole burst at once, then names the time until the first draw lapses', () => {
    let stored = null;
    for (let now = 0; now < 60; now++) {
      const draw = drawQuota(stored, { ...request, now });
      expect(draw.result).toEqual({ units: 1, waitMs: 0 });
      stored = draw.stored;
    }
    expect(drawQuota(stored, { ...request, now: 100 }).result).toEqual({ units: 0, waitMs: 900 });
    expect(drawQuota(stored, { ...request, now: 1000 }).result.units).toBe(1);
  });

  it('never exceeds the limit in any window, and never refuses what fits', () => {
    const step = fc.record({ after: fc.nat(200), cost: fc.integer({ min: 1, max: 20 }), block: fc.nat(40) });
    const property = fc.property(fc.array(step, { maxLength: 80, size: 'max' }), (steps) => {
      let [stored, now] = [null, 0];
      const granted = [];
      const heldAt = (time) =>
        granted.reduce((sum, { at, units }) => sum + (at > time - 1000 ? units : 0), 0);
      for (const { after, cost, block } of steps) {
        now += after;
        const draw = drawQuota(stored, { ...request, now, cost, block });
        expect(draw.result.units >= cost).toBe(heldAt(now) + cost <= 60);
        if (draw.result.units === 0) expect(heldAt(now + draw.result.waitMs) + cost).toBeLessThanOrEqual(60);
        granted.push({ at: now, units: draw.result.units });
        expect(heldAt(now)).toBeLessThanOrEqual(60);
        stored = draw.stored;
      }
    });
    fc.assert(property, { seed: 1, numRuns: 50 });
  });

  it('waits at most one window after the clock was set back', () => {
    const { stored } = drawQuota(null, { ...request, now: 1e9, block: 60 });
    expect(drawQuota(stored, request).result).toEqual({ units: 0, waitMs: 1000 });
  });

  it.each(['', '{', '{"a":1}'])('starts afresh from the damaged record %j', (stored) => {
    expect(drawQuota(stored, request).result.units).toBe(1);
  });
});
