import { createHash } from 'node:crypto';

/** Choices that a seed repeats. */
export class Dice {
  private throws = 0;

  constructor(private readonly seed: number | string) {}

  below(limit: number): number {
    return createHash('md5').update(`${this.seed} ${this.throws++}`).digest().readUInt32BE() % limit;
  }

  chance(probability: number): boolean {
    return this.below(1000) < probability * 1000;
  }

  pick<Item>(items: readonly Item[]): Item {
    return items[this.below(items.length)] as Item;
  }

  shuffled<Item>(items: readonly Item[]): Item[] {
    const left = [...items];
    return items.flatMap(() => left.splice(this.below(left.length), 1));
  }
}
