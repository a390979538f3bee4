import { SIGNATURE_TOLERANCE_SECONDS } from '@ledgerline/library';
import { Injectable, type INestApplication } from '@nestjs/common';
import { DocumentBuilder, SwaggerModule, type OpenAPIObject, type SchemaObject } from '@nestjs/swagger';
import { z } from 'zod';
import manifest from '../../../../package.json' with { type: 'json' };
import { SIGNATURE_HEADER, TIMESTAMP_HEADER } from '../access/access.guard';
import { CLIENT_HEADER, SESSION_COOKIE } from '../access/session-cookie';
import { problemSchema } from '../http/problems';

/** Made from the routes' own schemas when it is first asked for, which keeps it out of start-up. */
@Injectable()
export class OpenApiDocument {
  private app: INestApplication | undefined;
  private document: OpenAPIObject | undefined;

  describe(app: INestApplication): void {
    this.app = app;
  }

  get(): OpenAPIObject {
    if (!this.app) throw new Error('There is no application to describe yet.');
    return (this.document ??= documentOf(this.app));
  }
}

export function documentOf(app: INestApplication): OpenAPIObject {
  const base = new DocumentBuilder()
    .setTitle('Ledgerline')
    .setVersion(manifest.version)
    .setDescription('The `x-role` of each operation is the lowest role that may call it.')
    .addSecurity('token', { type: 'http', scheme: 'bearer', description: 'From `ledgerline token create`' })
    .addSecurity('session', {
      type: 'apiKey',
      in: 'cookie',
      name: SESSION_COOKIE,
      description: `From \`POST /api/session\`. A change also needs the header \`${CLIENT_HEADER}: web\`.`,
    })
    .addSecurity('webhookSecret', {
      type: 'http',
      scheme: 'bearer',
      description: 'From `ledgerline webhook create`',
    })
    .addSecurity('signature', {
      type: 'apiKey',
      in: 'header',
      name: SIGNATURE_HEADER,
      description:
        `\`sha256=\` and the hexadecimal HMAC-SHA256 of \`TIMESTAMP.BODY\` under a webhook secret. ` +
        `${TIMESTAMP_HEADER} holds the seconds since 1970, within ${SIGNATURE_TOLERANCE_SECONDS} of the server's clock.`,
    })
    .build();
  const document = SwaggerModule.createDocument(app, base, {
    operationIdFactory: (controller, method) =>
      `${controller.replace(/Controller\d*$/, '').toLowerCase()}.${method}`,
  });
  const Problem = z.toJSONSchema(problemSchema, { target: 'openapi-3.0' }) as SchemaObject;
  const components = { ...document.components, schemas: { ...document.components?.schemas, Problem } };
  return allowingNewFields({ ...document, components });
}

/** Later releases add fields, which a client made from this document must not take for faults. */
function allowingNewFields(document: OpenAPIObject): OpenAPIObject {
  const withoutClosure = (key: string, value: unknown): unknown =>
    key === 'additionalProperties' && value === false ? undefined : value;
  return JSON.parse(JSON.stringify(document, withoutClosure)) as OpenAPIObject;
}
