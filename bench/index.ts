import { spawnSync } from 'node:child_process';
import { availableParallelism, cpus } from 'node:os';
import { fileURLToPath } from 'node:url';

const BENCHMARKS = [
  'scan',
  'serving',
  'growth',
  'subsonic',
  'web',
  'devices',
  'encode',
  'workers',
  'drive',
  'sheet',
  'import',
  'itunes',
  'catalogue',
  'upkeep',
  'library',
];

const chosen = process.argv.length > 2 ? process.argv.slice(2) : BENCHMARKS;
if (!chosen.every((name) => BENCHMARKS.includes(name)))
  throw new Error(`Choose from: ${BENCHMARKS.join(', ')}.`);

console.log(`Node ${process.version}, ${availableParallelism()} cores of ${cpus()[0]?.model}`);
for (const name of chosen) {
  console.log();
  const script = fileURLToPath(new URL(`${name}.ts`, import.meta.url));
  if (spawnSync(process.execPath, [...process.execArgv, script], { stdio: 'inherit' }).status !== 0)
    process.exitCode = 1;
}
