import type { Caller } from '@ledgerline/domain';
import {
  addToPlaylist,
  createPlaylist,
  deletePlaylist,
  editPlaylist,
  getPlaylistPage,
  LIBRARY,
  listPlaylists,
  moveInPlaylist,
  openPlaylist,
  removeFromPlaylist,
} from '@ledgerline/library';
import type { Library, Playlist, PlaylistOutcome, PlaylistPage } from '@ledgerline/library';
import { Body, Controller, Delete, Get, Inject, Patch, Post, Query } from '@nestjs/common';
import { z } from 'zod';
import { SignedIn } from '../access/access';
import { Route } from '../access/route';
import { itemsOf, PathPart, type Items } from '../http/schemas';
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
  @Route(listPlaylists, 'Your playlists and the shared ones', { answers: itemsOf(playlistSchema) })
  async list(@SignedIn() caller: Caller): Promise<Items<Playlist>> {
    return { items: await listPlaylists(this.library, caller) };
  }

  @Post()
  @Route(createPlaylist, 'Create a static or a smart playlist', { status: 201, answers: changedPlaylist })
  create(
    @SignedIn() caller: Caller,
    @Body({ schema: newPlaylist }) wanted: z.infer<typeof newPlaylist>,
  ): Promise<PlaylistOutcome> {
    return createPlaylist(this.library, caller, wanted);
  }

  @Get(':id')
  @Route(openPlaylist, 'One playlist, without its tracks', { answers: playlistSchema })
  get(@SignedIn() caller: Caller, @PathPart('id') id: string): Promise<Playlist> {
    return openPlaylist(this.library, caller, id);
  }

  @Patch(':id')
  @Route(editPlaylist, 'Rename or share your playlist, or replace its rule or tracks', {
    answers: changedPlaylist,
  })
  edit(
    @SignedIn() caller: Caller,
    @PathPart('id') id: string,
    @Body({ schema: playlistEdit }) edit: z.infer<typeof playlistEdit>,
  ): Promise<PlaylistOutcome> {
    return editPlaylist(this.library, caller, id, edit);
  }

  @Delete(':id')
  @Route(deletePlaylist, 'Delete your playlist', { answers: undoable })
  delete(@SignedIn() caller: Caller, @PathPart('id') id: string): Promise<z.infer<typeof undoable>> {
    return deletePlaylist(this.library, caller, id);
  }

  @Get(':id/entries')
  @Route(getPlaylistPage, "A playlist's tracks in order, a page at a time", { answers: entryPage })
  entries(
    @SignedIn() caller: Caller,
    @PathPart('id') id: string,
    @Query({ schema: entryQuery }) { all, ...paging }: z.infer<typeof entryQuery>,
  ): Promise<PlaylistPage> {
    return getPlaylistPage(this.library, caller, id, { includeMissing: all, ...paging });
  }

  @Post(':id/entries')
  @Route(addToPlaylist, 'Add or insert tracks in your playlist', { answers: changedPlaylist })
  add(
    @SignedIn() caller: Caller,
    @PathPart('id') id: string,
    @Body({ schema: newEntries }) { trackIds, before }: z.infer<typeof newEntries>,
  ): Promise<PlaylistOutcome> {
    return addToPlaylist(this.library, caller, id, trackIds, { before });
  }

  @Post(':id/entries/move')
  @Route(moveInPlaylist, 'Move entries of your playlist', { answers: changedPlaylist })
  move(
    @SignedIn() caller: Caller,
    @PathPart('id') id: string,
    @Body({ schema: movedEntries }) { entryIds, before }: z.infer<typeof movedEntries>,
  ): Promise<PlaylistOutcome> {
    const entries = entryIds.map((entryId) => ({ entryId }));
    return moveInPlaylist(this.library, caller, id, entries, { before });
  }

  @Post(':id/entries/remove')
  @Route(removeFromPlaylist, 'Remove entries from your playlist', { answers: changedPlaylist })
  remove(
    @SignedIn() caller: Caller,
    @PathPart('id') id: string,
    @Body({ schema: unwantedEntries }) { entryIds }: z.infer<typeof unwantedEntries>,
  ): Promise<PlaylistOutcome> {
    const entries = entryIds.map((entryId) => ({ entryId }));
    return removeFromPlaylist(this.library, caller, id, entries);
  }
}
