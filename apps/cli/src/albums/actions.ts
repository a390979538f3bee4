import { counted } from '@ledgerline/domain';
import { mergeAlbums, openAlbum, openArtist, renameArtist, splitAlbum } from '@ledgerline/library';
import type { Regrouped } from '@ledgerline/library';
import { action, type CommandContext } from '../command-context';
import { undoHint } from '../terminal/output';

export const merge = action(async (context, albumIds: readonly string[]) =>
  report(context, await mergeAlbums(context.library, context.caller, albumIds)),
);

export const split = action(async (context, trackIds: readonly string[]) =>
  report(context, await splitAlbum(context.library, context.caller, trackIds)),
);

async function report({ library, caller, answer }: CommandContext, outcome: Regrouped): Promise<void> {
  const album = await openAlbum(library, caller, outcome.albumId);
  await answer(outcome, ({ batch }) => [
    `${album.title} (${album.id}) has ${counted(album.trackCount, 'track')}.`,
    undoHint(batch),
  ]);
}

export const rename = action(async ({ library, caller, answer }, old: string, name: string) => {
  const outcome = await renameArtist(library, caller, old, name);
  const artist = await openArtist(library, caller, outcome.artistId);
  await answer(outcome, ({ batch }) => [
    `${artist.name} (${artist.id}) has ${counted(artist.trackCount, 'track')}.`,
    undoHint(batch),
  ]);
});
