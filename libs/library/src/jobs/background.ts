import { runLoop, type JobQueue } from '@ledgerline/queue';
import type { OnApplicationBootstrap, OnModuleDestroy, Provider } from '@nestjs/common';
import { LIBRARY, type Library } from '../library';
import { JOB_QUEUE } from './open-queue';

export { pause } from '@ledgerline/queue';

/** Something that runs in the background. `close` resolves once it has stopped. */
export interface RunningApp {
  close(): Promise<void>;
}

/** One app that closes all of these at once. */
export function together(...apps: (RunningApp | undefined)[]): RunningApp {
  return { close: async () => void (await Promise.all(apps.map(async (app) => app?.close()))) };
}

/**
 * Calls `step` again and again until it is closed, so `step` must do its own waiting, as with `pause`.
 * An error is logged as "`description` failed", and the loop backs off and carries on.
 */
export function startLoop(
  { config, log }: Pick<Library, 'config' | 'log'>,
  description: string,
  step: (signal: AbortSignal) => Promise<void>,
): RunningApp {
  const stopping = new AbortController();
  const { signal } = stopping;
  const loop = runLoop(description, { retryBaseMs: config.retryBaseMs, log }, signal, () => step(signal));
  return {
    close: () => {
      stopping.abort();
      return loop;
    },
  };
}

/** A NestJS provider whose work starts and stops with its app. */
export abstract class BackgroundService implements OnApplicationBootstrap, OnModuleDestroy {
  private running: RunningApp | undefined;

  protected abstract start(): RunningApp | Promise<RunningApp>;

  async onApplicationBootstrap(): Promise<void> {
    this.running = await this.start();
  }

  async onModuleDestroy(): Promise<void> {
    await this.running?.close();
  }
}

class WorkerModule {}

/** Starts a NestJS application context whose providers can inject `LIBRARY` and `JOB_QUEUE`. */
export async function startWorkerApp(
  library: Library,
  queue: JobQueue,
  providers: readonly Provider[],
): Promise<RunningApp> {
  const { NestFactory } = await import('@nestjs/core');
  const shared = [
    { provide: LIBRARY, useValue: library },
    { provide: JOB_QUEUE, useValue: queue },
  ];
  const app = await NestFactory.createApplicationContext(
    { module: WorkerModule, providers: [...shared, ...providers] },
    { logger: false, abortOnError: false },
  );
  return { close: () => app.close() };
}
