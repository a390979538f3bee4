import { MultiBar, type SingleBar } from 'cli-progress';
import { oneLine, tell } from './output';

/** A bar on standard error when that is a terminal. Lines told through it appear above the bar. */
export class ProgressBar {
  private shown: { area: MultiBar; bar: SingleBar } | undefined;

  constructor(private readonly label: string) {}

  update(done: number, total: number): void {
    if (!process.stderr.isTTY) return;
    if (!this.shown) {
      const format = `${this.label} {bar} {value}/{total}, {eta_formatted} left`;
      const area = new MultiBar({
        format,
        barsize: 30,
        barCompleteChar: '█',
        barIncompleteChar: '░',
        etaBuffer: 200,
        clearOnComplete: true,
        linewrap: null,
      });
      this.shown = { area, bar: area.create(total, done) };
    }
    this.shown.bar.setTotal(total);
    this.shown.bar.update(done);
  }

  tell(line: string): void {
    if (this.shown) this.shown.area.log(`${oneLine(line)}\n`);
    else tell(line);
  }

  stop(): void {
    // Lines wait for the next redraw, which stopping does not do.
    this.shown?.area.update();
    this.shown?.area.stop();
    this.shown = undefined;
  }
}
