import { mkdtemp, open, rm } from 'node:fs/promises';
import type { IncomingMessage } from 'node:http';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { invalid, tooLarge } from '@ledgerline/domain';

/** The body of such a request is not read until its sender is known. */
export function isUpload({ method, url = '' }: IncomingMessage): boolean {
  return method === 'POST' && /^\/api\/imports\/?(\?|$)/i.test(url);
}

/** Lends `use` the request's body as a temporary file. */
export async function withUpload<T>(
  request: IncomingMessage,
  maxBytes: number,
  use: (path: string) => Promise<T>,
): Promise<T> {
  const checkSize = (size: number): void => {
    if (size <= maxBytes) return;
    throw tooLarge(
      `Your uploads may take at most ${maxBytes / 2 ** 20} MiB. An admin can import a larger file on the server.`,
      '"ledgerline import FILE" does so.',
    );
  };
  checkSize(Number(request.headers['content-length'] ?? 0));
  if (/^multipart\//i.test(request.headers['content-type'] ?? '')) {
    throw invalid('The body is a form. Send the file itself, as "curl --data-binary" does.');
  }
  const folder = await mkdtemp(join(tmpdir(), 'ledgerline-upload-'));
  try {
    const path = join(folder, 'upload');
    const file = await open(path, 'ax');
    try {
      let size = 0;
      for await (const chunk of request.iterator({ destroyOnReturn: false }) as AsyncIterable<Buffer>) {
        checkSize((size += chunk.length));
        await file.appendFile(chunk);
      }
    } finally {
      await file.close();
    }
    return await use(path);
  } finally {
    request.resume();
    await rm(folder, { recursive: true, force: true });
  }
}
