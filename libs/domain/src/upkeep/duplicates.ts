import { mayBeOneEdition, type EditionMarks } from '../albums/namesakes';
import { groupBy } from '../collections';

export interface Quality {
  lossless: boolean | null;
  bitsPerSample: number | null;
  sampleRate: number | null;
  bitrate: number | null;
}

/** What decides whether two tracks are duplicates, and which is the better. */
export interface Copy extends Quality {
  id: string;
  fingerprint: string | null;
  foldedArtist: string;
  foldedTitle: string;
  durationMs: number | null;
  foldedAlbum: string;
  albumId: string | null;
  /** Shared by the tracks of one copy of an album. */
  albumGroup: string | null;
  trackNumber: number | null;
  discNumber: number | null;
  isLocal: boolean;
  /** How many of the usual fields have a value. */
  fieldsFilled: number;
  addedAt: string;
}

export const DUPLICATE_REASONS = ['same-audio', 'same-song'] as const;
export type DuplicateReason = (typeof DUPLICATE_REASONS)[number];

export const DUPLICATE_REASON_TEXTS: Readonly<Record<DuplicateReason, string>> = {
  'same-audio': 'the same audio',
  'same-song': 'the same artist, title and length',
};

export interface DuplicateSet {
  /** `same-audio` only when every copy has the same fingerprint. */
  reason: DuplicateReason;
  /** The best copy first. */
  ids: string[];
}

export const DEFAULT_DUPLICATE_SECONDS = 3;

/** Each track is in at most one set. Sets are in order of artist and title. */
export function groupDuplicates(copies: readonly Copy[], toleranceMs: number): DuplicateSet[] {
  const setOf = new Map<Copy, Copy[]>();
  for (const alike of [...sameAudio(copies), ...sameSong(copies, toleranceMs)]) {
    const sets = new Set(alike.map((copy) => setOf.get(copy) ?? [copy]));
    const [largest = [], ...others] = [...sets].sort((a, b) => b.length - a.length);
    for (const copy of others.flat()) {
      largest.push(copy);
      setOf.set(copy, largest);
    }
    for (const copy of alike) setOf.set(copy, largest);
  }
  return [...new Set(setOf.values())]
    .map((set) => set.sort(bestFirst))
    .map((set) => ({ set, key: set[0] ? `${songKey(set[0])}\0${set[0].id}` : '' }))
    .sort((a, b) => compareText(a.key, b.key))
    .map(({ set }) => ({
      reason: set.every(({ fingerprint }) => fingerprint !== null && fingerprint === set[0]?.fingerprint)
        ? 'same-audio'
        : 'same-song',
      ids: set.map(({ id }) => id),
    }));
}

/** The copies on an album and on the others of its title. */
export function copiesOnNamesakes(copies: readonly Copy[], albumId: string): Copy[] {
  const title = copies.find((copy) => copy.albumId === albumId)?.foldedAlbum;
  return copies.filter((copy) => copy.foldedAlbum === title);
}

/**
 * For each song of an album that other copies of that album hold too, the ids with the one to keep first. The same
 * song on another album or edition is left alone. All are kept from the copy that is best most often, so that it
 * stays whole.
 */
export function albumDuplicates(
  namesakes: readonly (Copy & EditionMarks)[],
  albumId: string,
  toleranceMs: number,
): DuplicateSet[] {
  const byId = new Map(namesakes.map((copy) => [copy.id, copy]));
  const places = groupBy(
    namesakes,
    (copy) => `${copy.discNumber ?? 1} ${copy.trackNumber} ${copy.foldedTitle}`,
  );
  const sets = [...places.values()]
    .flatMap((place) => groupDuplicates(ofOneEdition(place, albumId), toleranceMs))
    .filter(({ ids }) => ids.some((id) => byId.get(id)?.albumId === albumId));
  const groupOf = (id = ''): string => byId.get(id)?.albumGroup ?? '';
  const wins = groupBy(sets, ({ ids }) => groupOf(ids[0]));
  const winsOf = (id: string): number => wins.get(groupOf(id))?.length ?? 0;
  const order = (a: string, b: string): number =>
    winsOf(b) - winsOf(a) || compareText(groupOf(a), groupOf(b));
  return sets.map(({ reason, ids }) => ({ reason, ids: ids.toSorted(order) }));
}

/** The others must also agree with each other, as the album's own tags may name no edition. */
function ofOneEdition(copies: readonly (Copy & EditionMarks)[], albumId: string): Copy[] {
  const chosen = copies.filter((copy) => copy.albumId === albumId);
  for (const copy of copies.filter((one) => one.albumId !== albumId).sort(bestFirst)) {
    if (chosen.every((other) => mayBeOneEdition(copy, other))) chosen.push(copy);
  }
  return chosen;
}

function sameAudio(copies: readonly Copy[]): Copy[][] {
  const known = copies.filter((copy) => copy.fingerprint !== null);
  return [...groupBy(known, (copy) => copy.fingerprint).values()].filter((alike) => alike.length > 1);
}

/** Lengths are compared with a set's shortest copy, so that takes a second apart do not chain into one set. */
function sameSong(copies: readonly Copy[], toleranceMs: number): Copy[][] {
  const named = copies.filter((copy) => copy.foldedArtist && copy.foldedTitle && copy.durationMs);
  const lengthOf = (copy: Copy | undefined): number => copy?.durationMs ?? -Infinity;
  const runs: Copy[][] = [];
  for (const namesakes of groupBy(named, songKey).values()) {
    let run: Copy[] = [];
    for (const copy of namesakes.sort((a, b) => lengthOf(a) - lengthOf(b))) {
      if (lengthOf(copy) - lengthOf(run[0]) > toleranceMs) runs.push((run = []));
      run.push(copy);
    }
  }
  return runs.filter((run) => run.length > 1);
}

function songKey({ foldedArtist, foldedTitle }: Copy): string {
  return `${foldedArtist}\0${foldedTitle}`;
}

/** The bitrate of a lossless file says only how well it was packed. */
export function betterSoundFirst(a: Quality, b: Quality): number {
  const depth = ({ lossless, bitsPerSample, bitrate }: Quality): number =>
    (lossless ? bitsPerSample : bitrate) ?? 0;
  return (
    Number(b.lossless) - Number(a.lossless) ||
    depth(b) - depth(a) ||
    (b.sampleRate ?? 0) - (a.sampleRate ?? 0)
  );
}

function bestFirst(a: Copy, b: Copy): number {
  return (
    betterSoundFirst(a, b) ||
    b.fieldsFilled - a.fieldsFilled ||
    Number(b.isLocal) - Number(a.isLocal) ||
    compareText(a.addedAt, b.addedAt) ||
    compareText(a.id, b.id)
  );
}

function compareText(a: string, b: string): number {
  return Number(a > b) - Number(a < b);
}
