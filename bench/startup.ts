import { runLedgerline, TestProcess } from '@ledgerline/testing';
import { record, sized } from './figures';
import { median, report } from './measure';

const ROUNDS = 11;

/** No command inherits a variable: some, such as NODE_EXTRA_CA_CERTS, slow Node's own start. */
export async function measureStartup(env: Record<string, string>, tracks: number): Promise<void> {
  const [node, help, find]: [number[], number[], number[]] = [[], [], []];
  const time = async (run: () => Promise<number | null>): Promise<number> => {
    const started = performance.now();
    if ((await run()) !== 0) throw new Error('A command failed.');
    return performance.now() - started;
  };
  for (let round = 0; round < ROUNDS; round++) {
    node.push(await time(() => new TestProcess(process.execPath, ['-e', '0'], { env: {} }).exited()));
    help.push(await time(async () => (await runLedgerline(['--help'], env)).code));
    find.push(await time(async () => (await runLedgerline(['find', 'song', `${123 + round}`], env)).code));
  }
  console.log(`A whole command, median of ${ROUNDS}`);
  report('node -e 0', median(node), 'ms');
  report('ledgerline --help', median(help), 'ms');
  report('ledgerline find', median(find), 'ms');
  record('Start of --help', median(help) / median(node), 'times Node', 3);
  record(sized('Start of find', tracks), median(find) / median(node), 'times Node', 15);
}
