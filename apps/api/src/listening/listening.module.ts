import { Module } from '@nestjs/common';
import { ListeningController } from './listening.controller';
import { PlayerController } from './player.controller';
import { PlaylistsController } from './playlists.controller';

@Module({ controllers: [ListeningController, PlaylistsController, PlayerController] })
export class ListeningModule {}
