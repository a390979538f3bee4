import { COVER_SIZES, DEFAULT_COVER_SIZE, LedgerlineError, type Caller } from '@ledgerline/domain';
import { LIBRARY, type Library } from '@ledgerline/library';
import { albumCover, artistCover, trackCover, type Cover } from '@ledgerline/sources';
import { Controller, Get, Inject, Query, Req, Res } from '@nestjs/common';
import { ApiResponse } from '@nestjs/swagger';
import type { Request, Response } from 'express';
import { z } from 'zod';
import { SignedIn } from '../access/access';
import { Route } from '../access/route';
import { flag, PathPart } from '../http/schemas';

const coverQuery = z.strictObject({
  size: z.coerce
    .number()
    .int()
    .min(1)
    .default(DEFAULT_COVER_SIZE)
    .describe(`The longer side in pixels, rounded up to one of ${COVER_SIZES.join(', ')}`),
  optional: flag.describe('Answer 204 where there is no cover, since a browser logs each 404 as an error'),
});

const NO_COVER = { status: 204, description: 'With `optional`, there is no cover' };
const NOT_MODIFIED = { status: 304, description: 'The cover still has the ETag in If-None-Match' };

@Controller('api')
export class CoversController {
  constructor(@Inject(LIBRARY) private readonly library: Library) {}

  @Get('tracks/:id/cover')
  @Route(trackCover, "The picture in a track's tags, or else its folder's", { produces: 'image/jpeg' })
  @ApiResponse(NO_COVER)
  @ApiResponse(NOT_MODIFIED)
  async ofTrack(
    @SignedIn() caller: Caller,
    @PathPart('id') id: string,
    @Query({ schema: coverQuery }) { size, optional }: z.infer<typeof coverQuery>,
    @Req() request: Request,
    @Res() response: Response,
  ): Promise<void> {
    await answer(trackCover(this.library, caller, id, size), optional, request, response);
  }

  @Get('albums/:id/cover')
  @Route(albumCover, "The image in an album's folder, or else a picture in its tags", {
    produces: 'image/jpeg',
  })
  @ApiResponse(NO_COVER)
  @ApiResponse(NOT_MODIFIED)
  async ofAlbum(
    @SignedIn() caller: Caller,
    @PathPart('id') id: string,
    @Query({ schema: coverQuery }) { size, optional }: z.infer<typeof coverQuery>,
    @Req() request: Request,
    @Res() response: Response,
  ): Promise<void> {
    await answer(albumCover(this.library, caller, id, size), optional, request, response);
  }

  @Get('artists/:id/cover')
  @Route(artistCover, "The artist.jpg in an artist's folder, or else one of their albums' covers", {
    produces: 'image/jpeg',
  })
  @ApiResponse(NO_COVER)
  @ApiResponse(NOT_MODIFIED)
  async ofArtist(
    @SignedIn() caller: Caller,
    @PathPart('id') id: string,
    @Query({ schema: coverQuery }) { size, optional }: z.infer<typeof coverQuery>,
    @Req() request: Request,
    @Res() response: Response,
  ): Promise<void> {
    await answer(artistCover(this.library, caller, id, size), optional, request, response);
  }
}

async function answer(
  finding: Promise<Cover>,
  optional: boolean | undefined,
  request: Request,
  response: Response,
): Promise<void> {
  try {
    sendCover(await finding, request, response);
  } catch (error) {
    if (!(optional && error instanceof LedgerlineError && error.kind === 'not-found')) throw error;
    response.writeHead(204).end();
  }
}

export type Picture = Pick<Cover, 'version' | 'mediaType' | 'bytes'>;

export function sendCover(
  { version, mediaType, bytes }: Picture,
  request: Request,
  response: Response,
): void {
  const caching = { 'Cache-Control': 'private, no-cache', ETag: `"${version}"` };
  if (request.get('If-None-Match')?.includes(caching.ETag)) response.writeHead(304, caching).end();
  else
    response
      .writeHead(200, { ...caching, 'Content-Type': mediaType, 'Content-Length': bytes.length })
      .end(bytes);
}
