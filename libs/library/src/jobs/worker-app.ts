import type { JobQueue } from '@ledgerline/queue';
import type { OnApplicationBootstrap, OnModuleDestroy, Provider } from '@nestjs/common';
import { LIBRARY } from '../library';
import type { Library } from '../library';
import type { RunningApp } from './background';
import { JOB_QUEUE } from './open-queue';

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
