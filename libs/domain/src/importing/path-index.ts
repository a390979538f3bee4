import { looseName } from './locations';

/** Finds things by a path in any case or Unicode form. The closest spelling wins, and a tie finds nothing. */
export class PathIndex<T> {
  private readonly byLooseName = new Map<string, readonly { path: string; value: T }[]>();

  /** Of several values at exactly one path, the first counts. */
  add(path: string, value: T): void {
    const key = looseName(path);
    const others = this.byLooseName.get(key) ?? [];
    if (others.every((other) => other.path !== path))
      this.byLooseName.set(key, others.concat({ path, value }));
  }

  get(path: string): T | undefined {
    const all = this.byLooseName.get(looseName(path)) ?? [];
    if (all.length < 2) return all[0]?.value;
    const sameCase = all.filter((one) => one.path.normalize() === path.normalize());
    return (sameCase.length === 1 ? sameCase[0] : sameCase.find((one) => one.path === path))?.value;
  }
}
