const RANGE = 2 ** 32;
const GOLDEN_STEP = 0x9e3779b9;

export function nextSeed(seed: number): number {
  return (seed + GOLDEN_STEP) >>> 0;
}

/** From 0 up to 1, evenly spread over seeds. */
export function fractionOf(seed: number): number {
  let bits = Math.imul(seed ^ (seed >>> 16), 0x85ebca6b);
  bits = Math.imul(bits ^ (bits >>> 13), 0xc2b2ae35);
  return ((bits ^ (bits >>> 16)) >>> 0) / RANGE;
}

/** A key's lot under a seed. Sorting by it shuffles a list the same way on every device. */
export function lotOf(seed: number, key: string): number {
  let bits = fractionOf(seed) * RANGE;
  for (let index = 0; index < key.length; index++) {
    bits = Math.imul(bits ^ key.charCodeAt(index), GOLDEN_STEP);
    bits ^= bits >>> 15;
  }
  return fractionOf(bits);
}

/** The index that `fraction` falls on, in proportion to the weights, or evenly if all are 0. */
export function weightedIndex(weights: readonly number[], fraction: number): number {
  const total = weights.reduce((sum, weight) => sum + weight, 0);
  if (total === 0) return Math.floor(fraction * weights.length);
  let left = fraction * total;
  const index = weights.findIndex((weight) => (left -= weight) < 0);
  return index < 0 ? weights.findLastIndex((weight) => weight > 0) : index;
}
