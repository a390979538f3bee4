import { Module } from '@nestjs/common';
import { AlbumsController, marksController } from './albums.controller';

@Module({ controllers: [AlbumsController, marksController('album'), marksController('artist')] })
export class AlbumsModule {}
