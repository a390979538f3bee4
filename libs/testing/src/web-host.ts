import { once } from 'node:events';
import { createServer, type IncomingHttpHeaders, type RequestListener } from 'node:http';
import type { AddressInfo } from 'node:net';
import { crc32, deflateRawSync } from 'node:zlib';
import iconv from 'iconv-lite';

export interface WebHost {
  /** `http://127.0.0.1:PORT` */
  url: string;
  /** What each path answers with. Any other path gives 404. */
  pages: Record<string, string | Uint8Array | RequestListener>;
  requests: { path: string; headers: IncomingHttpHeaders }[];
  close(): Promise<void>;
}

/** A web server on loopback, for feeds and catalogues. */
export async function startWebHost(): Promise<WebHost> {
  const pages: WebHost['pages'] = {};
  const requests: WebHost['requests'] = [];
  const server = createServer((request, response) => {
    const [path = ''] = (request.url ?? '').split('?');
    requests.push({ path, headers: request.headers });
    const page = pages[path];
    if (typeof page === 'function') page(request, response);
    else response.writeHead(page === undefined ? 404 : 200).end(page);
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  const close = async (): Promise<void> => {
    server.close().closeAllConnections();
    await once(server, 'close');
  };
  return { url: `http://127.0.0.1:${(server.address() as AddressInfo).port}`, pages, requests, close };
}

export function redirectTo(location: string): RequestListener {
  return (_, response) => void response.writeHead(302, { Location: location }).end();
}

export interface TestEpisode {
  title: string;
  url: string;
  guid?: string;
  date?: string;
}

const DECLARATION = '<?xml version="1.0" encoding="UTF-8"?>';

function elements(fields: Readonly<Record<string, string | number | undefined>>): string {
  return Object.entries(fields)
    .map(([name, value]) => (value === undefined ? '' : `<${name}>${value}</${name}>\n`))
    .join('');
}

export function rssFeed(title: string, episodes: readonly TestEpisode[]): string {
  const items = episodes.map(
    ({ title, url, guid, date }) =>
      `<item>${elements({ title, guid, pubDate: date })}<enclosure url="${url}" type="audio/mpeg"/></item>\n`,
  );
  return `${DECLARATION}\n<rss version="2.0"><channel>${elements({ title })}${items.join('')}</channel></rss>\n`;
}

export function magnatuneSongs(tracks: readonly Readonly<Record<string, string | number>>[]): string {
  return `${DECLARATION}\n<AllSongs>\n${tracks.map((track) => `<Track>${elements(track)}</Track>\n`).join('')}</AllSongs>\n`;
}

/** One document as different programs would save it, each with a label. */
export function savedEveryWay(xml: string): [string, Buffer][] {
  const encodings = [
    ['utf-8', false, 'UTF-8'],
    ['utf-8', true, 'UTF-8'],
    ['utf-16le', true, 'UTF-16'],
    ['utf-16be', true, 'UTF-16'],
    ['windows-1252', false, 'windows-1252'],
    ['windows-1252', false, 'UTF-8'],
  ] as const;
  return encodings.flatMap(([encoding, addBOM, declared]) =>
    ['\n', '\r\n', '\r'].map((end): [string, Buffer] => [
      JSON.stringify({ encoding, addBOM, declared, end }),
      iconv.encode(xml.replace('UTF-8', declared).replaceAll('\n', end), encoding, { addBOM }),
    ]),
  );
}

/** A zip of the files. With `statedSize`, it lies about how large they are. */
export function zipOf(files: Readonly<Record<string, string | Buffer>>, statedSize?: number): Buffer {
  const numbers = (...values: number[]): Buffer => {
    const bytes = Buffer.alloc(values.length * 4);
    values.forEach((value, index) => bytes.writeUInt32LE(value, index * 4));
    return bytes;
  };
  let body = Buffer.alloc(0);
  let directory = Buffer.alloc(0);
  for (const [fileName, content] of Object.entries(files)) {
    const [name, packed] = [Buffer.from(fileName), deflateRawSync(content)];
    const size = statedSize ?? Buffer.byteLength(content);
    const versionAndMethod = Buffer.from([20, 0, 0, 0, 8, 0]);
    const header = [versionAndMethod, numbers(0, crc32(content), packed.length, size, name.length)];
    const place = [Buffer.alloc(10), numbers(body.length)];
    directory = Buffer.concat([directory, Buffer.from('PK\x01\x02\x14\0'), ...header, ...place, name]);
    body = Buffer.concat([body, Buffer.from('PK\x03\x04'), ...header, name, packed]);
  }
  const countTwice = Object.keys(files).length * 0x10001;
  const end = [
    Buffer.from('PK\x05\x06'),
    numbers(0, countTwice, directory.length, body.length),
    Buffer.alloc(2),
  ];
  return Buffer.concat([body, directory, ...end]);
}
