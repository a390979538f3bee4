import { Controller, Get, Header, Inject } from '@nestjs/common';
import type { OpenAPIObject } from '@nestjs/swagger';
import { z } from 'zod';
import { Route } from '../http/route';
import { FRONT_PAGE } from './front-page';
import { OpenApiDocument } from './openapi-document';

const health = z.object({ status: z.literal('ok') });

@Controller()
export class FrontController {
  constructor(@Inject(OpenApiDocument) private readonly document: OpenApiDocument) {}

  @Get()
  @Header('Content-Type', 'text/html; charset=utf-8')
  @Route({ role: 'public', summary: 'A page that says how to get a token', produces: 'text/html' })
  page(): string {
    return FRONT_PAGE;
  }

  @Get('healthz')
  @Route({ role: 'public', summary: 'Answers once requests are served', answers: health })
  health(): z.infer<typeof health> {
    return { status: 'ok' };
  }

  @Get('api/openapi.json')
  @Route({ role: 'public', summary: 'This document', answers: z.looseObject({ openapi: z.string() }) })
  openApi(): OpenAPIObject {
    return this.document.get();
  }
}
