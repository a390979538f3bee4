import { AsyncLocalStorage } from 'node:async_hooks';
import { conflict, currentShape, formerIdStream, trackStream } from '@ledgerline/domain';
import type { LibraryEvent, Origin, Recorded, Refiling, StreamChange } from '@ledgerline/domain';
import type { Transaction } from '../database/database';
import { insertRows } from '../database/sql';
import { PROJECTIONS } from './projections';
import { lastPosition, streamVersions } from './read-log';
import { withholdAddresses } from './withheld-data';

/** Appends events and brings the read models up to date, or throws if a stream has moved on. */
export async function appendEvents(
  tx: Transaction,
  origin: Origin,
  changes: readonly StreamChange[],
): Promise<Recorded[]> {
  const wanted = changes.filter((change) => change.events.length > 0);
  if (wanted.length === 0) return [];

  const versions = await streamVersions(
    tx,
    wanted.map((change) => change.stream),
  );
  const { actor, batch } = origin;
  const at = new Date().toISOString();
  let position = await lastPosition(tx);
  const recorded: Recorded[] = [];
  for (const { stream, expectedVersion, events } of wanted) {
    let version = versions.get(stream) ?? 0;
    if (version !== expectedVersion) {
      throw conflict(`${stream} was changed by someone else in the meantime. Try again.`);
    }
    for (const event of events) {
      recorded.push(
        Object.assign({ position: ++position, stream, version: ++version, at, actor, batch }, event),
      );
    }
    versions.set(stream, version);
  }

  const request = currentTrace()?.requestIds[0] ?? null;
  const rows = (await withholdAddresses(tx, recorded)).map(({ position, stream, version, type, data }) => {
    return {
      position,
      stream,
      version,
      type,
      shape: currentShape(type),
      at,
      actor,
      batch,
      data: JSON.stringify(data),
      request,
    };
  });
  await insertRows(tx, 'events', rows);
  for (const projection of PROJECTIONS) await projection.apply(tx, recorded);
  tx.noteAppend();
  return recorded;
}

/** What the work under way is being done for. It goes into each line that the work logs. */
export interface Trace {
  /** A job does the work of every request that called for it while it waited. */
  requestIds: readonly string[];
  jobId?: string;
}

const traces = new AsyncLocalStorage<Trace>();

export function withTrace<T>(trace: Trace, work: () => T): T {
  return traces.run(trace, work);
}

export function currentTrace(): Trace | undefined {
  return traces.getStore();
}

/** The changes that record a refiling, to be appended after `earlier`. */
export async function changesOfRefiling(
  tx: Transaction,
  { filings, forwards }: Refiling,
  earlier: readonly StreamChange[],
): Promise<StreamChange[]> {
  const events = [
    ...[...filings].map(([id, all]): [string, LibraryEvent] => [
      trackStream(id),
      { type: 'TrackFiled', data: { filings: all } },
    ]),
    ...[...forwards].map(([id, to]): [string, LibraryEvent] => [
      formerIdStream(id),
      { type: 'IdForwarded', data: { to } },
    ]),
  ];
  if (events.length === 0) return [];
  const versions = await streamVersions(
    tx,
    events.map(([stream]) => stream),
  );
  for (const change of earlier) versions.set(change.stream, change.expectedVersion + change.events.length);
  return events.map(([stream, event]) => ({
    stream,
    expectedVersion: versions.get(stream) ?? 0,
    events: [event],
  }));
}
