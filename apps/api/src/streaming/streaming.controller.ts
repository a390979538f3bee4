import { STREAM_FORMATS, streamFormatNamed, type Caller } from '@ledgerline/domain';
import { LIBRARY, type Library } from '@ledgerline/library';
import { openStream, relayAudio } from '@ledgerline/transfer';
import { Controller, Get, Inject, Query, Req, Res } from '@nestjs/common';
import { ApiHeader, ApiResponse } from '@nestjs/swagger';
import type { Request, Response } from 'express';
import { z } from 'zod';
import { SignedIn } from '../access/access';
import { Route } from '../access/route';
import { STOPPING, untilClosed } from '../http/listening';
import { PathPart } from '../http/schemas';
import { sendBody, sendStream } from './send-stream';

const MAX_OFFSET_SECONDS = 1_000_000;

const streamQuery = z
  .object({
    format: z
      .preprocess(
        (name) => (typeof name === 'string' && streamFormatNamed(name)) || name,
        z.enum(STREAM_FORMATS),
      )
      .optional()
      .describe('`raw` is the file as it is. A transcode without a format is MP3'),
    bitrate: z.coerce
      .number()
      .int()
      .min(8)
      .max(320)
      .optional()
      .describe('In kbit/s. A file that is within it, in the format asked for, is sent as it is'),
    offset: z.coerce
      .number()
      .min(0)
      .max(MAX_OFFSET_SECONDS)
      .optional()
      .describe('Seconds to skip, with any fraction'),
  })
  .refine(
    ({ format, bitrate }) => !(bitrate && (format === 'flac' || format === 'wav' || format === 'raw')),
    {
      path: ['bitrate'],
      message: 'only a lossy format takes one',
    },
  )
  .refine(({ format, offset }) => !(offset && format === 'raw'), {
    path: ['offset'],
    message: 'the raw file takes a Range header instead',
  });

const relayQuery = z.object({
  stream: z.coerce.number().int().min(0).default(0).describe("Which of a station's streams, counted from 0"),
});

@Controller('api/tracks/:id')
export class StreamingController {
  constructor(
    @Inject(LIBRARY) private readonly library: Library,
    @Inject(STOPPING) private readonly stopping: AbortSignal,
  ) {}

  @Get('stream')
  @Route(openStream, "The track's file, from disk or from Drive, or a transcode of it", {
    produces: 'audio/*',
  })
  @ApiHeader({
    name: 'Range',
    required: false,
    description:
      'One range: `bytes=0-99`, `bytes=100-` or `bytes=-100`. A transcode takes it once it is cached',
  })
  @ApiHeader({
    name: 'If-Range',
    required: false,
    description: 'Gives the whole file if it has changed since',
  })
  @ApiResponse({ status: 206, description: 'The range that was asked for' })
  @ApiResponse({ status: 302, description: 'The address of a station, an episode or a catalogue track' })
  @ApiResponse({ status: 304, description: 'The file still has the ETag in If-None-Match' })
  stream(
    @SignedIn() caller: Caller,
    @PathPart('id') id: string,
    @Query({ schema: streamQuery }) { format, bitrate, offset }: z.infer<typeof streamQuery>,
    @Req() request: Request,
    @Res() response: Response,
  ): Promise<void> {
    return sendStream(request, response, this.stopping, (signal) =>
      openStream(this.library, caller, id, { format, maxBitrate: bitrate, offsetSeconds: offset }, signal),
    );
  }

  @Get('relay')
  @Route(relayAudio, 'A station, an episode or a catalogue track, fetched by the server', {
    produces: 'audio/*',
  })
  @ApiResponse({ status: 206, description: 'The range that was asked for' })
  async relay(
    @SignedIn() caller: Caller,
    @PathPart('id') id: string,
    @Query({ schema: relayQuery }) { stream }: z.infer<typeof relayQuery>,
    @Req() request: Request,
    @Res() response: Response,
  ): Promise<void> {
    const signal = untilClosed(response, this.stopping);
    await relayAudio(
      this.library,
      caller,
      id,
      { stream, range: request.get('Range'), signal },
      ({ status, headers, body }) =>
        sendBody(response, status, headers, request.method === 'HEAD' ? null : body, signal),
    ).catch((error: unknown) => {
      if (!signal.aborted && !response.headersSent) throw error;
      response.destroy();
    });
  }
}
