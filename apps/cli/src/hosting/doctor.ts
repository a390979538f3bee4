import { LedgerlineError } from '@ledgerline/domain';
import { readConfig } from '@ledgerline/library';
import { diagnose } from '@ledgerline/upkeep';
import { oneLine, print, printLines } from '../terminal/output';

export async function doctor(json = false): Promise<void> {
  const checks = await diagnose(readConfig(process.env));
  const failed = checks.filter(({ state }) => state === 'failed').map(({ name }) => name);
  await (json
    ? print(`${JSON.stringify({ ok: failed.length === 0, checks }, null, 2)}\n`)
    : printLines(
        checks.map(({ name, state, message }) => `${state.padEnd(8)} ${name.padEnd(9)} ${oneLine(message)}`),
      ));
  if (failed.length > 0) {
    throw new LedgerlineError(
      'unavailable',
      `Mend what is said of ${failed.join(' and ')}, and run this again.`,
    );
  }
}
