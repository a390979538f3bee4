import type { Caller } from '@ledgerline/domain';
import { LIBRARY, type Library } from '@ledgerline/library';
import { archiveAlbum, archivePlaylist } from '@ledgerline/transfer';
import { Controller, Get, Inject, Req, Res } from '@nestjs/common';
import type { Request, Response } from 'express';
import { SignedIn } from '../access/access';
import { Route } from '../access/route';
import { STOPPING } from '../http/listening';
import { PathPart } from '../http/schemas';
import { sendArchive } from './send-stream';

@Controller('api')
export class DownloadsController {
  constructor(
    @Inject(LIBRARY) private readonly library: Library,
    @Inject(STOPPING) private readonly stopping: AbortSignal,
  ) {}

  @Get('albums/:id/download')
  @Route(archiveAlbum, "An album's files, as a zip", { produces: 'application/zip' })
  async album(
    @SignedIn() caller: Caller,
    @PathPart('id') id: string,
    @Req() request: Request,
    @Res() response: Response,
  ): Promise<void> {
    await sendArchive(request, response, this.stopping, await archiveAlbum(this.library, caller, id));
  }

  @Get('playlists/:id/download')
  @Route(archivePlaylist, "A playlist's files, numbered in its order, as a zip", {
    produces: 'application/zip',
  })
  async playlist(
    @SignedIn() caller: Caller,
    @PathPart('id') id: string,
    @Req() request: Request,
    @Res() response: Response,
  ): Promise<void> {
    await sendArchive(request, response, this.stopping, await archivePlaylist(this.library, caller, id));
  }
}
