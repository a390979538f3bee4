import type { LookupAddress } from 'node:dns';
import { lookup } from 'node:dns/promises';
import { get as getHttp } from 'node:http';
import type { IncomingMessage, OutgoingHttpHeaders } from 'node:http';
import { get as getHttps } from 'node:https';
import { isIP } from 'node:net';
import type { LookupFunction } from 'node:net';
import { LedgerlineError, plainAddress } from '@ledgerline/domain';
import { reachOf } from './address-reach';

export interface Guard {
  /** Whether this machine and its own networks may be reached. */
  allowLocal: boolean;
  /** The system's resolver unless given. */
  resolve?: (host: string) => Promise<LookupAddress[]>;
}

/**
 * One GET on a connection of its own. The socket is given only the addresses that were checked, so a name
 * cannot answer one way for the check and another for the connection.
 */
export function guardedRequest(
  url: URL,
  headers: OutgoingHttpHeaders,
  guard: Guard,
  signal: AbortSignal,
): Promise<IncomingMessage> {
  return new Promise((resolve, reject) => {
    const host = url.hostname.replace(/^\[|\]$/g, '');
    // Node looks nothing up for a host that is an address already.
    if (isIP(host)) permitted(url, [{ address: host, family: isIP(host) }], guard);
    const get = url.protocol === 'https:' ? getHttps : getHttp;
    const options = { headers, signal, agent: false, lookup: guardedLookup(url, guard) };
    get(plainAddress(url), options, resolve).on('error', reject);
  });
}

function guardedLookup(url: URL, guard: Guard): LookupFunction {
  const resolve = guard.resolve ?? ((host: string) => lookup(host, { all: true }));
  return (host, { all }, done) => {
    resolve(host)
      .then((found) => permitted(url, found, guard))
      .then(
        ([first, ...rest]) => (all ? done(null, [first, ...rest]) : done(null, first.address, first.family)),
        (error: Error) => done(error, []),
      );
  };
}

function permitted(
  url: URL,
  found: readonly LookupAddress[],
  { allowLocal }: Guard,
): [LookupAddress, ...LookupAddress[]] {
  const allowed = allowLocal ? ['public', 'local'] : ['public'];
  const [first, ...rest] = found.filter(({ address }) => allowed.includes(reachOf(address)));
  if (first) return [first, ...rest];
  throw new LedgerlineError(
    'invalid',
    found.some(({ address }) => reachOf(address) === 'local')
      ? `${url.host} is on the local network. An admin can allow that in the settings. "ledgerline config set network.allowLocal true" does so.`
      : `${url.host} is a link-local or reserved address, which is never fetched. Give another address.`,
  );
}
