import { findProgram, tempFolder } from '@ledgerline/testing';
import { generatedFolder } from './generated-files';
import { median, report, timeCommand } from './measure';
import type { Run } from './measure';
import { timeMpdScan } from './mpd';

const TRACKS = 10_000;
const ROUNDS = 3;

function expectCount({ result }: Run, name: string): void {
  if ((result as Record<string, number>)[name] !== TRACKS)
    throw new Error(`The scan gave ${JSON.stringify(result)}.`);
}

if (!findProgram('mpd')) throw new Error('This benchmark compares with MPD. Install it: apt-get install mpd');
const music = await generatedFolder(TRACKS);

const [mpd, first, again]: [number[], Run[], Run[]] = [[], [], []];
for (let round = 0; round < ROUNDS; round++) {
  const env = { LEDGERLINE_DATA: tempFolder() };
  mpd.push(await timeMpdScan(music, TRACKS));
  first.push(await timeCommand(['scan', music], env));
  again.push(await timeCommand(['scan'], env));
}
for (const run of first) expectCount(run, 'added');
for (const run of again) expectCount(run, 'unchanged');

const seconds = median(first.map((run) => run.seconds));
console.log(`Scanning ${TRACKS.toLocaleString('en')} local files, median of ${ROUNDS}`);
report('MPD, first scan', median(mpd), 's');
report('Ledgerline, first scan', seconds, 's');
report('  against MPD', seconds / median(mpd), 'times', 2);
report('  peak memory, highest of all', Math.max(...first.map((run) => run.peakMiB)), 'MiB', 400);
report('Ledgerline, scan with no change', median(again.map((run) => run.seconds)), 's');
