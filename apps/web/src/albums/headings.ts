import type { Track } from '../api/generated/openapi';
import type { TrackHeading } from '../tracks/track-list';

type Placed = Pick<Track, 'discNumber' | 'discSubtitle' | 'work' | 'movement' | 'composer'>;

const discOf = (track: Placed): number => track.discNumber ?? 1;

/** Taggers give most songs a work of their own, which needs no heading unless it has movements. */
function workAt(tracks: readonly Placed[], index: number): string | null {
  const { work = null, movement } = tracks[index] ?? {};
  const isShared = [tracks[index - 1], tracks[index + 1]].some((other) => other?.work === work);
  return isShared || movement ? work : null;
}

/** What stands above the rows of an album where a disc or a work begins, or a work ends. */
export function headingsOf(tracks: readonly Placed[]): Map<number, TrackHeading[]> {
  const hasDiscs = new Set(tracks.map(discOf)).size > 1;
  const headings = new Map<number, TrackHeading[]>();
  for (const [index, track] of tracks.entries()) {
    const before = tracks[index - 1];
    const isNewDisc = !before || discOf(before) !== discOf(track);
    const isNewPart =
      isNewDisc || (track.discSubtitle !== null && track.discSubtitle !== before.discSubtitle);
    const disc = [hasDiscs && `Disc ${discOf(track)}`, track.discSubtitle].filter(Boolean).join(' · ');
    const work = workAt(tracks, index);
    const lines: TrackHeading[] = isNewPart && disc ? [{ kind: 'disc', text: disc }] : [];
    const isNewWork = work !== workAt(tracks, index - 1);
    if (work && (isNewWork || isNewDisc)) lines.push({ kind: 'work', text: work, note: track.composer });
    else if (isNewWork && lines.length === 0) lines.push({ kind: 'gap', text: '' });
    if (lines.length > 0) headings.set(index, lines);
  }
  return headings;
}
