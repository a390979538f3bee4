import { findAudio, LIBRARY } from '@ledgerline/library';
import type { AudioFile, Library } from '@ledgerline/library';
import { Controller, Get, HttpException, Inject, Param, Req, Res } from '@nestjs/common';
import { ApiHeader, ApiResponse } from '@nestjs/swagger';
import { create as contentDisposition } from 'content-disposition';
import type { Request, Response } from 'express';
import { z } from 'zod';
import { STOPPING, untilClosed } from '../http/listening';
import { Route } from '../http/route';
import { sendChunks } from '../http/send-chunks';
import { rangeOf } from './byte-range';

@Controller('api/tracks/:id/stream')
export class StreamingController {
  constructor(
    @Inject(LIBRARY) private readonly library: Library,
    @Inject(STOPPING) private readonly stopping: AbortSignal,
  ) {}

  @Get()
  @Route({ role: 'listener', summary: "The track's file, from disk or from Drive", produces: 'audio/*' })
  @ApiHeader({
    name: 'Range',
    required: false,
    description: 'One range: `bytes=0-99`, `bytes=100-` or `bytes=-100`',
  })
  @ApiHeader({
    name: 'If-Range',
    required: false,
    description: 'Gives the whole file if it has changed since',
  })
  @ApiResponse({ status: 206, description: 'The range that was asked for' })
  @ApiResponse({ status: 302, description: 'The address of a station, an episode or a catalogue track' })
  @ApiResponse({ status: 304, description: 'The file still has the ETag in If-None-Match' })
  async stream(
    @Param('id', { schema: z.string() }) id: string,
    @Req() request: Request,
    @Res() response: Response,
  ): Promise<void> {
    const signal = untilClosed(response, this.stopping);
    try {
      const audio = await findAudio(this.library, id, signal);
      if ('address' in audio) response.writeHead(302, { Location: audio.address }).end();
      else await sendAudio(audio, request, response, signal);
    } catch (error) {
      if (!signal.aborted) throw error;
      response.destroy();
    }
  }
}

async function sendAudio(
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
    'Content-Type': file.mediaType,
    'Content-Disposition': contentDisposition(file.name, { type: 'inline', fallback: asciiName(file.name) }),
    'Content-Length': range.end - range.start + 1,
    ...(asked !== 'whole' && { 'Content-Range': `bytes ${range.start}-${range.end}/${file.size}` }),
  };
  const chunks = request.method === 'HEAD' || file.size === 0 ? null : await file.read(range, signal);
  // A file that ends early then breaks the connection, where the client would wait for the rest.
  response.strictContentLength = true;
  response.writeHead(asked === 'whole' ? 200 : 206, headers);
  if (chunks) await sendChunks(response, chunks, signal);
  signal.throwIfAborted();
  response.end();
}

/** For clients that do not read the UTF-8 form, which goes beside it. */
function asciiName(name: string): string {
  return name.replace(/[^ -~]|["\\%]/gu, '_');
}
