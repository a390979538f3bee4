import { jest } from '@jest/globals';
import { memoryQuotaLedger } from '@ledgerline/domain';
import { failureOf, useStandIn } from '../stand-in.fixture';
import { Pacer } from './pacer';

const { standIn, connect } = await useStandIn();

describe('on a fake clock', () => {
  beforeEach(() => jest.useFakeTimers({ now: 0 }));
  afterEach(() => jest.useRealTimers());

  it.each([
    ['Sheets calls', 60, 1],
    ['Drive downloads', 325_000, 200],
  ])("sends a minute's %s at once, and no minute more, from two processes", async (_, limit, cost) => {
    const [ledger, perMinute, times] = [memoryQuotaLedger(), limit / cost, []];
    const pacers = [0, 1].map(() => new Pacer({ ledger, key: 'k', limit, unitMs: 1000 }));
    const work = pacers.map(async (pacer) => {
      for (let n = 0; n < perMinute * 1.5; n++) {
        await pacer.take(cost);
        times.push(Date.now());
      }
    });
    await jest.runAllTimersAsync();
    await Promise.all(work);
    expect(times.filter((time) => time === 0)).toHaveLength(perMinute);
    expect(times.slice(perMinute).every((time, index) => time - times[index] > 60_000)).toBe(true);
  });

  it('keeps to ten calls a second once it is slowed down, and for an hour only', async () => {
    const pacer = new Pacer({ ledger: memoryQuotaLedger(), key: 'k', limit: 325_000, unitMs: 1000 });
    const spanOfBurst = async () => {
      const times = Promise.all(Array.from({ length: 11 }, () => pacer.take(200).then(() => Date.now())));
      await jest.runAllTimersAsync();
      return Math.max(...(await times)) - Math.min(...(await times));
    };
    pacer.slowDown();
    expect(await spanOfBurst()).toBe(1000);
    jest.advanceTimersByTime(3_600_000);
    expect(await spanOfBurst()).toBe(0);
  });

  it('visits the ledger once for a block of calls, and lets an unspent block lapse', async () => {
    const ledger = memoryQuotaLedger();
    const update = jest.spyOn(ledger, 'update');
    const pacer = new Pacer({ ledger, key: 'k', limit: 325_000, unitMs: 1000 });
    await Promise.all(Array.from({ length: 150 }, () => pacer.take(200)));
    expect(update).toHaveBeenCalledTimes(10);
    jest.advanceTimersByTime(30_000);
    await pacer.take(200);
    expect(update).toHaveBeenCalledTimes(11);
  });
});

it('shares one allowance between clients, counts reads apart from writes, and ends a wait at shutdown', async () => {
  const shutdown = new AbortController();
  const options = {
    ledger: memoryQuotaLedger(),
    quotas: { sheetsReads: 2 },
    retryBaseMs: 60_000,
    signal: shutdown.signal,
  };
  const [first, second, { id }] = [connect(options), connect(options), standIn.sheets.create('L')];
  await Promise.all([first.sheets.get(id), second.sheets.get(id)]);
  const waiting = failureOf(first.sheets.get(id));
  await second.sheets.create('Another');
  shutdown.abort();
  expect((await waiting).fault).toBe('cancelled');
  expect(standIn.requests.count('spreadsheets.get')).toBe(2);
});

it('gets every call through a quota that Google enforces', async () => {
  standIn.enforceQuotas({ sheetsReads: 5 });
  const [{ sheets }, { id }] = [connect({ quotas: { sheetsReads: 5 } }), standIn.sheets.create('L')];
  await Promise.all(Array.from({ length: 12 }, () => sheets.get(id)));
  expect(standIn.requests.count(({ service, status }) => service === 'sheets' && status === 200)).toBe(12);
});
