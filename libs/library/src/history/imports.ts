import {
  importStream,
  isImportEvent,
  type ImportEvent,
  type Origin,
  type Recorded,
} from '@ledgerline/domain';
import { appendEvents, eventsOfStreams, type Database, type Transaction } from '@ledgerline/store';

export function markAsImport(tx: Transaction, origin: Origin, data: ImportEvent['data']): Promise<unknown> {
  const events = [{ type: 'ImportMade', data } as const];
  return appendEvents(tx, origin, [{ stream: importStream(origin.batch), expectedVersion: 0, events }]);
}

export async function importsAmong(
  db: Database,
  batches: readonly string[],
): Promise<Recorded<ImportEvent>[]> {
  return (await eventsOfStreams(db, batches.map(importStream))).filter(isImportEvent);
}
