import type { GoogleStandIn } from '@ledgerline/testing';
import { Household } from '../libs/sheet/src/household.fixture';

/** A library of that many Drive tracks, with a new Sheet that was never synced. */
export async function householdWith(google: GoogleStandIn, rows: number): Promise<Household> {
  const home = await Household.open(google);
  const tracks = Array.from({ length: rows }, (_, n) => {
    const tags = {
      title: `The ${n}th Song of Many`,
      artist: `Artist Number ${Math.floor(n / 60)}`,
      album: `An Album Called ${Math.floor(n / 12)}`,
      trackNumber: (n % 12) + 1,
      year: 1960 + (n % 60),
      durationMs: 180_000 + n,
      genre: 'Progressive Rock',
      comment: 'Ripped from the original disc',
    };
    return [idOf(n), tags] as const;
  });
  await home.addFolder('Music', Object.fromEntries(tracks));
  await home.create();
  return home;
}

/** As long as a real Drive id. */
export function idOf(n: number): string {
  return `1${String(n).padStart(32, 'x')}`;
}
