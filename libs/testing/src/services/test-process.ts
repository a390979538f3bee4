import { spawn } from 'node:child_process';
import type { ChildProcessWithoutNullStreams, SpawnOptionsWithoutStdio } from 'node:child_process';
import type { Socket } from 'node:net';
import { setTimeout as sleep } from 'node:timers/promises';
import { endAtExit } from './temp-folders';

export interface ProcessOptions extends SpawnOptionsWithoutStdio {
  input?: string;
}

/** A child process that neither outlives the run nor keeps it from ending. */
export class TestProcess {
  stdout = '';
  stderr = '';
  running = true;
  private readonly child: ChildProcessWithoutNullStreams;
  private readonly closed: Promise<number | null>;

  constructor(command: string, args: readonly string[], { input, ...options }: ProcessOptions = {}) {
    const child = (this.child = spawn(command, args, options));
    if (child.pid !== undefined) child.once('exit', endAtExit(child.pid));
    child.on('error', (error) => (this.stderr += error.message));
    child.stdout.setEncoding('utf8').on('data', (text: string) => (this.stdout += text));
    child.stderr.setEncoding('utf8').on('data', (text: string) => (this.stderr += text));
    // A command may end without reading its input.
    child.stdin.on('error', () => undefined).end(input);
    this.closed = new Promise((resolve) => {
      child.once('close', (code) => {
        this.running = false;
        resolve(code);
      });
    });
    for (const handle of this.handles()) handle.unref();
  }

  get pid(): number | undefined {
    return this.child.pid;
  }

  /** The first match in what it prints. Fails with its output if it ends without one. */
  printed(pattern: RegExp, timeoutMs?: number): Promise<RegExpExecArray> {
    return waitFor(
      () => {
        const match = pattern.exec(this.stderr) ?? pattern.exec(this.stdout);
        if (match || this.running) return match;
        throw new Error(
          `The process ended without printing ${String(pattern)}:\n${this.stdout}${this.stderr}`,
        );
      },
      `a process to print ${String(pattern)}`,
      timeoutMs,
    );
  }

  /** The exit code, or null if a signal ended it. */
  exited(): Promise<number | null> {
    if (this.running) for (const handle of this.handles()) handle.ref();
    return this.closed;
  }

  stop(signal: NodeJS.Signals = 'SIGTERM'): Promise<number | null> {
    this.child.kill(signal);
    return this.exited();
  }

  async kill(): Promise<void> {
    await this.stop('SIGKILL');
  }

  private handles(): { ref(): unknown; unref(): unknown }[] {
    return [this.child, this.child.stdout as Socket, this.child.stderr as Socket];
  }
}

type Falsy = false | null | undefined | 0 | '';

/** Gives the first truthy result of `check`. The time limit only turns a hang into a named failure. */
export async function waitFor<T>(
  check: () => T | Falsy | Promise<T | Falsy>,
  description: string,
  timeoutMs = 60_000,
): Promise<T> {
  const deadline = Date.now() + timeoutMs;
  for (let pause = 10; ; pause = Math.min(pause * 1.5, 200)) {
    const result = await check();
    if (result) return result;
    if (Date.now() > deadline) throw new Error(`Gave up waiting for ${description}.`);
    await sleep(pause);
  }
}
