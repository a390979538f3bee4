import { cpSync, existsSync } from 'node:fs';
import { LedgerlineError } from '@ledgerline/domain';
import { isGoogleFault } from '@ledgerline/google';
import type { Environment } from '@ledgerline/library';
import { Dice, faultsFor, tempFolder } from '@ledgerline/testing';
import type { FaultChoice, GoogleStandIn, StandInRequest } from '@ledgerline/testing';
import { Household } from './household.fixture';
import { brokenPromises } from './simulation-checks.fixture';
import { People } from './simulation-people.fixture';
import { NO_SLIPS, Slips } from './simulation-slips.fixture';

export interface SimulationCounts {
  syncs: number;
  requests: number;
  faults: number;
  /** Writes that landed, and were reported as failed. */
  lostReplies: number;
  crashes: number;
  actions: number;
  repairs: number;
}

export interface SimulationOutcome<Counts> {
  counts: Counts;
  /** Empty when every promise held. */
  broken: string[];
  /** What happened, step by step. */
  story: string[];
}

const SYNCS_UNDER_FAULTS = 5;
/** These end only by a time-out. A crash during the request leaves the same doubt, without the wait. */
const SLOW_FAULTS = ['hang', 'stall-mid-body'];
const PASSING_FAULTS = ['error-503', 'connection-reset', 'html-200'];

let migrated: string | undefined;

/** Copying a data folder costs a fraction of migrating a new one. */
async function emptyData(google: GoogleStandIn): Promise<string> {
  if (migrated === undefined || !existsSync(migrated)) {
    const { library, env } = await Household.open(google);
    await library.close();
    migrated = env['LEDGERLINE_DATA'] ?? '';
  }
  const folder = tempFolder();
  cpSync(migrated, folder, { recursive: true });
  return folder;
}

/** Both halves of the simulation. */
export async function simulateAll(google: GoogleStandIn, seed: number): Promise<SimulationOutcome<object>> {
  const halves = [await simulate(google, seed), await simulateSlips(google, seed)];
  return {
    counts: Object.fromEntries(halves.flatMap(({ counts }) => Object.entries(counts))),
    broken: halves.flatMap(({ broken }) => broken),
    story: halves.flatMap(({ story }) => story),
  };
}

/** A person slips, the hold is ended in one of its ways, and a deliberate mass edit follows. Google may fail meanwhile. */
export async function simulateSlips(
  google: GoogleStandIn,
  seed: number,
  env: Environment = {},
): Promise<SimulationOutcome<typeof NO_SLIPS>> {
  google.reset();
  const [dice, weather] = [new Dice(`slips ${seed}`), new Dice(seed)];
  const [counts, story] = [{ ...NO_SLIPS }, Array<string>()];
  const home = await Household.open(google, { LEDGERLINE_DATA: await emptyData(google), ...env });
  try {
    const slips = await Slips.begin(home, dice, counts, story);
    const faultRate = weather.pick([0, 0, 0.1]);
    google.beforeRequest((request) => {
      const faults = faultsFor(request).filter(({ fault }) => PASSING_FAULTS.includes(fault));
      const fault = faults.length > 0 && weather.chance(faultRate) ? weather.pick(faults) : undefined;
      story.push(`${request.call} ${fault?.fault ?? ''} ${fault?.when ?? ''}`);
      return fault;
    });
    await slips.slip();
    if (slips.broken.length === 0) await slips.edit();
    return { counts, broken: slips.broken, story };
  } finally {
    await home.library.close();
  }
}

/** Syncs while people edit, sort and delete, Google fails and the process dies; then checks what is left. */
export async function simulate(
  google: GoogleStandIn,
  seed: number,
  env: Environment = {},
): Promise<SimulationOutcome<SimulationCounts>> {
  google.reset();
  const dice = new Dice(seed);
  const counts: SimulationCounts = {
    syncs: 0,
    requests: 0,
    faults: 0,
    lostReplies: 0,
    crashes: 0,
    actions: 0,
    repairs: 0,
  };
  const home = await Household.open(google, { LEDGERLINE_DATA: await emptyData(google), ...env });
  const people = await People.moveIn(home, dice);
  const [actionRate, faultRate] = [dice.pick([0.05, 0.15, 0.35]), dice.pick([0, 0.1, 0.3])];
  let crash = new AbortController();
  let isStormy = true;
  let acting: Promise<unknown> = Promise.resolve();

  const disturb = async (request: StandInRequest): Promise<FaultChoice | undefined> => {
    const isWrite = request.service === 'sheets' && request.isWrite;
    while (isStormy && dice.chance(isWrite ? 0.5 : actionRate)) {
      counts.actions++;
      await people.act(isWrite);
    }
    const faults = faultsFor(request).filter(({ fault }) => !SLOW_FAULTS.includes(fault));
    const fault = isStormy && dice.chance(faultRate) ? dice.pick(faults) : undefined;
    const crashes = isStormy && dice.chance(faultRate / (isWrite ? 2 : 10));
    if (crashes) crash.abort();
    else if (!fault && request.call === 'values.batchGet') people.noteReading(request.query.getAll('ranges'));

    counts.requests++;
    if (fault) counts.faults++;
    if (fault?.when === 'after') counts.lostReplies++;
    if (isWrite && JSON.stringify(request.body).includes('updateCells')) counts.repairs++;
    const sent = isWrite ? JSON.stringify(request.body) : '';
    people.story.push(
      `${request.call} ${fault?.fault ?? ''} ${fault?.when ?? ''} ${crashes ? 'crash' : ''} ${sent}`,
    );
    return fault;
  };
  google.beforeRequest((request) => {
    const turn = acting.then(() => disturb(request));
    acting = turn;
    return turn;
  });

  try {
    for (; counts.syncs < SYNCS_UNDER_FAULTS; counts.syncs++) {
      for (let left = dice.pick([1, 3, 6]); left > 0; left--, counts.actions++) await people.act(false);
      const mode = dice.pick(['sync', 'sync', 'sync', 'sync', 'push'] as const);
      people.story.push(`--- ${mode}`);
      crash = new AbortController();
      const failure = await home.sync({ mode, signal: crash.signal }).then(
        () => null,
        (error: unknown) => error,
      );
      await acting;
      if (crash.signal.aborted) counts.crashes++;
      else if (failure !== null && !(failure instanceof LedgerlineError))
        throw new Error('A sync broke.', { cause: failure });
      if (crash.signal.aborted || isGoogleFault(failure, 'sign-in-needed'))
        await (acting = acting.then(() => home.restart()));
    }
    isStormy = false;
    people.story.push('--- calm');
    await home.sync();
    await home.sync();
    return { counts, broken: await brokenPromises(home, people), story: people.story };
  } finally {
    await home.library.close();
  }
}
