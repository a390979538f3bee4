// Sums up Jest's JSON report. A skipped test counts as failed, unless all that it lacks is the shared folder.
import { existsSync, readFileSync } from 'node:fs';
import { z } from 'zod';
import { NO_SHARED_FOLDER } from '../libs/testing/src/services/machine';

const [reportFile, sharedFolder] = z.tuple([z.string(), z.string()]).parse(process.argv.slice(2));
const result = z.object({ status: z.string(), fullName: z.string(), ancestorTitles: z.array(z.string()) });
const report = z
  .object({
    numPassedTests: z.number(),
    numFailedTests: z.number(),
    numRuntimeErrorTestSuites: z.number(),
    testResults: z.array(z.object({ assertionResults: z.array(result) })),
  })
  .parse(JSON.parse(readFileSync(reportFile, 'utf8')));

let failed = report.numFailedTests + report.numRuntimeErrorTestSuites;
for (const test of report.testResults.flatMap(({ assertionResults }) => assertionResults)) {
  if (test.status === 'passed' || test.status === 'failed') continue;
  const group = test.ancestorTitles.at(-1);
  if (group?.endsWith(`(skipped: ${NO_SHARED_FOLDER})`) && !existsSync(sharedFolder)) {
    console.log(`Not run: ${group}`);
  } else {
    console.log(`May not be skipped here: ${test.fullName}`);
    failed += 1;
  }
}
console.log(`${report.numPassedTests} passed, ${failed} failed`);
if (failed > 0) process.exitCode = 1;
