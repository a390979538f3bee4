import type { EventEnvelope } from '../envelope';
import { derivedId } from '../ids';
import { fold } from '../text';
import { artistsOf, type TrackState } from '../tracks/track';

/** The id of an album or an artist leads to the one that it joined. With null, it is in use again. */
export interface FormerIdEvent {
  type: 'IdForwarded';
  data: { to: string | null };
}

const STREAM_PREFIX = 'former-id:';

export function formerIdStream(id: string): string {
  return STREAM_PREFIX + id;
}

export function formerIdOf({ stream }: EventEnvelope): string {
  return stream.slice(STREAM_PREFIX.length);
}

export function albumNameId(filedUnder: string, title: string): string {
  return derivedId('album', fold(filedUnder), fold(title));
}

/** A scan or a list meets the same few names many times, and a digest is slow. */
const recentNameIds = new Map<string, string>();
const MOST_RECENT_NAMES = 10_000;

/** Not always the artist's id, which `filedId` gives. */
export function artistNameId(name: string): string {
  let id = recentNameIds.get(name);
  if (id !== undefined) return id;
  if (recentNameIds.size >= MOST_RECENT_NAMES) recentNameIds.clear();
  recentNameIds.set(name, (id = derivedId('artist', fold(name))));
  return id;
}

/** The album or artist that a name stands for on this track. */
export function filedId({ filings }: Pick<TrackState, 'filings'>, nameId: string): string {
  return filings?.findLast(({ name }) => name === nameId)?.id ?? nameId;
}

export function artistIdOn(track: TrackState, name: string): string {
  return filedId(track, artistNameId(name));
}

/** In the order of `artistsOf`. */
export function artistIdsOf(track: TrackState): string[] {
  return artistsOf(track).map((name) => artistIdOn(track, name));
}
