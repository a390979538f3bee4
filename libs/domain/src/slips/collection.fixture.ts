import type { Dice } from '@ledgerline/testing';

export interface Song {
  title: string;
  artist: string;
  album: string;
  trackNumber?: number;
  year: number;
  durationMs: number;
  genre?: string;
  comment?: string;
}

const WORDS = (
  'river night glass summer iron paper golden quiet harbour winter broken morning silver window garden electric ' +
  'hollow northern little falling shadow ocean velvet thunder letter mountain yellow distant candle station'
).split(' ');
export const GENRES = ['Rock', 'Jazz', 'Folk', 'Soul', 'Pop'];

export function phrase(dice: Dice, length: number): string {
  const words = Array.from({ length }, () => dice.pick(WORDS));
  return words.map((word) => word.charAt(0).toUpperCase() + word.slice(1)).join(' ');
}

/** From one short album to five: ordinary ones, compilations, untitled rips, and a remaster beside its original. */
export function someSongs(dice: Dice): Song[] {
  const albums: Song[][] = [];
  const artists = [phrase(dice, 2), `The ${phrase(dice, 1)}s`, phrase(dice, 3)];
  for (let left = dice.pick([1, 1, 2, 3, 5]); left > 0; left--) {
    const kind = dice.pick(['plain', 'plain', 'plain', 'compilation', 'rip', 'remaster', 'misnumbered']);
    const [artist, album, year] = [dice.pick(artists), `${phrase(dice, 2)} Songs`, 1960 + dice.below(60)];
    const genre = dice.chance(0.8) ? dice.pick(GENRES) : undefined;
    const original = kind === 'remaster' ? albums[0] : undefined;
    const places = Array.from({ length: original?.length ?? 3 + dice.below(9) }, (_, at) => at + 1);
    const numbers =
      kind !== 'misnumbered' ? places : dice.pick([dice.shuffled(places), places.map((n) => n + 1), []]);
    albums.push(
      places.map((place, at) => ({
        title: original
          ? `${original[at]?.title} (Remastered)`
          : kind === 'rip'
            ? `Track ${String(place).padStart(2, '0')}`
            : phrase(dice, 2 + dice.below(2)),
        artist: kind === 'compilation' ? phrase(dice, 2) : artist,
        album,
        trackNumber: numbers[at],
        year: kind === 'compilation' ? year - dice.below(10) : year,
        // Lengths within two seconds count as equal.
        durationMs: 120_000 + 3000 * dice.below(200),
        genre,
        comment: dice.chance(0.1) ? `heard at the ${dice.pick(WORDS)}` : undefined,
      })),
    );
  }
  return dice.chance(0.2) ? dice.shuffled(albums.flat()) : albums.flat();
}
