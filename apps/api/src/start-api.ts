import { setMaxListeners } from 'node:events';
import type { IncomingMessage, Server } from 'node:http';
import 'reflect-metadata';
import type { Library, RunningApp } from '@ledgerline/library';
import type { JobQueue } from '@ledgerline/queue';
import { NestFactory } from '@nestjs/core';
import type { NestExpressApplication } from '@nestjs/platform-express';
import { ApiModule } from './api.module';
import { OpenApiDocument } from './front/openapi-document';
import { drain, listen, type ListenAddress } from './http/listening';
import { answerUnreadableRequest } from './http/problems';
import { trustProxies } from './http/proxy';
import { checkAddress, MAX_BODY_BYTES, MAX_HEAD_BYTES, setCommonHeaders } from './http/request-checks';
import { Metrics, traceRequests } from './operations/metrics';
import { isUpload } from './upkeep/upload';

export type { ListenAddress };
export type RunningApi = RunningApp & { url: string };

export interface ApiOptions extends ListenAddress {
  /** The addresses and ranges of the reverse proxies in front, with commas between them. */
  trustedProxies?: string;
}

export async function startApi(
  library: Library,
  queue: JobQueue,
  { trustedProxies, ...address }: ApiOptions,
): Promise<RunningApi> {
  const stopping = new AbortController();
  setMaxListeners(0, stopping.signal);
  const app = await NestFactory.create<NestExpressApplication>(
    ApiModule.serving(library, queue, stopping.signal),
    { logger: false, abortOnError: false, bodyParser: false },
  );
  trustProxies(app, library.log, trustedProxies);
  app.disable('x-powered-by').disable('etag');
  app.use(traceRequests(library.log, app.get(Metrics)), setCommonHeaders, checkAddress);
  // Bodies stay bytes until the caller is known: a signature covers them exactly as they were sent.
  app.useBodyParser('raw', {
    type: (request: IncomingMessage) => !isUpload(request),
    limit: MAX_BODY_BYTES,
    inflate: false,
  });
  app.get(OpenApiDocument).describe(app);
  await app.init();

  const server: Server = app.getHttpServer().on('clientError', answerUnreadableRequest);
  // Nest makes the server and passes it no options. Node reads this one for each connection.
  Object.assign(server, { maxHeaderSize: MAX_HEAD_BYTES });
  const close = async (): Promise<void> => {
    stopping.abort();
    await drain(server);
    await app.close();
  };
  try {
    return { url: await listen(server, address), close };
  } catch (error) {
    await close();
    throw error;
  }
}
