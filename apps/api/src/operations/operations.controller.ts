import { unavailable, type Caller } from '@ledgerline/domain';
import { databaseAnswers, JOB_QUEUE, LIBRARY, type Library } from '@ledgerline/library';
import type { JobQueue } from '@ledgerline/queue';
import { CHECK_STATES, examineInstallation, readGauges, type Check } from '@ledgerline/upkeep';
import { Controller, Get, Header, Inject, Post } from '@nestjs/common';
import { z } from 'zod';
import { SignedIn } from '../access/access';
import { Route } from '../access/route';
import { STOPPING } from '../http/listening';
import { hintSchema } from '../http/problems';
import { itemsOf, type Items } from '../http/schemas';
import { Metrics } from './metrics';

const METRICS_TYPE = 'text/plain; version=0.0.4; charset=utf-8';

const readiness = z.object({
  status: z
    .enum(['ready', 'degraded'])
    .describe('Degraded while Redis is down: edits are taken, and jobs wait'),
});
const check = z.object({
  name: z.string(),
  state: z.enum(CHECK_STATES),
  message: z.string(),
  hint: hintSchema,
}) satisfies z.ZodType<Check>;

@Controller()
export class OperationsController {
  constructor(
    @Inject(LIBRARY) private readonly library: Library,
    @Inject(JOB_QUEUE) private readonly queue: JobQueue,
    @Inject(STOPPING) private readonly stopping: AbortSignal,
    @Inject(Metrics) private readonly metrics: Metrics,
  ) {}

  @Get('readyz')
  @Route('public', '200 while the database answers, else 503', { answers: readiness })
  async ready(): Promise<z.infer<typeof readiness>> {
    if (this.stopping.aborted) throw unavailable('The server is stopping.');
    if (!(await databaseAnswers(this.library))) {
      throw unavailable('The database does not answer.', '"ledgerline doctor" tells why.');
    }
    return this.queue.generation().then(
      () => ({ status: 'ready' }),
      () => ({ status: 'degraded' }),
    );
  }

  @Get('metrics')
  @Header('Content-Type', METRICS_TYPE)
  @Route(readGauges, 'Figures for Prometheus', { produces: 'text/plain' })
  async render(@SignedIn() caller: Caller): Promise<string> {
    return this.metrics.render(await readGauges(this.library, caller, this.queue));
  }

  @Post('api/doctor')
  @Route(examineInstallation, 'Check the installation', { answers: itemsOf(check) })
  async doctor(@SignedIn() caller: Caller): Promise<Items<Check>> {
    return { items: await examineInstallation(this.library, caller) };
  }
}
