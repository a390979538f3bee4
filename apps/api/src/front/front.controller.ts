import { Controller, Get, Inject, Req, Res } from '@nestjs/common';
import type { OpenAPIObject } from '@nestjs/swagger';
import type { Request, Response } from 'express';
import { z } from 'zod';
import { Route } from '../access/route';
import { OpenApiDocument } from './openapi-document';
import { sendWebApp } from './web-app';

const health = z.object({ status: z.literal('ok') });

@Controller()
export class FrontController {
  constructor(@Inject(OpenApiDocument) private readonly document: OpenApiDocument) {}

  @Get()
  @Route('public', 'The web app', { produces: 'text/html' })
  page(@Req() request: Request, @Res() response: Response): Promise<void> {
    return sendWebApp(request, response);
  }

  @Get('healthz')
  @Route('public', 'Answers once requests are served', { answers: health })
  health(): z.infer<typeof health> {
    return { status: 'ok' };
  }

  @Get('api/openapi.json')
  @Route('public', 'This document', { answers: z.looseObject({ openapi: z.string() }) })
  openApi(): OpenAPIObject {
    return this.document.get();
  }
}
