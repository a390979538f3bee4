import { startGoogleStandIn } from '@ledgerline/testing';
import { simulate, type SimulationCounts } from '../libs/sheet/src/simulation.fixture';

/** The Sheet's simulation, in this process. Gives whether every run passed. A single run prints its story. */
export async function soakSheet(firstSeed: number, runs: number): Promise<boolean> {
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

  console.log(`sheet: ${runs} runs from seed ${firstSeed}, ${failures} failed.`);
  for (const [name, total] of Object.entries(totals)) console.log(`  ${name.padEnd(12)} ${total}`);
  return failures === 0;
}
