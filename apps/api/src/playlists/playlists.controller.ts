import type { User } from '@ledgerline/domain';
import {
  addToPlaylist,
  createPlaylist,
  deletePlaylist,
  editPlaylist,
  getPlaylist,
  LIBRARY,
  listPlaylists,
  moveInPlaylist,
  playlistEntries,
  removeFromPlaylist,
} from '@ledgerline/library';
import type { Library, Playlist, PlaylistOutcome, PlaylistPage } from '@ledgerline/library';
import { Body, Controller, Delete, Get, Inject, Param, Patch, Post, Query } from '@nestjs/common';
import { z } from 'zod';
import { CurrentUser } from '../access/access';
import { Route } from '../http/route';
import { itemsOf } from '../http/schemas';
import type { Items } from '../http/schemas';
import {
  changedPlaylist,
  entryPage,
  entryQuery,
  movedEntries,
  newEntries,
  newPlaylist,
  playlistEdit,
  playlistSchema,
  undoable,
  unwantedEntries,
} from './playlist-schemas';

@Controller('api/playlists')
export class PlaylistsController {
  constructor(@Inject(LIBRARY) private readonly library: Library) {}

  @Get()
  @Route({
    role: 'listener',
    summary: 'Your playlists and the shared ones',
    answers: itemsOf(playlistSchema),
  })
  async list(@CurrentUser() user: User): Promise<Items<Playlist>> {
    return { items: await listPlaylists(this.library.store, user.id) };
  }

  @Post()
  @Route({
    role: 'listener',
    summary: 'Create a static or a smart playlist',
    status: 201,
    answers: changedPlaylist,
  })
  create(
    @CurrentUser() user: User,
    @Body({ schema: newPlaylist }) wanted: z.infer<typeof newPlaylist>,
  ): Promise<PlaylistOutcome> {
    return createPlaylist(this.library.store, user.id, wanted);
  }

  @Get(':id')
  @Route({ role: 'listener', summary: 'One playlist, without its tracks', answers: playlistSchema })
  get(@CurrentUser() user: User, @Param('id', { schema: z.string() }) id: string): Promise<Playlist> {
    return getPlaylist(this.library.store, user.id, id);
  }

  @Patch(':id')
  @Route({
    role: 'listener',
    summary: 'Rename or share your playlist, or replace its rule or tracks',
    answers: changedPlaylist,
  })
  edit(
    @CurrentUser() user: User,
    @Param('id', { schema: z.string() }) id: string,
    @Body({ schema: playlistEdit }) edit: z.infer<typeof playlistEdit>,
  ): Promise<PlaylistOutcome> {
    return editPlaylist(this.library.store, user.id, id, edit);
  }

  @Delete(':id')
  @Route({ role: 'listener', summary: 'Delete your playlist', answers: undoable })
  delete(
    @CurrentUser() user: User,
    @Param('id', { schema: z.string() }) id: string,
  ): Promise<z.infer<typeof undoable>> {
    return deletePlaylist(this.library.store, user.id, id);
  }

  @Get(':id/entries')
  @Route({ role: 'listener', summary: "A playlist's tracks in order, a page at a time", answers: entryPage })
  entries(
    @CurrentUser() user: User,
    @Param('id', { schema: z.string() }) id: string,
    @Query({ schema: entryQuery }) { all, ...paging }: z.infer<typeof entryQuery>,
  ): Promise<PlaylistPage> {
    return playlistEntries(this.library.store, user.id, id, { includeMissing: all, ...paging });
  }

  @Post(':id/entries')
  @Route({ role: 'listener', summary: 'Add or insert tracks in your playlist', answers: changedPlaylist })
  add(
    @CurrentUser() user: User,
    @Param('id', { schema: z.string() }) id: string,
    @Body({ schema: newEntries }) { trackIds, before }: z.infer<typeof newEntries>,
  ): Promise<PlaylistOutcome> {
    return addToPlaylist(this.library.store, user.id, id, trackIds, { before });
  }

  @Post(':id/entries/move')
  @Route({ role: 'listener', summary: 'Move entries of your playlist', answers: changedPlaylist })
  move(
    @CurrentUser() user: User,
    @Param('id', { schema: z.string() }) id: string,
    @Body({ schema: movedEntries }) { entryIds, before }: z.infer<typeof movedEntries>,
  ): Promise<PlaylistOutcome> {
    const entries = entryIds.map((entryId) => ({ entryId }));
    return moveInPlaylist(this.library.store, user.id, id, entries, { before });
  }

  @Post(':id/entries/remove')
  @Route({ role: 'listener', summary: 'Remove entries from your playlist', answers: changedPlaylist })
  remove(
    @CurrentUser() user: User,
    @Param('id', { schema: z.string() }) id: string,
    @Body({ schema: unwantedEntries }) { entryIds }: z.infer<typeof unwantedEntries>,
  ): Promise<PlaylistOutcome> {
    const entries = entryIds.map((entryId) => ({ entryId }));
    return removeFromPlaylist(this.library.store, user.id, id, entries);
  }
}
