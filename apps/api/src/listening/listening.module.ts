import { Module } from '@nestjs/common';
import { ListeningController } from './listening.controller';
import { PlayerController } from './player.controller';
import { PlaylistsController } from './playlists.controller';
import { ScrobblingController } from './scrobbling.controller';

@Module({ controllers: [ListeningController, PlaylistsController, PlayerController, ScrobblingController] })
export class ListeningModule {}
