import { mkdtemp, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import type { Recorded } from '@ledgerline/domain';
import type { Database, Row } from '../database/database';
import { raw } from '../database/sql';
import { Store } from '../database/store';
import { READ_MODEL_TABLES, replayLog } from './projections';

export interface Verification {
  ok: boolean;
  events: number;
  /** Faults in the log itself, which `rebuild` cannot mend. */
  logFaults: string[];
  /** Where the read models differ from the log; the first hundred. */
  differences: string[];
}

const MOST_REPORTED = 100;
const ROWS_PER_STEP = 1000;

/** Replays a snapshot of the log into a scratch database and compares, so it changes and blocks nothing. */
export async function verifyReadModels(store: Store): Promise<Verification> {
  const folder = await mkdtemp(join(tmpdir(), 'ledgerline-verify-'));
  const scratch = await Store.open(`file:${join(folder, 'replay.db')}`);
  try {
    return await store.snapshot(async (actual) => {
      const logFaults: string[] = [];
      const events = await scratch.write((tx) => replayLog(actual, tx, gapFinder(logFaults)));
      const differences: string[] = [];
      for (const table of READ_MODEL_TABLES) {
        for await (const difference of compareTable(table, scratch, actual)) {
          if (differences.push(difference) >= MOST_REPORTED) break;
        }
      }
      return { ok: logFaults.length + differences.length === 0, events, logFaults, differences };
    });
  } finally {
    await scratch.close();
    await rm(folder, { recursive: true, force: true });
  }
}

function gapFinder(faults: string[]): (event: Recorded) => void {
  let previous = 0;
  return ({ position }) => {
    if (position !== previous + 1 && faults.length < MOST_REPORTED) {
      faults.push(`The log has no events between positions ${previous} and ${position}.`);
    }
    previous = position;
  };
}

async function* compareTable(table: string, expected: Database, actual: Database): AsyncGenerator<string> {
  const [wanted, found] = [rowsOf(expected, table), rowsOf(actual, table)];
  let [left, right] = [(await wanted.next()).value, (await found.next()).value];
  while (left ?? right) {
    const [leftId, rightId] = [String(left?.['id']), String(right?.['id'])];
    const order = !left ? 1 : !right ? -1 : Buffer.compare(Buffer.from(leftId), Buffer.from(rightId));
    if (order < 0) yield `${table} lacks ${leftId}.`;
    else if (order > 0) yield `${table} has ${rightId}, which the log does not.`;
    else {
      const columns = Object.keys(left ?? {}).filter((column) => left?.[column] !== right?.[column]);
      if (columns.length > 0) yield `${table} differs from the log in ${columns.join(', ')} of ${leftId}.`;
    }
    if (order <= 0) left = (await wanted.next()).value;
    if (order >= 0) right = (await found.next()).value;
  }
}

async function* rowsOf({ fast }: Database, table: string): AsyncGenerator<Row, undefined> {
  for (let after = ''; ;) {
    const rows = await fast.query<Row>`
      SELECT * FROM ${raw(`"${table}"`)} WHERE id > ${after} ORDER BY id LIMIT ${ROWS_PER_STEP}`;
    yield* rows;
    if (rows.length < ROWS_PER_STEP) return undefined;
    after = String(rows.at(-1)?.['id']);
  }
}
