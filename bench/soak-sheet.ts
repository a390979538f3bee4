import { startGoogleStandIn } from '@ledgerline/testing';
import { simulate } from '../libs/library/src/sheet/simulation.fixture';
import type { SimulationCounts } from '../libs/library/src/sheet/simulation.fixture';

const [runs = 1000, firstSeed = 1] = process.argv.slice(2).map(Number);
if (!Number.isInteger(runs) || runs < 1 || !Number.isInteger(firstSeed)) {
  throw new Error('Usage: npm run soak -- [RUNS [FIRST_SEED]]. A single run prints its story.');
}

const google = await startGoogleStandIn({ retryBaseMs: 1 });
const totals: Partial<SimulationCounts> = {};
let failures = 0;
for (let seed = firstSeed; seed < firstSeed + runs; seed++) {
  const { counts, broken, story } = await simulate(google, seed);
  for (const name of Object.keys(counts) as (keyof SimulationCounts)[])
    totals[name] = (totals[name] ?? 0) + counts[name];
  if (runs === 1) console.log(story.join('\n'));
  if ((seed - firstSeed + 1) % 50 === 0) console.error(`${seed - firstSeed + 1} of ${runs} runs`);
  if (broken.length > 0) {
    failures++;
    console.log(`Seed ${seed}: ${broken.join(' ')}`);
  }
}
await google.close();

console.log(`${runs} runs from seed ${firstSeed}, ${failures} failed.`);
for (const [name, total] of Object.entries(totals)) console.log(`  ${name.padEnd(12)} ${total}`);
if (failures > 0) process.exitCode = 1;
