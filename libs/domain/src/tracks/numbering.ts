import { isEdited, valueOf, type TrackState } from './track';

/** `A1`, `b-2`, `AA1`, or a bare `A` for a side with one track. */
const SIDE_AND_TRACK = /^([A-Z])(\1?)(?:[ .-]?(\d{1,2})([a-z]|\.\d)?)?\.?(?:\s*\/.*)?$/i;
const TRACKS_PER_SIDE = 100;

/** The position on a record that a track number's text gives, without any total. */
export function parseSidePosition(text: string): string | undefined {
  return SIDE_AND_TRACK.test(text) ? text.replace(/\.?(?:\s*\/.*)?$/, '') : undefined;
}

/** A number that puts the positions of a record in order: 101 for `A1`, and 203 for `B3`. */
export function numberOfPosition(position: string | null): number | null {
  const [, side, doubled, track] = SIDE_AND_TRACK.exec(position ?? '') ?? [];
  if (!side) return null;
  // `AA` is the back of a double A side.
  const sideNumber = parseInt(side, 36) - 9 + (doubled ? 1 : 0);
  return sideNumber * TRACKS_PER_SIDE + Number(track ?? 0);
}

/** A track's place on its disc. A position on a record beats a number that is only guessed from a file's name. */
export function placeOnDisc(track: TrackState): number | null {
  const [number, position] = [valueOf(track, 'trackNumber'), valueOf(track, 'position')];
  if (position === null) return number;
  const isStated = isEdited(track, 'trackNumber') || track.content?.tags.trackNumber !== undefined;
  return (isStated ? number : null) ?? numberOfPosition(position) ?? number;
}
