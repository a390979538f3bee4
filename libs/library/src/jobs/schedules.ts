import { planSchedules, sameData } from '@ledgerline/domain';
import type { QueueName, Schedule, Turns } from '@ledgerline/domain';
import type { JobQueue } from '@ledgerline/queue';
import { readValue, writeValue } from '@ledgerline/store';
import type { Database, Store } from '@ledgerline/store';

/**
 * Enqueues the scheduled jobs that are due, and gives the time at which the next one is. The turns are kept in
 * the database, so that one worker takes each, and an emptied Redis loses none.
 */
export async function fireSchedules(
  store: Store,
  queue: JobQueue,
  queueName: QueueName,
  schedules: readonly Schedule[],
): Promise<number> {
  const key = `jobs.turns.${queueName}`;
  const readTurns = async (db: Database): Promise<Turns> => (await readValue<Turns>(db, key)) ?? {};
  const swapTurns = (from: Turns, to: Turns): Promise<boolean> =>
    store.write(async (tx) => {
      const unchanged = sameData(await readTurns(tx), from);
      if (unchanged) await writeValue(tx, key, to);
      return unchanged;
    });

  const before = await readTurns(store);
  const { due, turns, nextAt } = planSchedules(schedules, before, Date.now());
  if (sameData(turns, before) || !(await swapTurns(before, turns))) return nextAt;
  try {
    for (const job of due) await queue.enqueue(job);
  } catch (error) {
    await swapTurns(turns, before);
    throw error;
  }
  return nextAt;
}
