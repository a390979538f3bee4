import { JOB_STATES, QUEUE_NAMES } from '@ledgerline/domain';
import type { Caller, JobCounts, JobInfo, QueueName, WorkerInfo } from '@ledgerline/domain';
import { JOB_QUEUE, LIBRARY, type Library } from '@ledgerline/library';
import type { JobQueue } from '@ledgerline/queue';
import { cancelJob, countJobs, dismissFailure, listJobs, listWorkers, retryJob } from '@ledgerline/upkeep';
import { Controller, Get, Inject, Post, Query } from '@nestjs/common';
import { z } from 'zod';
import { SignedIn } from '../access/access';
import { Route } from '../access/route';
import { itemsOf, pageSize, PathPart, type Items } from '../http/schemas';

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
  constructor(
    @Inject(LIBRARY) private readonly library: Library,
    @Inject(JOB_QUEUE) private readonly queue: JobQueue,
  ) {}

  @Get()
  @Route(listJobs, 'Background jobs, newest first', { answers: itemsOf(job) })
  async list(
    @SignedIn() caller: Caller,
    @Query({ schema: jobQuery }) filter: z.infer<typeof jobQuery>,
  ): Promise<Items<JobInfo>> {
    return { items: await listJobs(this.library, caller, this.queue, filter) };
  }

  @Get('counts')
  @Route(countJobs, 'How many jobs wait, run and have failed on each queue', { answers: counts })
  counts(@SignedIn() caller: Caller): Promise<Record<QueueName, JobCounts>> {
    return countJobs(this.library, caller, this.queue);
  }

  @Get('workers')
  @Route(listWorkers, 'The live workers of every process', { answers: itemsOf(worker) })
  async workers(@SignedIn() caller: Caller): Promise<Items<WorkerInfo>> {
    return { items: await listWorkers(this.library, caller, this.queue) };
  }

  @Post(':id/retry')
  @Route(retryJob, 'Run a failed job again', { status: 202, answers: z.object({ jobId: z.string() }) })
  async retry(@SignedIn() caller: Caller, @PathPart('id') id: string): Promise<{ jobId: string }> {
    return { jobId: await retryJob(this.library, caller, this.queue, id) };
  }

  @Post(':id/dismiss')
  @Route(dismissFailure, 'Forget that a job failed', { status: 204 })
  dismiss(@SignedIn() caller: Caller, @PathPart('id') id: string): Promise<void> {
    return dismissFailure(this.library, caller, this.queue, id);
  }

  @Post(':id/cancel')
  @Route(cancelJob, 'Remove a waiting job, or stop a running one', { status: 204 })
  cancel(@SignedIn() caller: Caller, @PathPart('id') id: string): Promise<void> {
    return cancelJob(this.library, caller, this.queue, id);
  }
}
