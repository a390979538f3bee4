import { STATUS_CODES } from 'node:http';
import type { Role } from '@ledgerline/domain';
import type { Access } from '@ledgerline/library';
import { applyDecorators, HttpCode, SetMetadata } from '@nestjs/common';
import { ApiExtension, ApiOperation, ApiResponse, ApiSecurity } from '@nestjs/swagger';
import type { ApiResponseOptions } from '@nestjs/swagger';
import type { z } from 'zod';
import { PROBLEM_TYPE } from '../http/problems';
import { ACCESS, type Admission } from './access';

/** The use case that a route calls, whose access it has. One that reads nothing of the library names a role. */
type Gate = { access: Access } | Role | 'public';

interface RouteOptions {
  /** Whether a webhook secret may call it too. */
  webhookSecrets?: boolean;
  /** 200 unless given. */
  status?: number;
  /** The JSON of a success. */
  answers?: z.ZodType;
  /** The media type of a success that is not JSON. */
  produces?: string;
  headers?: ApiResponseOptions['headers'];
}

/** Says in one place, for the guard and for the OpenAPI document, who may call a route and what it answers. */
export function Route(gate: Gate, summary: string, options: RouteOptions = {}): MethodDecorator {
  const { webhookSecrets = false, status = 200, answers, produces, headers } = options;
  const access = gate === 'public' ? null : typeof gate === 'string' ? { role: gate } : gate.access;
  const role = access?.role ?? 'public';
  const schemes =
    role === 'public' ? [] : ['token', 'session', ...(webhookSecrets ? ['webhookSecret', 'signature'] : [])];
  return applyDecorators(
    declareParameters,
    SetMetadata(ACCESS, { access, webhookSecrets } satisfies Admission),
    HttpCode(status),
    ApiOperation({ summary }),
    ApiExtension('x-role', role),
    ...schemes.map((scheme) => ApiSecurity(scheme)),
    ApiResponse({
      status,
      description: STATUS_CODES[status],
      ...(answers && { standardSchema: answers }),
      ...(produces && { content: { [produces]: { schema: { type: 'string', format: 'binary' } } } }),
      ...(headers && { headers }),
    }),
    ApiResponse({
      status: 'default',
      description: 'A failure',
      content: { [PROBLEM_TYPE]: { schema: { $ref: '#/components/schemas/Problem' } } },
    }),
  );
}

/** Swagger documents only the parameters that have compiler metadata, which the bundler does not emit. */
const declareParameters: MethodDecorator = (target, key, { value }) => {
  const length = typeof value === 'function' ? value.length : 0;
  Reflect.defineMetadata(
    'design:paramtypes',
    Array.from({ length }, () => Object),
    target,
    key,
  );
};
