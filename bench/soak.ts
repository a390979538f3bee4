import { mkdtempSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { Argument, Command, InvalidArgumentError } from 'commander';
import type { SetUp } from '../apps/cli/src/soak/installation.fixture';
import { soak } from '../apps/cli/src/soak/soak.fixture';
import { simulateRule } from '../libs/domain/src/slips/rule-simulation.fixture';
import { simulateAll, simulateSlips } from '../libs/sheet/src/simulation.fixture';
import { simulateLife } from '../libs/sources/src/life/life.fixture';
import { soakSimulation } from './soak-simulation';

const SOAKS = {
  embedded: (seed, rounds = 10) => soakProcesses('embedded', seed, rounds),
  apart: (seed, rounds = 4) => soakProcesses('apart', seed, rounds),
  sheet: (seed, rounds = 1000) => soakSimulation('sheet', simulateAll, seed, rounds),
  'slip-rule': (seed, rounds = 5000) =>
    soakSimulation('slip-rule', (_, each) => Promise.resolve(simulateRule(each)), seed, rounds),
  slips: (seed, rounds = 1000) => soakSimulation('slips', simulateSlips, seed, rounds),
  life: (seed, rounds = 200) => soakSimulation('life', simulateLife, seed, rounds),
} satisfies Record<string, (seed: number, rounds?: number) => Promise<boolean>>;

type SoakName = keyof typeof SOAKS;

async function soakProcesses(setUp: SetUp, seed: number, rounds: number): Promise<boolean> {
  const tell = (line: string): void => console.error(`${new Date().toTimeString().slice(0, 8)} ${line}`);
  const { broken, survived, skipped, figures, refusals, logs } = await soak({ setUp, seed, rounds, tell });
  console.log(`${setUp}: ${rounds} rounds with seed ${seed}, ${broken.length > 0 ? 'FAILED' : 'passed'}.`);
  const tables = { 'Faults survived': survived, Meanwhile: figures, 'Requests refused': refusals };
  for (const [title, counts] of Object.entries(tables)) {
    console.log(`  ${title}`);
    for (const [name, count] of Object.entries(counts)) console.log(`${String(count).padStart(10)}  ${name}`);
  }
  for (const line of [...skipped, ...broken]) console.log(`  ${line}`);
  const file = join(mkdtempSync(join(tmpdir(), 'ledgerline-soak-')), `${setUp}.log`);
  writeFileSync(file, logs);
  console.log(`  The processes' logs are in ${file}`);
  return broken.length === 0;
}

function wholeNumber(text: string): number {
  if (!/^[1-9]\d{0,8}$/.test(text)) throw new InvalidArgumentError('Give a whole number above 0.');
  return Number(text);
}

await new Command('npm run soak --')
  .addArgument(new Argument('[names...]', 'all by default').choices(Object.keys(SOAKS)))
  .option('--seed <number>', 'decides the faults and their order', wholeNumber, 1)
  .option(
    '--rounds <number>',
    'how long: each round has every fault once, or is one run of a simulation',
    wholeNumber,
  )
  .action(async (names: SoakName[], { seed, rounds }: { seed: number; rounds?: number }) => {
    for (const name of names.length > 0 ? names : (Object.keys(SOAKS) as SoakName[]))
      if (!(await SOAKS[name](seed, rounds))) process.exitCode = 1;
  })
  .parseAsync();
