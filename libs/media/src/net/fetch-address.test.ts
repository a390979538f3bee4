import { text } from 'node:stream/consumers';
import { brotliCompressSync, gzipSync } from 'node:zlib';
import { redirectTo, startWebHost, waitFor } from '@ledgerline/testing';
import { fetchAddress, MAX_REDIRECTS } from './fetch-address';

// Every address here is one of these two loopback servers.
let home;
let other;
beforeEach(async () => {
  [home, other] = await Promise.all([startWebHost(), startWebHost()]);
  home.pages['/page'] = other.pages['/page'] = 'words';
});
afterEach(() => Promise.all([home.close(), other.close()]));

const OPTIONS = { allowLocal: true, maxBytes: 10_000, timeoutMs: 60_000 };
const fetchWith = (address, options) => fetchAddress(new URL(address), options, ({ body }) => text(body));
const get = (address, options = {}) => fetchWith(address, { ...OPTIONS, ...options });
const encoded = (encoding, bytes) => (_, response) =>
  response.writeHead(200, { 'Content-Encoding': encoding }).end(bytes);

describe('the local network', () => {
  test.each(['127.0.0.1', '2130706433', '0x7f.1', '[::ffff:127.0.0.1]'])('is refused as %s', async (host) => {
    const address = `${home.url.replace('127.0.0.1', host)}/page`;
    await expect(get(address, { allowLocal: false })).rejects.toMatchObject({
      message: expect.stringContaining('local network'),
      hint: expect.stringContaining('network.allowLocal'),
    });
    expect(home.requests).toEqual([]);
  });

  test('is judged by the address that a name gives, which is asked for once', async () => {
    let lookups = 0;
    const resolve = async () => (lookups++, [{ address: '127.0.0.1', family: 4 }]);
    const address = `${home.url.replace('127.0.0.1', 'localhost')}/page`;
    await expect(get(address, { resolve, allowLocal: false })).rejects.toThrow(/local network/);
    expect(home.requests).toEqual([]);
    await expect(get(address, { resolve })).resolves.toBe('words');
    expect(lookups).toBe(2);
  });

  test('is checked again at a redirect', async () => {
    const options = { ...OPTIONS };
    home.pages['/away'] = (request, response) => {
      options.allowLocal = false;
      redirectTo(`${other.url}/page`)(request, response);
    };
    await expect(fetchWith(`${home.url}/away`, options)).rejects.toThrow(/local network/);
    expect(other.requests).toEqual([]);
  });
});

test('follows redirects up to the limit, and only to http and https', async () => {
  home.pages['/0'] = 'arrived';
  for (let hop = 1; hop <= MAX_REDIRECTS + 1; hop++) home.pages[`/${hop}`] = redirectTo(`/${hop - 1}`);
  await expect(get(`${home.url}/${MAX_REDIRECTS}`)).resolves.toBe('arrived');
  await expect(get(`${home.url}/${MAX_REDIRECTS + 1}`)).rejects.toThrow(/redirects more than 5 times/);
  home.pages['/ftp'] = redirectTo(`${other.url.replace('http', 'ftp')}/page`);
  await expect(get(`${home.url}/ftp`)).rejects.toThrow(/not an http or https address/);
  expect(other.requests).toEqual([]);
});

test('counts the size after decompression', async () => {
  for (const [encoding, pack] of [
    ['gzip', gzipSync],
    ['br', brotliCompressSync],
  ]) {
    home.pages['/fits'] = encoded(encoding, pack('a'.repeat(10_000)));
    home.pages['/swells'] = encoded(encoding, pack('a'.repeat(10_001)));
    await expect(get(`${home.url}/fits`)).resolves.toHaveLength(10_000);
    await expect(get(`${home.url}/swells`)).rejects.toMatchObject({ kind: 'too-large' });
  }
});

test('hangs up on an answer that has no end', async () => {
  let closed = false;
  home.pages['/endless'] = (_, response) => {
    const timer = setInterval(() => response.write(Buffer.alloc(4000)), 1);
    response.on('close', () => (clearInterval(timer), (closed = true)));
  };
  await expect(get(`${home.url}/endless`)).rejects.toMatchObject({ kind: 'too-large' });
  await waitFor(() => closed, 'the connection to close');
});

test('gives up on a server that stalls, before its headers or after', async () => {
  home.pages['/silent'] = () => undefined;
  home.pages['/stalls'] = (_, response) => response.write('wo');
  for (const path of ['/silent', '/stalls']) {
    await expect(get(home.url + path, { timeoutMs: 100 })).rejects.toThrow(/longer than the limit of 0.1 s/);
  }
});

test('does not take an answer that is cut off for a whole one', async () => {
  home.pages['/cut'] = (_, response) =>
    response.writeHead(200, { 'Content-Length': 100 }).write('wo', () => response.destroy());
  home.pages['/cut.gz'] = encoded('gzip', gzipSync('words').subarray(0, -10));
  await expect(get(`${home.url}/cut`)).rejects.toThrow(/broke the connection off/);
  await expect(get(`${home.url}/cut.gz`)).rejects.toThrow(/cut off/);
});

test('sends a password only to its own origin, and keeps it and the query out of errors', async () => {
  home.pages['/first'] = redirectTo('/second');
  home.pages['/second'] = redirectTo(`${other.url}/nothing?token=hush`);
  const failure = await get(`${home.url.replace('//', '//me:hush%40@')}/first?key=hush`).catch(
    (error) => error,
  );
  expect(failure.message).toMatch(/HTTP 404/);
  expect(failure.stack).not.toContain('hush');
  expect(home.requests.map(({ headers }) => headers.authorization)).toEqual(
    Array(2).fill(`Basic ${btoa('me:hush@')}`),
  );
  expect(other.requests[0].headers).not.toHaveProperty('authorization');
});
