import { jest } from '@jest/globals';
import { GoogleError } from '../google-error';
import { withRetries } from './pacer';

beforeEach(() => jest.useFakeTimers({ now: 0 }));
afterEach(() => jest.useRealTimers());

it.each([
  ['ECONNREFUSED', 0],
  ['EHOSTUNREACH', 3000],
  ['EAI_AGAIN', 10_000],
  ['timeout', 20_000],
])('gives up on %s within 45 seconds at the default unit', async (reason, failsAfterMs) => {
  const error = new GoogleError('unavailable', 'No answer.', { reason });
  const attempt = jest.fn(() => new Promise((_, reject) => setTimeout(reject, failsAfterMs, error)));
  const outcome = withRetries({}, attempt).catch((thrown) => thrown);
  await jest.runAllTimersAsync();
  expect(await outcome).toBe(error);
  expect(attempt.mock.calls.length).toBeGreaterThan(1);
  expect(Date.now()).toBeLessThan(45_000);
});
