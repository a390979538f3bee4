import {
  getListening,
  listPlays,
  mixFrom,
  rateTracks,
  recordPlays,
  setResumePosition,
  starTracks,
} from '@ledgerline/library';
import type { ListeningOutcome, ListeningView } from '@ledgerline/library';
import { action } from '../command-context';
import { count, undoHint } from '../terminal/output';
import { table } from '../terminal/table';
import { clockTime } from '../tracks/template';

export const rate = action(async ({ library, caller, answer }, trackId: string, rating: number) => {
  await answer(await rateTracks(library, caller, [trackId], rating), describeOutcome);
});

export const star = action(
  async ({ library, caller, answer }, trackIds: readonly string[], starred: boolean) => {
    await answer(await starTracks(library, caller, trackIds, starred), describeOutcome);
  },
);

export const played = action(
  async ({ library, caller, answer }, trackIds: readonly string[], playedAt?: string) => {
    const wanted = trackIds.map((trackId) => ({ trackId, playedAt }));
    await answer(await recordPlays(library, caller, wanted), ({ items, recorded }) => [
      ...listeningTable(items),
      recorded > 0 ? `Recorded ${count(recorded, 'play')}.` : 'That was recorded already.',
    ]);
  },
);

export const plays = action(
  async ({ library, caller, answer }, trackId: string | undefined, limit: number) => {
    const { items } = await listPlays(library, caller, { trackId, limit: Math.min(limit, 2 ** 30) });
    const rows = items.map(({ playedAt, track }) => [
      toSeconds(playedAt),
      track.id,
      track.artist,
      track.title,
    ]);
    await answer(items, () =>
      rows.length > 0 ? table(['PLAYED', 'ID', 'ARTIST', 'TITLE'], rows) : ['No plays are recorded.'],
    );
  },
);

export const mix = action(async ({ library, caller, answer }, id: string, limit: number) => {
  await answer(await mixFrom(library, caller, id, Math.min(limit, 2 ** 30)), (tracks) =>
    table(
      ['ID', 'ARTIST', 'TITLE'],
      tracks.map((track) => [track.id, track.artist, track.title]),
    ),
  );
});

export const position = action(async ({ library, caller, answer }, trackId: string, positionMs?: number) => {
  if (positionMs !== undefined) await setResumePosition(library, caller, trackId, positionMs);
  const items = await getListening(library, caller, [trackId]);
  await answer(items[0], () => listeningTable(items));
});

function describeOutcome({ items, batch }: ListeningOutcome): string[] {
  return [...listeningTable(items), undoHint(batch)];
}

function listeningTable(items: readonly ListeningView[]): string[] {
  return table(
    ['ID', 'RATING', 'STARRED', 'PLAYS', 'LAST PLAYED', 'RESUME AT'],
    items.map((item) => [
      item.trackId,
      item.rating,
      item.starredAt && 'yes',
      item.playCount,
      item.lastPlayedAt && toSeconds(item.lastPlayedAt),
      clockTime(item.positionMs),
    ]),
  );
}

function toSeconds(time: string): string {
  return time.replace(/\.\d+Z$/, 'Z');
}
