import {
  actorOf,
  artistIdOn,
  cleanText,
  CREDIT_FIELDS,
  creditedNames,
  decideArtistRename,
  fold,
  invalid,
  newBatch,
  notFound,
  parseArtistName,
  quoted,
  unique,
  UNKNOWN_ARTIST,
  valueOf,
  VARIOUS_ARTISTS,
} from '@ledgerline/domain';
import type { Condition, Origin, TrackState } from '@ledgerline/domain';
import {
  allowedSourceIds,
  artistTrackIds,
  formerIdsOf,
  loadAllListening,
  type Database,
  type Transaction,
} from '@ledgerline/store';
import type { Artist } from '../library';
import { changeListening } from '../listening/change-listening';
import { changeTracks } from '../tracks/change-tracks';
import { selectTrackIds } from '../tracks/find-tracks';
import { forEditors } from '../use-case';
import { artistsCalled, listArtists } from './albums';

export interface RenamedArtist {
  artistId: string;
  /** What `undo` takes; null when the artist already had that name. */
  batch: string | null;
}

/**
 * Replaces a name wherever it is credited in the caller's sources, on missing tracks too. `old` is an id or a name.
 * It is one transaction, so that the artist and their albums are never half renamed.
 */
export const renameArtist = forEditors(
  async ({ store }, caller, old: string, given: string): Promise<RenamedArtist> => {
    const to = parseArtistName(given);
    const origin = newBatch(actorOf(caller));
    return store.write(async (tx) => {
      const artist = await findArtist(tx, caller.id, old);
      if ([VARIOUS_ARTISTS, UNKNOWN_ARTIST].includes(artist.name))
        throw invalid(`${quoted(artist.name)} is not one artist. Edit the tags of each album instead.`);
      const allowed = await allowedSourceIds(tx, caller.id);
      const own = await artistTrackIds(tx, allowed, artist.id);
      const ownIds = new Set(own);
      const ids = unique([...own, ...(await tracksMentioning(tx, caller.id, artist.name))]);
      const isTheirs = await creditTest(tx, caller.id, artist);
      const marks = await marksOn(tx, artist.id);
      const events = await changeTracks(tx, origin, ids, (track) =>
        track && (ownIds.has(track.id) || isTheirs(track))
          ? decideArtistRename(track, { from: artist.name, to })
          : [],
      );
      const batch = events.length > 0 ? origin.batch : null;
      for (const { id } of await artistsCalled(tx, caller.id, to))
        if ((await artistTrackIds(tx, allowed, id)).includes(own[0] ?? '')) {
          await carryMarks(tx, origin, marks, id);
          return { artistId: id, batch };
        }
      return { artistId: artist.id, batch };
    });
  },
);

/** The artist as each member sees them who has starred or rated them, by user id. */
async function marksOn(db: Database, artistId: string): Promise<Map<string, Artist>> {
  const ids = [artistId, ...((await formerIdsOf(db, [artistId])).get(artistId) ?? [])];
  const marks = new Map<string, Artist>();
  for (const userId of unique((await loadAllListening(db, ids)).map((state) => state.userId))) {
    const [seen] = (await listArtists(db, userId, { ids: [artistId] })).items;
    if (seen) marks.set(userId, seen);
  }
  return marks;
}

/**
 * The id stays with the old name where other sources have it, so a member without those gets their star and
 * rating on the renamed artist. What they have given that artist already comes first.
 */
async function carryMarks(
  tx: Transaction,
  origin: Origin,
  marks: ReadonlyMap<string, Artist>,
  toId: string,
): Promise<void> {
  for (const [userId, old] of marks) {
    if ((await listArtists(tx, userId, { ids: [old.id] })).total > 0) continue;
    const [renamed] = (await listArtists(tx, userId, { ids: [toId] })).items;
    if (!renamed) continue;
    const gained = {
      ...(old.starredAt && !renamed.starredAt && { starredAt: old.starredAt }),
      ...(old.rating && !renamed.rating && { rating: old.rating, ratedHere: true }),
    };
    if (Object.keys(gained).length === 0) continue;
    await changeListening(tx, origin, userId, [toId], ({ userId: _user, trackId: _track, ...values }) => [
      {
        type: 'ListeningTransferred',
        data: { values: { ...values, ...gained }, playsGained: [], playsLost: [] },
      },
    ]);
  }
}

async function findArtist(db: Database, userId: string, nameOrId: string): Promise<Artist> {
  const { items } = await listArtists(db, userId, { ids: [cleanText(nameOrId) ?? ''] });
  const [artist, ...namesakes] = items.length > 0 ? items : await artistsCalled(db, userId, nameOrId);
  const hint = '"ledgerline artists" shows the names and the ids.';
  if (!artist) throw notFound(`There is no artist ${quoted(nameOrId)}.`, hint);
  if (namesakes.length > 0)
    throw invalid(
      `${namesakes.length + 1} artists are called ${quoted(artist.name)}. Give the id of one.`,
      hint,
    );
  return artist;
}

/** Beside the artist's own tracks, this finds missing ones, and those with the name as a guest or a composer. */
function tracksMentioning(db: Database, userId: string, text: string): Promise<string[]> {
  const of = CREDIT_FIELDS.map((field): Condition => ({
    kind: 'text',
    field,
    match: 'contains',
    text,
    folding: 'folded',
  }));
  return selectTrackIds(db, { condition: { kind: 'any', of }, sort: [] }, userId, { includeMissing: true });
}

/** Whether the name on a track is this artist's. A guest or a composer has no id, and could be a namesake. */
async function creditTest(
  db: Database,
  userId: string,
  { id, name }: Artist,
): Promise<(track: TrackState) => boolean> {
  const ids = [id, ...((await formerIdsOf(db, [id])).get(id) ?? [])];
  const isOnlyOne = (await artistsCalled(db, userId, name)).length === 1;
  return (track) =>
    creditedNames(track, valueOf(track, 'albumArtist')).some((credit) => fold(credit) === fold(name))
      ? ids.includes(artistIdOn(track, name))
      : isOnlyOne;
}
