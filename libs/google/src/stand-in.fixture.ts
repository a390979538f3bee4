import { startGoogleStandIn, type GoogleStandIn } from '@ledgerline/testing';
import { createGoogle, type Google, type GoogleOptions } from './google';
import { GoogleError } from './google-error';

/** One stand-in for the file, emptied before each test. */
export async function useStandIn(): Promise<{
  standIn: GoogleStandIn;
  connect: (options?: Partial<GoogleOptions>) => Google;
}> {
  const standIn = await startGoogleStandIn({ retryBaseMs: 1 });
  beforeEach(() => standIn.reset());
  afterAll(() => standIn.close());
  return { standIn, connect: (options) => createGoogle({ ...standIn.clientOptions(), ...options }) };
}

export async function failureOf(work: Promise<unknown>): Promise<GoogleError> {
  const outcome = await work.catch((error: unknown) => error);
  if (outcome instanceof GoogleError) return outcome;
  throw new Error(`Expected a GoogleError, but got ${String(outcome)}.`);
}
