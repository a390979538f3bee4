import { JOB_STATES, LedgerlineError, QUEUE_NAMES } from '@ledgerline/domain';
import type { JobCounts, JobInfo, QueueName, WorkerInfo } from '@ledgerline/domain';
import { JOB_QUEUE } from '@ledgerline/library';
import type { JobQueue } from '@ledgerline/queue';
import { dismissFailure, retryJob } from '@ledgerline/upkeep';
import { Controller, Get, Inject, Param, Post, Query } from '@nestjs/common';
import { z } from 'zod';
import { Route } from '../http/route';
import { itemsOf, pageSize } from '../http/schemas';
import type { Items } from '../http/schemas';

const job = z.object({
  id: z.string(),
  name: z.string(),
  data: z.looseObject({}),
  queue: z.enum(QUEUE_NAMES),
  state: z.enum(JOB_STATES),
  failures: z.int(),
  error: z.string().nullable(),
  progress: z
    .object({ phase: z.string().optional(), done: z.number(), total: z.number().nullable() })
    .nullable(),
  createdAt: z.string(),
  startedAt: z.string().nullable(),
  finishedAt: z.string().nullable(),
});

const jobQuery = z.object({
  queue: z.enum(QUEUE_NAMES).optional(),
  state: z.enum(JOB_STATES).optional(),
  limit: pageSize,
});

const queueCounts = z.object({ waiting: z.int(), running: z.int(), failed: z.int() });
const counts = z.object(Object.fromEntries(QUEUE_NAMES.map((name) => [name, queueCounts])));

const worker = z.object({
  id: z.string(),
  queue: z.enum(QUEUE_NAMES),
  host: z.string(),
  pid: z.int(),
}) satisfies z.ZodType<WorkerInfo>;

@Controller('api/jobs')
export class JobsController {
  constructor(@Inject(JOB_QUEUE) private readonly queue: JobQueue) {}

  @Get()
  @Route({ role: 'admin', summary: 'Background jobs, newest first', answers: itemsOf(job) })
  async list(@Query({ schema: jobQuery }) filter: z.infer<typeof jobQuery>): Promise<Items<JobInfo>> {
    return { items: await this.queue.list(filter) };
  }

  @Get('counts')
  @Route({ role: 'admin', summary: 'How many jobs wait, run and have failed on each queue', answers: counts })
  counts(): Promise<Record<QueueName, JobCounts>> {
    return this.queue.counts();
  }

  @Get('workers')
  @Route({ role: 'admin', summary: 'The live workers of every process', answers: itemsOf(worker) })
  async workers(): Promise<Items<WorkerInfo>> {
    return { items: await this.queue.workers() };
  }

  @Post(':id/retry')
  @Route({
    role: 'admin',
    summary: 'Run a failed job again',
    status: 202,
    answers: z.object({ jobId: z.string() }),
  })
  async retry(@Param('id', { schema: z.string() }) id: string): Promise<{ jobId: string }> {
    return { jobId: await retryJob(this.queue, id) };
  }

  @Post(':id/dismiss')
  @Route({ role: 'admin', summary: 'Forget that a job failed', status: 204 })
  dismiss(@Param('id', { schema: z.string() }) id: string): Promise<void> {
    return dismissFailure(this.queue, id);
  }

  @Post(':id/cancel')
  @Route({ role: 'admin', summary: 'Remove a waiting job, or stop a running one', status: 204 })
  async cancel(@Param('id', { schema: z.string() }) id: string): Promise<void> {
    if (await this.queue.cancel(id)) return;
    throw new LedgerlineError('not-found', 'No job with that id waits or runs. GET /api/jobs lists them.');
  }
}
