import { Module, RequestMethod, type MiddlewareConsumer, type NestModule } from '@nestjs/common';
import { FrontController } from './front.controller';
import { OpenApiDocument } from './openapi-document';
import { serveWebApp } from './web-app';

@Module({ controllers: [FrontController], providers: [OpenApiDocument] })
export class FrontModule implements NestModule {
  configure(consumer: MiddlewareConsumer): void {
    consumer.apply(serveWebApp).forRoutes({ path: '{*path}', method: RequestMethod.GET });
  }
}
