import ipaddr from 'ipaddr.js';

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
