import { groupBy } from '../collections';

/** What decides whether two tracks are duplicates, and which is the better. */
export interface Copy {
  id: string;
  fingerprint: string | null;
  foldedArtist: string;
  foldedTitle: string;
  durationMs: number | null;
  lossless: boolean;
  bitsPerSample: number | null;
  sampleRate: number | null;
  bitrate: number | null;
  isLocal: boolean;
  /** How many of the usual fields have a value. */
  fieldsFilled: number;
  addedAt: string;
}

export const DUPLICATE_REASONS = ['same-audio', 'same-song'] as const;
export type DuplicateReason = (typeof DUPLICATE_REASONS)[number];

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
const MERITS: readonly ((copy: Copy) => number)[] = [
  (copy) => Number(copy.lossless),
  (copy) => (copy.lossless ? copy.bitsPerSample : copy.bitrate) ?? 0,
  (copy) => copy.sampleRate ?? 0,
  (copy) => copy.fieldsFilled,
  (copy) => Number(copy.isLocal),
];

function bestFirst(a: Copy, b: Copy): number {
  const deciding = MERITS.find((merit) => merit(a) !== merit(b));
  return deciding ? deciding(b) - deciding(a) : compareText(a.addedAt, b.addedAt) || compareText(a.id, b.id);
}

function compareText(a: string, b: string): number {
  return Number(a > b) - Number(a < b);
}
