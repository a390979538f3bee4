import { looseName } from './locations';

/** Finds things by a path in any case or Unicode form. The closest spelling wins, and a tie finds nothing. */
export class PathIndex<T> {
  private readonly firsts = new Map<string, T>();
  /** Kept apart because they are rare, and a list for every path would double the memory. */
  private readonly lookAlikes = new Map<string, T[]>();

  constructor(private readonly pathOf: (value: T) => string) {}

  /** Of several values at exactly one path, the first counts. */
  add(value: T): void {
    const path = this.pathOf(value);
    const key = looseName(path);
    const first = this.firsts.get(key);
    if (first === undefined) return void this.firsts.set(key, value);
    const others = this.lookAlikes.get(key) ?? [first];
    if (others.every((other) => this.pathOf(other) !== path)) this.lookAlikes.set(key, [...others, value]);
  }

  get(path: string): T | undefined {
    const key = looseName(path);
    const all = this.lookAlikes.get(key);
    if (!all) return this.firsts.get(key);
    const sameCase = all.filter((one) => this.pathOf(one).normalize() === path.normalize());
    return sameCase.length === 1 ? sameCase[0] : sameCase.find((one) => this.pathOf(one) === path);
  }
}
