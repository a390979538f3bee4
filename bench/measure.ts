import { runLedgerline } from '@ledgerline/testing';

export const SIZES = (process.env['BENCH_TRACKS'] ?? '10000,100000').split(',').map(Number);
/** Whether beets and Supysonic take part. */
export const WITH_SLOW_PEERS = !process.env['BENCH_ONLY_MPD'];

export interface Run {
  seconds: number;
  cpuSeconds: number;
  peakMiB: number;
  result: unknown;
}

const REPORT_PEAK = encodeURIComponent(
  "process.on('exit',()=>{const u=process.resourceUsage();console.error('peak',u.maxRSS,'cpu',u.userCPUTime+u.systemCPUTime)})",
);

/** Times a whole command, from spawning it to its exit. */
export async function timeCommand(args: readonly string[], env: Record<string, string>): Promise<Run> {
  const started = performance.now();
  const run = await runLedgerline([...args, '--json'], {
    ...env,
    NODE_OPTIONS: `--import=data:text/javascript,${REPORT_PEAK}`,
  });
  const seconds = (performance.now() - started) / 1000;
  if (run.code !== 0) throw new Error(`"ledgerline ${args.join(' ')}" failed: ${run.stderr}`);
  const cpuSeconds = Number(/ cpu (\d+)/.exec(run.stderr)?.[1]) / 1e6;
  return {
    seconds,
    cpuSeconds,
    peakMiB: Number(/peak (\d+)/.exec(run.stderr)?.[1]) / 1024,
    result: run.json(),
  };
}

export function median(values: readonly number[]): number {
  return values.toSorted((a, b) => a - b)[Math.floor(values.length / 2)] ?? NaN;
}

/** Prints a figure, and whether it meets its target. A miss makes the run fail. */
export function report(label: string, value: number, unit: string, atMost?: number): void {
  const verdict = atMost === undefined ? '' : `target ${atMost}: ${value <= atMost ? 'met' : 'MISSED'}`;
  if (verdict.endsWith('MISSED')) process.exitCode = 1;
  reportText(label, `${Number(value.toFixed(2))} ${unit}`, verdict);
}

export function reportText(label: string, figure: string, verdict = ''): void {
  console.log(`  ${label.padEnd(44)} ${figure.padEnd(16)} ${verdict}`.trimEnd());
}
