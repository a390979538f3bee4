import { Module } from '@nestjs/common';
import { AlbumsController } from './albums.controller';
import { marksController } from './marks.controller';

@Module({ controllers: [AlbumsController, marksController('album'), marksController('artist')] })
export class AlbumsModule {}
