import { artistIdOn, namesInCredit, splitList, valueOf } from '@ledgerline/domain';
import type { Origin, TrackState } from '@ledgerline/domain';
import type { Transaction } from '../database/database';
import { appendEvents, changesOfRefiling } from '../log/append';
import { knownAlbumAndArtistIds } from '../albums/group-search';
import { decideRefiling } from '../albums/refile-tracks';

/**
 * In a log of an older format, a credit such as `A feat. B` is one artist. Its names join the artists who have
 * them, and its own id leads to the first, with its stars.
 */
export async function partJointCredits(tx: Transaction, origin: Origin): Promise<void> {
  const joint = await tracksWithJointCredits(tx);
  const changes = joint.map(({ track }) => ({ before: withWholeCredits(track), after: track }));
  await appendEvents(
    tx,
    origin,
    await changesOfRefiling(tx, await decideRefiling(tx, changes, 'upgrade'), []),
  );

  const forwards = new Map<string, string>();
  for (const { track, credits } of await tracksWithJointCredits(tx))
    for (const credit of credits)
      forwards.set(artistIdOn(track, credit), artistIdOn(track, namesInCredit(credit)[0] ?? credit));
  const ids = [...forwards.keys()];
  for (const id of await knownAlbumAndArtistIds(tx, ids)) forwards.delete(id);
  await appendEvents(tx, origin, await changesOfRefiling(tx, { filings: new Map(), forwards }, []));
}

async function tracksWithJointCredits({
  fast,
}: Transaction): Promise<{ track: TrackState; credits: string[] }[]> {
  const rows = await fast.query<{ state: string; filed_under: string | null }>`
    SELECT state, filed_under FROM tracks WHERE type = 'song' AND (
      folded_artist || folded_album_artist LIKE '%feat%' OR folded_artist || folded_album_artist LIKE '%ft%'
      OR folded_artist || folded_album_artist LIKE '%、%')`;
  return rows.flatMap(({ state, filed_under: filedUnder }) => {
    const track = JSON.parse(state) as TrackState;
    const credits = [...splitList(valueOf(track, 'artist')), filedUnder ?? ''].filter(
      (credit) => namesInCredit(credit).length > 1,
    );
    return credits.length > 0 ? { track, credits } : [];
  });
}

function withWholeCredits(track: TrackState): TrackState {
  const artist = valueOf(track, 'artist') ?? '';
  return { ...track, artistLists: [{ artist, artists: splitList(artist) }, ...(track.artistLists ?? [])] };
}
