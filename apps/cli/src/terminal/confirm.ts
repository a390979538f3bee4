import { createInterface } from 'node:readline';
import { LedgerlineError } from '@ledgerline/domain';
import { oneLine } from './output';

/** Returns only if the person agrees: by `--yes`, or by typing yes at a terminal. */
export async function confirm(warning: string, agreed = false): Promise<void> {
  if (agreed) return;
  if (!process.stdin.isTTY) throw new LedgerlineError('invalid', `${warning} Add --yes to go ahead.`);
  process.stderr.write(`${oneLine(warning)}\nType yes to go ahead: `);
  const lines = createInterface({ input: process.stdin, terminal: false });
  const answer = await new Promise<string>((resolve) =>
    lines.once('line', resolve).once('close', () => resolve('')),
  );
  lines.close();
  if (!/^y(es)?$/i.test(answer.trim()))
    throw new LedgerlineError('invalid', 'Nothing was changed, as the answer was not yes.');
}
