import { startGoogleStandIn, type GoogleStandIn } from '@ledgerline/testing';

type Simulation = (
  google: GoogleStandIn,
  seed: number,
) => Promise<{ counts: object; broken: string[]; story: string[] }>;

/** Runs a simulation in this process, once for each seed. Gives whether all passed. A single run prints its story. */
export async function soakSimulation(
  name: string,
  simulate: Simulation,
  firstSeed: number,
  runs: number,
): Promise<boolean> {
  const google = await startGoogleStandIn({ retryBaseMs: 1 });
  const totals = new Map<string, number>();
  let failures = 0;
  for (let seed = firstSeed; seed < firstSeed + runs; seed++) {
    const { counts, broken, story } = await simulate(google, seed);
    for (const [what, count] of Object.entries(counts))
      totals.set(what, (totals.get(what) ?? 0) + Number(count));
    if (runs === 1) console.log(story.join('\n'));
    if ((seed - firstSeed + 1) % 50 === 0) console.error(`${seed - firstSeed + 1} of ${runs} runs`);
    if (broken.length > 0) {
      failures++;
      console.log(`Seed ${seed}: ${broken.join(' ')}`);
    }
  }
  await google.close();

  console.log(`${name}: ${runs} runs from seed ${firstSeed}, ${failures} failed.`);
  for (const [what, total] of totals) console.log(`  ${what.padEnd(12)} ${total}`);
  return failures === 0;
}
