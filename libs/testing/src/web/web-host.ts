import { once } from 'node:events';
import { createServer } from 'node:http';
import type { IncomingHttpHeaders, RequestListener } from 'node:http';
import type { AddressInfo } from 'node:net';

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
