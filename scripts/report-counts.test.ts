import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { startFixture, tempFolder } from '@ledgerline/testing';

const PRESENT = tempFolder();
const ABSENT = join(PRESENT, 'shared');
const NO_CORPUS = 'real files (skipped: ../shared/corpus is absent)';

async function sumUp(sharedFolder, tests, numRuntimeErrorTestSuites = 0) {
  const assertionResults = [['passed', 'fine'], ...tests].map(([status, group]) => ({
    status,
    ancestorTitles: [group],
    fullName: `${group} works`,
  }));
  const file = join(tempFolder(), 'report.json');
  const numFailedTests = tests.filter(([status]) => status === 'failed').length;
  const counts = { numPassedTests: 1, numFailedTests, numRuntimeErrorTestSuites };
  writeFileSync(file, JSON.stringify({ ...counts, testResults: [{ assertionResults }] }));
  const script = await startFixture(new URL('report-counts.ts', import.meta.url), [file, sharedFolder]);
  return [await script.exited(), ...script.stdout.trim().split('\n')];
}

test('a run with no skip passes', async () => {
  expect(await sumUp(PRESENT, [])).toEqual([0, '1 passed, 0 failed']);
});

test('failed tests, and files that could not run, are counted', async () => {
  expect(await sumUp(PRESENT, [['failed', 'broken']], 1)).toEqual([1, '1 passed, 2 failed']);
});

test('without the shared folder, the tests that need it are named and the run passes', async () => {
  expect(await sumUp(ABSENT, [['pending', NO_CORPUS]])).toEqual([
    0,
    `Not run: ${NO_CORPUS}`,
    '1 passed, 0 failed',
  ]);
});

test.each([
  ['the shared folder is present', PRESENT, 'pending', NO_CORPUS],
  ['it has another reason', ABSENT, 'pending', 'encoding (skipped: ffmpeg is not installed)'],
  [
    'it has a second reason',
    ABSENT,
    'pending',
    'tags (skipped: ffmpeg is not installed; ../shared/corpus is absent)',
  ],
  ['it has no reason', ABSENT, 'pending', 'left out'],
  ['it is a test still to be written', ABSENT, 'todo', 'later'],
])('a skip fails the run if %s', async (_, sharedFolder, status, group) => {
  expect(await sumUp(sharedFolder, [[status, group]])).toEqual([
    1,
    `May not be skipped here: ${group} works`,
    '1 passed, 1 failed',
  ]);
});
