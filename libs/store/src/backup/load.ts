import { LedgerlineError } from '@ledgerline/domain';
import type { Database, Transaction } from '../database/database';
import { insertRows } from '../database/sql';
import { ownTables } from '../database/tables';
import { lastPosition } from '../log/read-log';
import { replayLog } from '../log/rebuild';
import { lastingTables } from './dump';
import type { TablePage } from './dump';

export async function isEmptyLibrary(db: Database): Promise<boolean> {
  return (await lastPosition(db)) === 0 && (await db.prisma.user.count()) === 0;
}

/** Puts a dump in the place of all that the database holds, and counts its events. */
export async function replaceTables(tx: Transaction, pages: AsyncIterable<TablePage>): Promise<number> {
  const known = await lastingTables();
  for (const table of await ownTables()) await tx.prisma.$executeRawUnsafe(`DELETE FROM "${table}"`);
  for await (const { table, rows } of pages) {
    if (!known.includes(table)) {
      throw new LedgerlineError('invalid', `It holds a table "${table}" that this release does not know`);
    }
    await insertRows(tx, table, rows);
  }
  const events = await replayLog(tx, tx);
  if (events !== (await lastPosition(tx))) throw new LedgerlineError('invalid', 'Its log has a gap');
  return events;
}
