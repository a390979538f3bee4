/** Google's time: it runs with the real clock, from wherever a test puts it. */
export class StandInClock {
  private offset = 0;

  now(): number {
    return Date.now() + this.offset;
  }

  set(time: number | Date): void {
    this.offset = Number(time) - Date.now();
  }

  advance(ms: number): void {
    this.offset += ms;
  }
}
