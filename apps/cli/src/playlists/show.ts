import { findPlaylistId, getPlaylistPage, type PlaylistItem } from '@ledgerline/library';
import { action } from '../command-context';
import { print, printLines, tell } from '../terminal/output';
import { table } from '../terminal/table';
import { JSON_LISTING } from '../tracks/listings';
import { clockTime } from '../tracks/template';

export interface ShowFlags {
  all?: boolean;
}

const PAGE_SIZE = 5000;

export const show = action(async ({ library, caller, json }, name: string, { all }: ShowFlags) => {
  const id = await findPlaylistId(library, caller, name);
  const forTable: PlaylistItem[] = [];
  let total = 0;
  let cursor: string | undefined;
  do {
    const page = await getPlaylistPage(library, caller, id, {
      includeMissing: all,
      limit: PAGE_SIZE,
      cursor,
    });
    const tracks = page.items.map((item) => item.track);
    if (json) await print(JSON_LISTING.page(tracks, total === 0));
    else forTable.push(...page.items);
    total += tracks.length;
    cursor = page.nextCursor ?? undefined;
  } while (cursor !== undefined);

  if (json) await print(JSON_LISTING.end(total));
  else if (total > 0) await printLines(entryTable(forTable));
  else tell(all ? 'The playlist is empty.' : 'The playlist has no track to play. --all shows missing ones.');
});

function entryTable(items: readonly PlaylistItem[]): string[] {
  const rows = items.map(({ position, track }, index) => [
    position ?? index + 1,
    track.id,
    track.artist,
    track.status === 'missing' ? `(missing) ${track.title ?? ''}` : track.title,
    track.album,
    clockTime(track.durationMs),
  ]);
  return table(['#', 'ID', 'ARTIST', 'TITLE', 'ALBUM', 'TIME'], rows);
}
