import { COVER_SIZES, DEFAULT_COVER_SIZE } from '@ledgerline/domain';
import type { User } from '@ledgerline/domain';
import { albumCover, LIBRARY, trackCover } from '@ledgerline/library';
import type { Library } from '@ledgerline/library';
import { Controller, Get, Inject, Param, Query, Req, Res } from '@nestjs/common';
import { ApiResponse } from '@nestjs/swagger';
import type { Request, Response } from 'express';
import { z } from 'zod';
import { CurrentUser } from '../access/access';
import { Route } from '../http/route';
import { sendCover } from './send-cover';

const coverQuery = z.strictObject({
  size: z.coerce
    .number()
    .int()
    .min(1)
    .default(DEFAULT_COVER_SIZE)
    .describe(`The longer side in pixels, rounded up to one of ${COVER_SIZES.join(', ')}`),
});

const NOT_MODIFIED = { status: 304, description: 'The cover still has the ETag in If-None-Match' };

@Controller('api')
export class CoversController {
  constructor(@Inject(LIBRARY) private readonly library: Library) {}

  @Get('tracks/:id/cover')
  @Route({
    role: 'listener',
    summary: "The picture in a track's tags, or else its folder's",
    produces: 'image/jpeg',
  })
  @ApiResponse(NOT_MODIFIED)
  async ofTrack(
    @CurrentUser() user: User,
    @Param('id', { schema: z.string() }) id: string,
    @Query({ schema: coverQuery }) { size }: z.infer<typeof coverQuery>,
    @Req() request: Request,
    @Res() response: Response,
  ): Promise<void> {
    sendCover(await trackCover(this.library, id, size, user.id), request, response);
  }

  @Get('albums/:id/cover')
  @Route({
    role: 'listener',
    summary: "The image in an album's folder, or else a picture in its tags",
    produces: 'image/jpeg',
  })
  @ApiResponse(NOT_MODIFIED)
  async ofAlbum(
    @CurrentUser() user: User,
    @Param('id', { schema: z.string() }) id: string,
    @Query({ schema: coverQuery }) { size }: z.infer<typeof coverQuery>,
    @Req() request: Request,
    @Res() response: Response,
  ): Promise<void> {
    sendCover(await albumCover(this.library, id, size, user.id), request, response);
  }
}
