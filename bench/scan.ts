import { rm } from 'node:fs/promises';
import { tempFolder } from '@ledgerline/testing';
import { importIntoBeets } from './beets';
import { record, sized } from './figures';
import { generatedFolder, readEveryFile } from './generated-files';
import { median, report, SIZES, timeCommand, WITH_SLOW_PEERS, type Run } from './measure';
import { MpdServer } from './mpd-server';
import { withinLimit } from './other-programs';
import { startSupysonic } from './supysonic';

/** A short run varies more, and costs less to repeat. */
const roundsFor = (tracks: number): number => (tracks < 100_000 ? 7 : 3);

interface Round {
  mpd: number;
  reading: number;
  scan: Run;
  rescan: Run;
  rebuild: Run;
}

/** From starting MPD with no database until it has scanned and saved every track. */
async function timeMpdScan(music: string, tracks: number): Promise<number> {
  const started = performance.now();
  const mpd = await MpdServer.start(music, tracks);
  const seconds = (performance.now() - started) / 1000;
  await mpd.stop();
  return seconds;
}

/** The two programs take turns, so that a busy moment falls on both. */
async function runRound(music: string, tracks: number): Promise<Round> {
  const env = { LEDGERLINE_DATA: tempFolder() };
  const time = async (args: string[], counted: string, count: number): Promise<Run> => {
    const run = await timeCommand(args, env);
    if ((run.result as Record<string, number>)[counted] !== count)
      throw new Error(`"${args[0]}" gave ${JSON.stringify(run.result)}.`);
    return run;
  };
  readEveryFile(music);
  const round = {
    mpd: await timeMpdScan(music, tracks),
    reading: readEveryFile(music),
    scan: await time(['scan', music], 'added', tracks),
    rescan: await time(['scan'], 'unchanged', tracks),
    // One event for each track, and one for the source.
    rebuild: await time(['rebuild'], 'events', tracks + 1),
  };
  await rm(env.LEDGERLINE_DATA, { recursive: true });
  return round;
}

async function measure(tracks: number): Promise<{ scan: number; rebuild: number }> {
  const music = await generatedFolder(tracks);
  const rounds: Round[] = [];
  while (rounds.length < roundsFor(tracks)) rounds.push(await runRound(music, tracks));
  const seconds = (step: Exclude<keyof Round, 'mpd' | 'reading'>): number =>
    median(rounds.map((round) => round[step].seconds));
  const [mpd, scan, rebuild] = [
    median(rounds.map((round) => round.mpd)),
    seconds('scan'),
    seconds('rebuild'),
  ];

  console.log(`Scanning ${tracks.toLocaleString('en')} local files, median of ${rounds.length}`);
  report('only reading the files', median(rounds.map((round) => round.reading)), 's');
  report('MPD, first scan', mpd, 's');
  report('Ledgerline, first scan', scan, 's');
  record(sized('First scan', tracks), scan / mpd, 'times MPD', 0.7);
  record(
    sized('Memory while scanning', tracks),
    Math.max(...rounds.map((round) => round.scan.peakMiB)),
    'MiB',
    400,
  );
  report('Ledgerline, scan with no change', seconds('rescan'), 's');
  report('Ledgerline, rebuild', rebuild, 's');
  if (WITH_SLOW_PEERS) {
    await reportOther('beets', async () => (await importIntoBeets(music, tracks)).importSeconds);
    await reportOther('Supysonic', async () => {
      const supysonic = await startSupysonic(music, tracks);
      await supysonic.process.stop();
      return supysonic.scanSeconds;
    });
  }
  return { scan, rebuild };
}

function reportOther(program: string, timeScan: () => Promise<number>): Promise<void> {
  const label = `${program}, first scan, once`;
  return withinLimit(label, async () => report(label, await timeScan(), 's'));
}

const bySize = new Map<number, Awaited<ReturnType<typeof measure>>>();
for (const tracks of SIZES) bySize.set(tracks, await measure(tracks));
for (const [tracks, few] of bySize) {
  const many = bySize.get(tracks * 10);
  if (!many) continue;
  record('Ten times the tracks, first scan', many.scan / few.scan, 'times', 11);
  record('Ten times the tracks, rebuild', many.rebuild / few.rebuild, 'times', 11);
}
