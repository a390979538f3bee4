import { mkdirSync, writeFileSync } from 'node:fs';
import 'reflect-metadata';
import { NestFactory } from '@nestjs/core';
import openapiTS, { astToString } from 'openapi-typescript';
import ts from 'typescript';
import { ApiModule } from '../apps/api/src/api.module';
import { documentOf } from '../apps/api/src/front/openapi-document';

const FOLDER = 'apps/web/src/api/generated';

// A preview finds the routes and constructs nothing, so it needs no library and no queue.
const api = await NestFactory.create(ApiModule.serving(null, null, AbortSignal.abort()), {
  preview: true,
  logger: false,
  abortOnError: false,
});
const types = await openapiTS(JSON.stringify(documentOf(api)), {
  rootTypes: true,
  rootTypesNoSchemaPrefix: true,
  transform: ({ format }) => (format === 'binary' ? ts.factory.createTypeReferenceNode('Blob') : undefined),
});

mkdirSync(FOLDER, { recursive: true });
writeFileSync(`${FOLDER}/openapi.ts`, astToString(types));
