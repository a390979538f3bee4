import type { OutgoingHttpHeaders } from 'node:http';
import type { AudioFile, ByteRange } from '@ledgerline/sources';
import type { Archive, AudioStream, LiveAudio } from '@ledgerline/transfer';
import { HttpException } from '@nestjs/common';
import { create as contentDisposition } from 'content-disposition';
import type { Request, Response } from 'express';
import { sendChunks, untilClosed } from '../http/listening';

/**
 * Answers a request with what `open` gives, which is meant to call `openStream`. A failure to get the
 * first byte is thrown before any header is sent. A client that leaves is no failure.
 */
export function sendStream(
  request: Request,
  response: Response,
  stopping: AbortSignal,
  open: (signal: AbortSignal) => Promise<AudioStream>,
): Promise<void> {
  return unlessClientLeaves(response, stopping, async (signal) => {
    const audio = await open(signal);
    if ('address' in audio) response.writeHead(302, { Location: audio.address }).end();
    else if ('listen' in audio) await sendLive(audio, request, response, signal);
    else await sendFile(audio, request, response, signal);
  });
}

export function sendArchive(
  request: Request,
  response: Response,
  stopping: AbortSignal,
  archive: Archive,
): Promise<void> {
  return unlessClientLeaves(response, stopping, async (signal) => {
    const headers = labelOf({ name: archive.name, mediaType: 'application/zip' }, 'attachment');
    await sendBody(
      response,
      200,
      headers,
      request.method === 'HEAD' ? null : await archive.read(signal),
      signal,
    );
  });
}

async function unlessClientLeaves(
  response: Response,
  stopping: AbortSignal,
  send: (signal: AbortSignal) => Promise<void>,
): Promise<void> {
  const signal = untilClosed(response, stopping);
  try {
    await send(signal);
  } catch (error) {
    if (!signal.aborted) throw error;
    response.destroy();
  }
}

async function sendFile(
  file: AudioFile,
  request: Request,
  response: Response,
  signal: AbortSignal,
): Promise<void> {
  const etag = `"${file.version}"`;
  const modified = file.modifiedAt?.toUTCString();
  const caching = {
    'Cache-Control': 'private, no-cache',
    ETag: etag,
    ...(modified && { 'Last-Modified': modified }),
  };
  if (request.get('If-None-Match')?.includes(etag)) return void response.writeHead(304, caching).end();

  const condition = request.get('If-Range');
  const isUnchanged = condition === undefined || condition === etag || condition === modified;
  const asked = rangeOf(isUnchanged ? request.get('Range') : undefined, file.size);
  if (asked === 'unsatisfiable') {
    response.set('Content-Range', `bytes */${file.size}`);
    throw new HttpException(`The range is not within the file, which has ${file.size} bytes.`, 416);
  }

  const range = asked === 'whole' ? { start: 0, end: file.size - 1 } : asked;
  const headers = {
    ...caching,
    'Accept-Ranges': 'bytes',
    ...labelOf(file),
    'Content-Length': range.end - range.start + 1,
    ...(asked !== 'whole' && { 'Content-Range': `bytes ${range.start}-${range.end}/${file.size}` }),
  };
  const chunks = request.method === 'HEAD' || file.size === 0 ? null : await file.read(range, signal);
  await sendBody(response, asked === 'whole' ? 200 : 206, headers, chunks, signal);
}

/** A Range header is ignored, as HTTP allows, since the bytes are not there yet. */
async function sendLive(
  audio: LiveAudio,
  request: Request,
  response: Response,
  signal: AbortSignal,
): Promise<void> {
  const headers = {
    'Cache-Control': 'no-store',
    'Accept-Ranges': 'none',
    ...labelOf(audio),
    ...(audio.promisedSize !== null && { 'Content-Length': audio.promisedSize }),
  };
  await sendBody(
    response,
    200,
    headers,
    request.method === 'HEAD' ? null : await audio.listen(signal),
    signal,
  );
}

export async function sendBody(
  response: Response,
  status: number,
  headers: OutgoingHttpHeaders,
  chunks: AsyncIterable<Uint8Array> | null,
  signal: AbortSignal,
): Promise<void> {
  // A file that ends early then breaks the connection, where the client would wait for the rest.
  response.strictContentLength = true;
  response.writeHead(status, headers);
  if (chunks) await sendChunks(response, chunks, signal);
  signal.throwIfAborted();
  response.end();
}

function labelOf(
  { name, mediaType }: Pick<AudioFile, 'name' | 'mediaType'>,
  type: 'inline' | 'attachment' = 'inline',
): OutgoingHttpHeaders {
  // For clients that do not read the UTF-8 form, which goes beside it.
  const fallback = name.replace(/[^ -~]|["\\%]/gu, '_');
  return {
    'Content-Type': mediaType,
    'Content-Disposition': contentDisposition(name, { type, fallback }),
  };
}

/** A Range header that is malformed or names several ranges gets the whole file, as HTTP allows. */
export function rangeOf(header: string | undefined, size: number): ByteRange | 'whole' | 'unsatisfiable' {
  const [, first = '', last = ''] = /^bytes\s*=\s*(\d*)-(\d*)$/i.exec(header ?? '') ?? [];
  if (first === '' && last === '') return 'whole';
  const start = first === '' ? Math.max(0, size - Number(last)) : Number(first);
  const end = first === '' || last === '' ? size - 1 : Math.min(Number(last), size - 1);
  return start <= end ? { start, end } : 'unsatisfiable';
}
