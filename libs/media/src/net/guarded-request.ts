import type { LookupAddress } from 'node:dns';
import { lookup } from 'node:dns/promises';
import { request as requestHttp, type IncomingMessage, type OutgoingHttpHeaders } from 'node:http';
import { request as requestHttps } from 'node:https';
import { isIP, type LookupFunction } from 'node:net';
import { invalid, plainAddress } from '@ledgerline/domain';
import ipaddr from 'ipaddr.js';

export interface Guard {
  /** Whether this machine and its own networks may be reached. */
  allowLocal: boolean;
  /** The system's resolver unless given. */
  resolve?: (host: string) => Promise<LookupAddress[]>;
}

/**
 * One GET, or a POST of `body`, on a connection of its own. The socket is given only the addresses that were checked, so a name
 * cannot answer one way for the check and another for the connection.
 */
export function guardedRequest(
  url: URL,
  headers: OutgoingHttpHeaders,
  guard: Guard,
  signal: AbortSignal,
  body?: string,
): Promise<IncomingMessage> {
  return new Promise((resolve, reject) => {
    const host = url.hostname.replace(/^\[|\]$/g, '');
    // Node looks nothing up for a host that is an address already.
    if (isIP(host)) permitted(url, [{ address: host, family: isIP(host) }], guard);
    const request = url.protocol === 'https:' ? requestHttps : requestHttp;
    const method = body === undefined ? 'GET' : 'POST';
    const options = { method, headers, signal, agent: false, lookup: guardedLookup(url, guard) };
    request(plainAddress(url), options, resolve).on('error', reject).end(body);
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
  if (found.some(({ address }) => reachOf(address) === 'local')) {
    throw invalid(
      `${url.host} is on the local network. An admin can allow that in the settings.`,
      '"ledgerline config set network.allowLocal true" does so.',
    );
  }
  throw invalid(
    `${url.host} is a link-local or reserved address, which is never fetched. Give another address.`,
  );
}

/** `local` is this machine and the networks around it. No feed is ever at a `barred` address. */
export type Reach = 'public' | 'local' | 'barred';

const LOCAL_RANGES = ['loopback', 'private', 'carrierGradeNat', 'uniqueLocal', 'deprecatedSiteLocal'];
/** Cloud machines get their secrets from these, and from link-local addresses. */
const CLOUD_METADATA = ['100.100.100.200', '168.63.129.16', 'fd00:ec2::254'];
const GLOBAL_UNICAST = '2000::/3';
/** IPv6 ranges that carry an IPv4 address, and the byte at which it starts. */
const CARRIERS = [
  ['::ffff:0:0/96', 12],
  ['::ffff:0:0:0/96', 12],
  ['64:ff9b::/96', 12],
  ['2002::/16', 2],
] as const;

/** Judges an IP address, never a host name. What it does not know to be public or local is barred. */
export function reachOf(text: string): Reach {
  if (!ipaddr.isValid(text)) return 'barred';
  const address = unwrapped(ipaddr.parse(text));
  if (CLOUD_METADATA.includes(address.toString())) return 'barred';
  if (LOCAL_RANGES.includes(address.range())) return 'local';
  const isGlobal = address.kind() === 'ipv4' || address.match(ipaddr.parseCIDR(GLOBAL_UNICAST));
  return isGlobal && address.range() === 'unicast' ? 'public' : 'barred';
}

function unwrapped(address: ipaddr.IPv4 | ipaddr.IPv6): ipaddr.IPv4 | ipaddr.IPv6 {
  if (address.kind() === 'ipv4') return address;
  const bytes = address.toByteArray();
  const start = CARRIERS.find(([range]) => address.match(ipaddr.parseCIDR(range)))?.[1];
  return ipaddr.fromByteArray(start === undefined ? bytes : bytes.slice(start, start + 4));
}
