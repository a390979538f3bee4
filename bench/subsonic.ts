import { runLedgerline, startLedgerline, tempFolder } from '@ledgerline/testing';
import { generatedFolder } from './generated-files';
import { median, report } from './measure';
import { timeCall, timePageOut, timeSongPage, type SubsonicServer } from './subsonic-client';
import { startSupysonic } from './supysonic';

const TRACKS = Number(process.argv[2] ?? 10_000);
const TIMES_AS_FAST = 3;
const CALLS = 41;
const PAGE_OUTS = 3;
const LAST_PAGE_MS = 100;

/** Each round asks for something else, so that no cache of answers could help either server. */
type Case = [method: string, parameters: (round: number) => string];

const albums = (type: string, size: number): Case => [
  'getAlbumList2',
  (round) => `type=${type}&size=${size}&offset=${round % 50}`,
];
const CASES: Record<string, Case> = {
  'search3, songs, albums and artists': ['search3', (round) => `query=${10 + (round % 90)}`],
  'search3, a part of a title': ['search3', (round) => `query=Song+${10 + (round % 90)}`],
  'getAlbumList2, 50 newest': albums('newest', 50),
  'getAlbumList2, 50 by artist': albums('alphabeticalByArtist', 50),
  'getAlbumList2, 500 by name': albums('alphabeticalByName', 500),
};

async function startOurs(music: string): Promise<SubsonicServer> {
  const [env, name] = [{ LEDGERLINE_DATA: tempFolder() }, 'listener'];
  await runLedgerline(['scan', music], env);
  await runLedgerline(['user', 'add', name, '--password-stdin'], env, {
    input: 'a password for the benchmark',
  });
  const created = await runLedgerline(['token', 'create', name, '--subsonic', '--json'], env);
  const server = startLedgerline(['serve', '--no-workers', '--port', '0'], env);
  return {
    url: await server.url(),
    name,
    password: created.json<{ token: string }>().token,
    process: server,
  };
}

/** The servers take turns, so that a busy moment falls on both. */
async function compare(
  label: string,
  rounds: number,
  time: (server: SubsonicServer, round: number) => Promise<number>,
): Promise<void> {
  const [theirMs, ourMs]: [number[], number[]] = [[], []];
  for (let round = 0; round < rounds; round++) {
    theirMs.push(await time(theirs, round));
    ourMs.push(await time(ours, round));
  }
  console.log(`  ${label}, median of ${rounds}`);
  report('  Supysonic', median(theirMs), 'ms');
  report('  Ledgerline', median(ourMs), 'ms', Number((median(theirMs) / TIMES_AS_FAST).toFixed(2)));
  report('  as fast', median(theirMs) / median(ourMs), 'times');
}

const music = await generatedFolder(TRACKS);
const theirs = await startSupysonic(music, TRACKS);
const ours = await startOurs(music);
try {
  console.log(`OpenSubsonic on ${TRACKS.toLocaleString('en')} local files`);
  for (const [label, [method, parameters]] of Object.entries(CASES)) {
    await compare(label, CALLS, async (server, round) => {
      const { ms, ids } = await timeCall(server, method, parameters(round));
      if (ids.length === 0) throw new Error(`"${label}" found nothing at ${server.url}.`);
      return ms;
    });
  }
  await compare('Every song, 500 at a time', PAGE_OUTS, (server) => timePageOut(server, TRACKS));
  const lastPages: number[] = [];
  for (let round = 0; round < CALLS; round++)
    lastPages.push((await timeSongPage(ours, TRACKS - 500 - round)).ms);
  report('Ledgerline, the last page by itself', median(lastPages), 'ms', LAST_PAGE_MS);
} finally {
  await Promise.all([theirs.process.stop(), ours.process.stop()]);
}
