import fc from 'fast-check';
import { reachOf } from './guarded-request';

// These are only text to a pure function: nothing here is looked up or connected to.
const REACHES = {
  public: '8.8.8.8 172.15.255.255 172.32.0.0 100.128.0.0 2606:4700::1 ::ffff:8.8.8.8 64:ff9b::808:808',
  local: `127.0.0.1 127.255.0.9 10.0.0.1 172.16.0.1 172.31.255.255 192.168.1.1 100.64.0.1 ::1 fd12::1 fec0::1
    ::ffff:127.0.0.1 ::ffff:7f00:1 ::ffff:0:a00:1 64:ff9b::a00:1 2002:c0a8:101::1 2130706433 0x7f.1 0177.0.0.1`,
  barred: `0.0.0.0 0.1.2.3 169.254.169.254 224.0.0.1 255.255.255.255 240.0.0.1 192.0.0.192 198.51.100.1
    100.100.100.200 168.63.129.16 :: fe80::1 fe80::1%eth0 ff02::1 fd00:ec2::254 ::7f00:1 ::ffff:169.254.169.254
    2002:a9fe:a9fe:: 64:ff9b:1::a00:1 2001:0:4136:e378:8000:63bf:80ff:fffe 2001:db8::1 4000::1 host.name`,
};

test.each(Object.entries(REACHES))('tells the addresses that are %s', (reach, addresses) => {
  expect(addresses.split(/\s+/).filter((address) => reachOf(address) !== reach)).toEqual([]);
});

test('an IPv4 address inside an IPv6 one reaches as far as it does alone', () => {
  const first = fc.oneof(fc.constantFrom(0, 10, 100, 127, 169, 172, 192), fc.nat(255));
  const property = fc.property(first, fc.nat(255), fc.nat(255), fc.nat(255), (a, b, c, d) => {
    const hex = `${(a * 256 + b).toString(16)}:${(c * 256 + d).toString(16)}`;
    for (const form of [`::ffff:${hex}`, `::ffff:0:${hex}`, `64:ff9b::${hex}`, `2002:${hex}::1`]) {
      expect(reachOf(form)).toBe(reachOf([a, b, c, d].join('.')));
    }
  });
  fc.assert(property, { seed: 1, numRuns: 200 });
});
