import { STATUS_CODES } from 'node:http';
import type { Duplex } from 'node:stream';
import {
  ChangedSince,
  codeOf,
  LedgerlineError,
  messageOf,
  messageWithHint,
  TooManyAttempts,
} from '@ledgerline/domain';
import type { FailureKind } from '@ledgerline/domain';
import { LIBRARY, type Library } from '@ledgerline/library';
import { Catch, HttpException, Inject, type ArgumentsHost, type ExceptionFilter } from '@nestjs/common';
import type { Request, Response } from 'express';
import { z } from 'zod';
import { MAX_BODY_BYTES } from './request-checks';

export const PROBLEM_TYPE = 'application/problem+json';

export const hintSchema = z
  .string()
  .optional()
  .describe('What to type in a terminal, where a command or a flag helps');

export const problemSchema = z.object({
  type: z.string(),
  title: z.string(),
  status: z.int(),
  detail: z.string().describe('The cause and the next step, on one line'),
  hint: hintSchema,
  reason: z.literal('changed-since').optional().describe('Given where `force` would let an undo go ahead'),
});

type Problem = z.infer<typeof problemSchema>;

const STATUS_OF: Readonly<Record<FailureKind, number>> = {
  invalid: 400,
  unauthenticated: 401,
  forbidden: 403,
  'not-found': 404,
  conflict: 409,
  'too-large': 413,
  'too-many': 429,
  unavailable: 503,
};

/** For the failures that Express and Nest raise themselves. */
const FRAMEWORK_DETAILS: Readonly<Record<number, string>> = {
  404: 'There is no such route. /api/openapi.json lists the routes and their methods.',
  413: `The body is larger than ${MAX_BODY_BYTES} bytes. Send less at a time.`,
  415: 'The body is compressed. Send it without a Content-Encoding.',
};

@Catch()
export class ProblemFilter implements ExceptionFilter {
  constructor(@Inject(LIBRARY) private readonly library: Library) {}

  catch(error: unknown, host: ArgumentsHost): void {
    const { method, path } = host.switchToHttp().getRequest<Request>();
    const response = host.switchToHttp().getResponse<Response>();
    const body = problemOf(error);
    if (body.status === 500) {
      // Not the error object, whose other properties may hold what was sent.
      const stack = error instanceof Error ? error.stack : undefined;
      this.library.log.error({ method, path, stack }, `A request failed: ${messageOf(error)}`);
    } else if (response.headersSent) {
      this.library.log.warn({ method, path }, `A response was cut short: ${messageWithHint(error)}`);
    }
    // Once a body has begun, only a broken connection tells the client that it is incomplete.
    if (response.headersSent) return void response.destroy();
    if (body.status === 401) response.set('WWW-Authenticate', 'Bearer');
    if (error instanceof TooManyAttempts) response.set('Retry-After', String(error.retryAfterSeconds));
    response.status(body.status).type(PROBLEM_TYPE).json(body);
  }
}

/** For what never reaches Express, because Node could not parse it. */
export function answerUnreadableRequest(error: Error, socket: Duplex): void {
  const code = codeOf(error);
  if (!socket.writable || !code?.startsWith('HPE_')) return void socket.destroy();
  const body =
    code === 'HPE_HEADER_OVERFLOW'
      ? problem(431, 'The address and headers are too long. Send less.')
      : problem(400, 'The request is not valid HTTP. Percent-encode the address.');
  const json = JSON.stringify(body);
  const head = [
    `HTTP/1.1 ${body.status} ${body.title}`,
    `Content-Type: ${PROBLEM_TYPE}`,
    `Content-Length: ${Buffer.byteLength(json)}`,
    'Connection: close',
  ];
  socket.end(`${head.join('\r\n')}\r\n\r\n${json}`, () => socket.destroy());
}

function problemOf(error: unknown): Problem {
  if (error instanceof LedgerlineError) {
    const reason = error instanceof ChangedSince ? 'changed-since' : undefined;
    return { ...problem(STATUS_OF[error.kind], messageOf(error), error.hint), reason };
  }
  if (error instanceof HttpException && error.getStatus() < 500) {
    return problem(error.getStatus(), FRAMEWORK_DETAILS[error.getStatus()] ?? messageOf(error));
  }
  return problem(500, "The server failed unexpectedly. The server's log has the cause.");
}

function problem(status: number, detail: string, hint?: string): Problem {
  return { type: 'about:blank', title: STATUS_CODES[status] ?? 'Error', status, detail, hint };
}
