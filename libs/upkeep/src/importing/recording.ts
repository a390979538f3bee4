import { actorOf, cleanText, newBatch, type Caller } from '@ledgerline/domain';
import { markAsImport } from '@ledgerline/library';
import type { ImportJob, ImportSummary } from '@ledgerline/sources';
import { lastPosition, type Store, type Transaction } from '@ledgerline/store';

const LONGEST_NAME = 255;
const TAKEN_BACK = new Error('A preview takes its changes back.');

/** One import's changes, as one batch. A preview makes the same changes, and rolls each transaction back. */
export function startRecording(
  store: Store,
  caller: Caller,
  name: string,
  summary: ImportSummary,
): Pick<ImportJob, 'store' | 'origin' | 'write' | 'summary'> {
  const origin = newBatch(actorOf(caller));

  async function record<T>(tx: Transaction, work: (tx: Transaction) => Promise<T>): Promise<T> {
    if (summary.batch !== null) return work(tx);
    const before = await lastPosition(tx);
    const outcome = await work(tx);
    if ((await lastPosition(tx)) === before) return outcome;
    await markAsImport(tx, origin, { name: cleanText(name.slice(0, LONGEST_NAME)) ?? '' });
    summary.batch = origin.batch;
    return outcome;
  }

  async function preview<T>(work: (tx: Transaction) => Promise<T>): Promise<T> {
    const outcomes: T[] = [];
    const tried = store.write(async (tx) => {
      outcomes.push(await work(tx));
      throw TAKEN_BACK;
    });
    await tried.catch((error: unknown) => {
      if (error !== TAKEN_BACK) throw error;
    });
    return outcomes[0] as T;
  }

  return {
    store,
    origin,
    summary,
    write: summary.dryRun ? preview : (work) => store.write((tx) => record(tx, work)),
  };
}
