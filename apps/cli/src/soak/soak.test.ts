import { describeWith } from '@ledgerline/testing';
import { handovers } from './checks.fixture';
import { soak } from './soak.fixture';

const PATIENCE_MS = 900_000;
const OF_DISKS = ['fill the data folder', 'fill the device'];

async function expectToSurvive(setUp, faults, diskFaults) {
  const { broken, survived, skipped, figures, logs } = await soak({
    setUp,
    seed: 1,
    rounds: 1,
    isBrief: true,
  });
  for (const line of skipped) process.stderr.write(`${line}\n`);
  if (broken.length > 0) process.stderr.write(logs.replace(/^.*"step":.*\n/gm, ''));
  expect(broken).toEqual([]);
  expect(Object.keys(survived)).toEqual(
    expect.arrayContaining([...faults, ...(skipped.length > 0 ? [] : diskFaults)]),
  );
  expect(figures['edits acknowledged']).toBeGreaterThan(0);
}

describeWith(['ffmpeg', 'postgres', 'redis'], 'each fault is survived', () => {
  const ofServers = ['restart Postgres', 'crash Postgres', 'restart Redis', 'empty Redis'];
  test.concurrent.each([
    ['embedded', ['kill one of each'], OF_DISKS],
    ['apart', ['kill one of each', ...ofServers], [...OF_DISKS, "fill Postgres's disk"]],
  ])('%s', expectToSurvive, PATIENCE_MS);
});

test('syncs that overlap are told from syncs that take turns', () => {
  const overlaps = (story) =>
    handovers([...story].map((step) => ({ process: step.toLowerCase(), opens: step < 'a' }))).some(
      ({ opens }) => !opens,
    );
  expect(['AaaBbAa', 'AaAaB', 'AaBab', 'ABba'].map(overlaps)).toEqual([false, false, true, true]);
});
