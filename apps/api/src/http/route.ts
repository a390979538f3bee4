import { STATUS_CODES } from 'node:http';
import { applyDecorators, HttpCode, SetMetadata } from '@nestjs/common';
import { ApiExtension, ApiOperation, ApiResponse, ApiSecurity } from '@nestjs/swagger';
import type { ApiResponseOptions } from '@nestjs/swagger';
import type { z } from 'zod';
import { ACCESS } from '../access/access';
import type { Access } from '../access/access';
import { PROBLEM_TYPE } from './problems';

export interface RouteOptions extends Access {
  summary: string;
  /** 200 unless given. */
  status?: number;
  /** The JSON of a success. */
  answers?: z.ZodType;
  /** The media type of a success that is not JSON. */
  produces?: string;
  headers?: ApiResponseOptions['headers'];
}

/** Says in one place, for the guard and for the OpenAPI document, who may call a route and what it answers. */
export function Route(options: RouteOptions): MethodDecorator {
  const {
    summary,
    role,
    webhookSecrets = false,
    everySource,
    status = 200,
    answers,
    produces,
    headers,
  } = options;
  const schemes =
    role === 'public' ? [] : ['token', 'session', ...(webhookSecrets ? ['webhookSecret', 'signature'] : [])];
  return applyDecorators(
    declareParameters,
    SetMetadata(ACCESS, { role, webhookSecrets, everySource }),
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
