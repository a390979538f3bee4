import { LedgerlineError, messageWithHint, unavailable } from '@ledgerline/domain';
import { findSharedTrack, LIBRARY, visitShare } from '@ledgerline/library';
import type { Library, SharedTrack, SharePage } from '@ledgerline/library';
import { trackCover } from '@ledgerline/sources';
import { openSharedStream } from '@ledgerline/transfer';
import { Body, Controller, Get, Inject, Post, Query, Req, Res } from '@nestjs/common';
import { ApiResponse } from '@nestjs/swagger';
import { parseCookie } from 'cookie';
import type { Request, Response } from 'express';
import type { z } from 'zod';
import { bearerTokenOf } from '../access/access';
import { Route } from '../access/route';
import { STOPPING } from '../http/listening';
import { PathPart } from '../http/schemas';
import { sendCover } from '../streaming/covers.controller';
import { sendStream } from '../streaming/send-stream';
import { sharedStreamQuery, sharePage, visit } from './share-schemas';

const COOKIE = 'ledgerline_share';
const COVER_SIZE = 600;

/** For whoever holds a link. Its secret is never in an address: an audio element sends it as a cookie. */
@Controller('api/shared')
export class VisitorsController {
  constructor(
    @Inject(LIBRARY) private readonly library: Library,
    @Inject(STOPPING) private readonly stopping: AbortSignal,
  ) {}

  @Post()
  @Route('public', 'What a share link holds. It sets the cookie that opens its songs', { answers: sharePage })
  async open(
    @Body({ schema: visit }) { secret }: z.infer<typeof visit>,
    @Res({ passthrough: true }) response: Response,
  ): Promise<SharePage> {
    const page = await visitShare(this.library, secret);
    const path = `/api/shared/${page.id}`;
    response.cookie(COOKIE, secret, {
      httpOnly: true,
      sameSite: 'strict',
      secure: response.req.secure,
      path,
    });
    return page;
  }

  @Get(':id/tracks/:trackId/stream')
  @Route('public', "A link's song, for its cookie or its secret as a bearer token", { produces: 'audio/*' })
  @ApiResponse({ status: 206, description: 'The range that was asked for' })
  async stream(
    @PathPart('id') id: string,
    @PathPart('trackId') trackId: string,
    @Query({ schema: sharedStreamQuery }) { format }: z.infer<typeof sharedStreamQuery>,
    @Req() request: Request,
    @Res() response: Response,
  ): Promise<void> {
    const shared = await this.find(request, id, trackId);
    await sendStream(request, response, this.stopping, (signal) =>
      openSharedStream(this.library, shared, format, signal),
    ).catch((error: unknown) => {
      if (!(error instanceof LedgerlineError)) throw error;
      // The cause may name the server's folders.
      this.library.log.warn({ share: id }, `A shared song could not be sent: ${messageWithHint(error)}`);
      throw unavailable('This song cannot be played at the moment. Try again later.');
    });
  }

  @Get(':id/tracks/:trackId/cover')
  @Route('public', "The cover of a link's song", { produces: 'image/jpeg' })
  @ApiResponse({ status: 204, description: 'There is none, or it cannot be read' })
  async cover(
    @PathPart('id') id: string,
    @PathPart('trackId') trackId: string,
    @Req() request: Request,
    @Res() response: Response,
  ): Promise<void> {
    const { track, maker } = await this.find(request, id, trackId);
    try {
      sendCover(await trackCover(this.library, maker, track.id, COVER_SIZE), request, response);
    } catch (error) {
      if (!(error instanceof LedgerlineError)) throw error;
      response.writeHead(204).end();
    }
  }

  private find(request: Request, id: string, trackId: string): Promise<SharedTrack> {
    const secret = bearerTokenOf(request) ?? parseCookie(request.get('Cookie') ?? '')[COOKIE] ?? '';
    return findSharedTrack(this.library, { id, secret }, trackId);
  }
}
