import type { Cover } from '@ledgerline/sources';
import type { Request, Response } from 'express';

export function sendCover({ version, mediaType, bytes }: Cover, request: Request, response: Response): void {
  const caching = { 'Cache-Control': 'private, no-cache', ETag: `"${version}"` };
  if (request.get('If-None-Match')?.includes(caching.ETag)) response.writeHead(304, caching).end();
  else
    response
      .writeHead(200, { ...caching, 'Content-Type': mediaType, 'Content-Length': bytes.length })
      .end(bytes);
}
