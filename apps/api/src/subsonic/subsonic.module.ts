import { Module } from '@nestjs/common';
import { SubsonicController } from './subsonic.controller';

@Module({ controllers: [SubsonicController] })
export class SubsonicModule {}
