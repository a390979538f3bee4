import { newId } from '@ledgerline/domain';
import { pause } from '@ledgerline/queue';
import {
  claimSharedTask,
  collectSharedTasks,
  dropSharedTasks,
  finishSharedTask,
  hasClaimedSharedTasks,
  recallSharedTasks,
  replaceSharedTasks,
  withLease,
} from '@ledgerline/store';
import type { SharedRun, Store } from '@ledgerline/store';

const COLLECT_MS = 200;

export interface Leading<Task, Result> {
  tasks: readonly Task[];
  /** How many tasks this process does at once. */
  lanes: number;
  /** Called once the tasks can be claimed, to ask workers for help. */
  recruit?: () => Promise<unknown>;
  /** How long to wait for a living helper once no other task is left. Without it, until the helper is done. */
  patienceMs?: number;
  perform(task: Task, signal: AbortSignal): Promise<Result>;
  /** Called once for each task, whoever did it. */
  accept(position: number, result: Result): Promise<void>;
}

/**
 * Has every task done, here or by a worker that helps. Only `accept` may change anything that lasts, so a task
 * that is done twice, or by a helper that outlives this process, does no harm.
 */
export async function leadTasks<Task, Result>(
  store: Store,
  run: SharedRun,
  leading: Leading<Task, Result>,
  signal: AbortSignal,
): Promise<void> {
  const { tasks, lanes, patienceMs = Infinity } = leading;
  if (tasks.length === 0) return;
  await store.write((tx) => replaceSharedTasks(tx, run, tasks));
  if (tasks.length > lanes) await leading.recruit?.();

  const ended = new AbortController();
  const working = AbortSignal.any([signal, ended.signal]);
  let left = tasks.length;
  const accept = async (position: number, result: Result): Promise<void> => {
    working.throwIfAborted();
    await leading.accept(position, result);
    if (--left === 0) ended.abort();
  };
  const work = async (lane: number): Promise<void> => {
    for (let busyAt = Date.now(); !working.aborted;) {
      const claim = await store.write(async (tx) => {
        if (Date.now() - busyAt > patienceMs) await recallSharedTasks(tx, run);
        return claimSharedTask<Task>(tx, run, null);
      });
      if (claim) {
        await accept(claim.position, await leading.perform(claim.task, working));
        busyAt = Date.now();
      }
      // One lane stays to the end, for the task of a helper that dies.
      else if (lane === 0) await pause(COLLECT_MS, working);
      else return;
    }
  };
  const collect = async (): Promise<void> => {
    for (; !working.aborted; await pause(COLLECT_MS, working)) {
      if (!(await hasClaimedSharedTasks(store, run))) continue;
      const finished = await store.write((tx) => collectSharedTasks<Result>(tx, run));
      for (const { position, result } of finished) await accept(position, result);
    }
  };
  const loops = [collect(), ...Array.from({ length: lanes }, (_, lane) => work(lane))];
  await Promise.all(loops.map((loop) => loop.catch((error: unknown) => ended.abort(error))));
  await store.write((tx) => dropSharedTasks(tx, run));
  if (left > 0) working.throwIfAborted();
}

/** Does tasks for the run that another process leads, one at a time, until none is left or `signal` aborts. */
export function helpWithTasks<Task>(
  store: Store,
  run: SharedRun,
  perform: (task: Task, signal: AbortSignal) => Promise<unknown>,
  signal: AbortSignal,
): Promise<void> {
  const holder = `helper:${newId()}`;
  return withLease(store, holder, { signal }, async (held) => {
    while (!held.aborted) {
      const claim = await store.write((tx) => claimSharedTask<Task>(tx, run, holder));
      if (!claim) return;
      const result = await perform(claim.task, held);
      if (!held.aborted) await store.write((tx) => finishSharedTask(tx, holder, claim.position, result));
    }
  });
}
