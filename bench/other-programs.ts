import { TestProcess, type ProcessOptions } from '@ledgerline/testing';
import { reportText } from './measure';

/** beets and Supysonic can take an hour over a large library. */
const LIMIT_SECONDS = Number(process.env['BENCH_LIMIT_S'] ?? 300);

export interface ProgramRun {
  seconds: number;
  stdout: string;
}

class TooSlow extends Error {
  constructor(command: string) {
    super(`${command} took over ${LIMIT_SECONDS} s. Raise BENCH_LIMIT_S to wait for it.`);
  }
}

/** Times another program from spawning it to its exit, and ends it at the limit. */
export async function timeProgram(
  command: string,
  args: readonly string[],
  options: ProcessOptions,
): Promise<ProgramRun> {
  const started = performance.now();
  const program = new TestProcess(command, args, {
    ...options,
    timeout: LIMIT_SECONDS * 1000,
    killSignal: 'SIGKILL',
  });
  const code = await program.exited();
  const seconds = (performance.now() - started) / 1000;
  if (seconds >= LIMIT_SECONDS) throw new TooSlow(command);
  if (code !== 0) throw new Error(`${command} failed: ${program.stderr}`);
  return { seconds, stdout: program.stdout };
}

/** Reports a program that reaches the limit, and lets the benchmark go on. */
export async function withinLimit(label: string, measure: () => Promise<void>): Promise<void> {
  try {
    await measure();
  } catch (error) {
    if (!(error instanceof TooSlow)) throw error;
    reportText(label, `over ${LIMIT_SECONDS} s`);
  }
}
