import { LedgerlineError } from '@ledgerline/domain';
import type { User } from '@ledgerline/domain';
import { authenticateApp } from '@ledgerline/library';
import type { AppCredentials, Library } from '@ledgerline/library';
import { ProtocolError } from './failures';
import type { Parameters } from './parameters';

const HEX_PREFIX = 'enc:';

/** Only the parameters count: never a cookie or a bearer token. */
export async function signIn(library: Library, parameters: Parameters, address: string): Promise<User> {
  const credentials = credentialsOf(parameters, address);
  try {
    return await authenticateApp(library, credentials);
  } catch (error) {
    if (!('apiKey' in credentials && error instanceof LedgerlineError && error.kind === 'unauthenticated'))
      throw error;
    throw new ProtocolError(
      'wrongApiKey',
      'The API key is unknown or was revoked. Use an app password as the key.',
    );
  }
}

function credentialsOf(parameters: Parameters, address: string): AppCredentials {
  const has = (...names: string[]): boolean => names.some((name) => parameters.optional(name) !== undefined);
  if ((has('apiKey') && has('u', 'p', 't', 's')) || (has('p') && has('t'))) {
    throw new ProtocolError(
      'conflictingSignIn',
      'Sign in one way only: with apiKey, with u and p, or with u, t and s.',
    );
  }
  if (has('apiKey')) return { address, apiKey: parameters.required('apiKey') };
  const name = parameters.required('u');
  if (has('t')) return { address, name, token: parameters.required('t'), salt: parameters.required('s') };
  const given = parameters.required('p');
  const password = given.startsWith(HEX_PREFIX)
    ? Buffer.from(given.slice(HEX_PREFIX.length), 'hex').toString()
    : given;
  return { address, name, password };
}
