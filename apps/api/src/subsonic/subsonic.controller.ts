import { LedgerlineError, messageOf, messageWithHint, notFound } from '@ledgerline/domain';
import { JOB_QUEUE, LIBRARY, type Library } from '@ledgerline/library';
import type { JobQueue } from '@ledgerline/queue';
import { All, Controller, HttpException, Inject, Req, Res } from '@nestjs/common';
import { ApiExcludeController } from '@nestjs/swagger';
import type { Request, Response } from 'express';
import { Route } from '../access/route';
import { STOPPING } from '../http/listening';
import { addressOf } from '../http/proxy';
import { formatOf, sendEnvelope, XML, type Fields } from './envelope';
import { describeFailure, ProtocolError } from './failures';
import { BROWSING, FOLDERS } from './folders';
import { LISTENING } from './listening';
import { LISTS, SEARCHING } from './lists';
import { LYRICS, MEDIA } from './media';
import { Parameters, signIn, type Endpoint } from './parameters';
import { PLACES } from './places';
import { PLAYLISTS } from './playlists';
import { PODCASTS, RADIO } from './podcasts';
import { SHARES } from './shares';
import { SUGGESTIONS } from './suggestions';
import { OPEN_SUBSONIC_EXTENSIONS, SYSTEM } from './system';

const LONGEST_APP_NAME = 100;

/** Any page may call, since each request carries its own password and no cookie counts. */
const CROSS_ORIGIN = {
  'Access-Control-Allow-Origin': '*',
  'Access-Control-Expose-Headers': 'Accept-Ranges, Content-Disposition, Content-Range',
};
const PREFLIGHT = {
  'Access-Control-Allow-Methods': 'GET, HEAD, POST',
  'Access-Control-Allow-Headers': '*',
  'Access-Control-Max-Age': '86400',
};

@ApiExcludeController()
@Controller('rest')
export class SubsonicController {
  constructor(
    @Inject(LIBRARY) private readonly library: Library,
    @Inject(JOB_QUEUE) private readonly queue: JobQueue,
    @Inject(STOPPING) private readonly stopping: AbortSignal,
  ) {}

  @All(':method')
  @Route('public', 'OpenSubsonic, which has its own sign-in')
  async serve(@Req() request: Request, @Res() response: Response): Promise<void> {
    response.set(CROSS_ORIGIN);
    if (request.method === 'OPTIONS') return void response.writeHead(204, PREFLIGHT).end();
    const method = String(request.params['method']).replace(/\.view$/, '');
    const parameters = new Parameters(request);
    let format = XML;
    try {
      format = formatOf(parameters);
      const fields = await this.answer(method, parameters, request, response);
      if (!response.headersSent) sendEnvelope(response, format, fields ?? {});
    } catch (error) {
      // A range outside the file is HTTP's own matter.
      if (error instanceof HttpException) throw error;
      this.logFailure(method, error, response);
      // Once a body has begun, only a broken connection tells the app that it is incomplete.
      if (response.headersSent) response.destroy();
      else sendEnvelope(response, format, { error: describeFailure(error) });
    }
  }

  private async answer(
    method: string,
    parameters: Parameters,
    request: Request,
    response: Response,
  ): Promise<Fields | void> {
    if (method === 'getOpenSubsonicExtensions') return OPEN_SUBSONIC_EXTENSIONS;
    if (parseInt(parameters.optional('v') ?? '1') > 1) {
      throw new ProtocolError(
        'serverTooOld',
        'This server speaks version 1 of the protocol. Set the app to 1.16.1.',
      );
    }
    const { library, queue, stopping } = this;
    const caller = await signIn(library, parameters, addressOf(request));
    const endpoint = ENDPOINTS.get(method);
    if (!endpoint) throw notFound(`Ledgerline does not serve ${JSON.stringify(method)}.`);
    const app = parameters.optional('c')?.slice(0, LONGEST_APP_NAME) ?? 'An app';
    return endpoint({ library, queue, caller, app, parameters, request, response, stopping });
  }

  /** Never with the parameters, which hold the password. */
  private logFailure(method: string, error: unknown, response: Response): void {
    const { log } = this.library;
    if (!(error instanceof LedgerlineError)) {
      const stack = error instanceof Error ? error.stack : undefined;
      log.error({ method, stack }, `A Subsonic request failed: ${messageOf(error)}`);
    } else if (response.headersSent || error.kind === 'unavailable') {
      log.warn({ method }, `A Subsonic request failed: ${messageWithHint(error)}`);
    }
  }
}

/** Every method that needs a sign-in, by name. */
export const ENDPOINTS: ReadonlyMap<string, Endpoint> = new Map(
  [
    SYSTEM,
    BROWSING,
    FOLDERS,
    LISTS,
    SEARCHING,
    SUGGESTIONS,
    MEDIA,
    LYRICS,
    LISTENING,
    PLACES,
    PLAYLISTS,
    SHARES,
    RADIO,
    PODCASTS,
  ].flatMap((group) => Object.entries(group)),
);
