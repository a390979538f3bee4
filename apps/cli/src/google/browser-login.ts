import { once } from 'node:events';
import { createServer, type Server, type ServerResponse } from 'node:http';
import type { AddressInfo } from 'node:net';
import { createInterface } from 'node:readline';
import { LedgerlineError, messageOf, messageWithHint, unavailable, type Caller } from '@ledgerline/domain';
import type { OAuthClient } from '@ledgerline/google';
import { beginLogin, finishLogin, LOGIN_MINUTES, type Library } from '@ledgerline/library';
import pLimit from 'p-limit';
import { tell } from '../terminal/output';

const LOOPBACK = '127.0.0.1';

/** Waits for Google's answer to come either way: from the browser over loopback, or pasted. */
export async function loginInBrowser(
  library: Library,
  caller: Caller,
  client: OAuthClient | undefined,
  port: number,
  allowTrash: boolean,
): Promise<void> {
  const server = createServer();
  await once(server.listen(port, LOOPBACK), 'listening').catch((error: unknown) => {
    throw unavailable(`Cannot wait for the browser: ${messageOf(error)}. Choose another --port.`);
  });
  try {
    const url = await beginLogin(
      library,
      caller,
      `http://${LOOPBACK}:${(server.address() as AddressInfo).port}`,
      client,
      allowTrash,
    );
    tell('Open this address in a browser, and allow access:');
    tell(url);
    tell("On another machine, the last page will not load. Copy that page's address and paste it here.");
    await receiveAnswer(server, (address) => finishLogin(library, caller, address));
  } finally {
    server.close().closeAllConnections();
  }
}

function receiveAnswer(server: Server, finish: (address: string) => Promise<void>): Promise<void> {
  const pasted = createInterface({ input: process.stdin, terminal: false });
  const inTurn = pLimit(1);
  let deadline: NodeJS.Timeout;
  return new Promise<void>((resolve, reject) => {
    const late = `Google's answer did not come within ${LOGIN_MINUTES} minutes. Run "ledgerline google login" again.`;
    deadline = setTimeout(() => reject(unavailable(late)), LOGIN_MINUTES * 60_000);
    const attempt = (address: string): Promise<Error | null> =>
      finish(address).then(
        () => null,
        (error: Error) => error,
      );
    const settle = (failure: Error | null): void => (failure ? reject(failure) : resolve());

    server.on('request', (request, response) => {
      void inTurn(async () => {
        const failure = await attempt(request.url ?? '');
        await showPage(response, failure);
        if (!isWrongAddress(failure)) settle(failure);
      });
    });
    pasted.on('line', (line) => {
      if (line.trim() === '') return;
      void inTurn(async () => {
        const failure = await attempt(line);
        // A person can paste again; a script cannot.
        if (isWrongAddress(failure) && process.stdin.isTTY) tell(messageWithHint(failure));
        else settle(failure);
      });
    });
  }).finally(() => {
    clearTimeout(deadline);
    inTurn.clearQueue();
    pasted.close();
    process.stdin.destroy();
  });
}

/** Such as a request for an icon, or the answer to an older login. */
function isWrongAddress(failure: Error | null): failure is LedgerlineError {
  return failure instanceof LedgerlineError && failure.kind === 'invalid';
}

async function showPage(response: ServerResponse, failure: Error | null): Promise<void> {
  if (response.closed) return;
  response.writeHead(failure ? 400 : 200, {
    'Content-Type': 'text/plain; charset=utf-8',
    'X-Content-Type-Options': 'nosniff',
  });
  await once(
    response.end(failure ? messageOf(failure) : 'Ledgerline is signed in. You can close this page.'),
    'close',
  );
}
