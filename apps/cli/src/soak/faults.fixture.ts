import { waitFor, type Dice, type SmallDisks } from '@ledgerline/testing';
import type { Installation, Role } from './installation.fixture';
import type { Traffic } from './traffic.fixture';

export interface Fault {
  name: string;
  /** Resolves once the fault has been felt. */
  strike(): Promise<unknown>;
  /** What an operator would do. Killed processes are started again afterwards. */
  mend?(): Promise<unknown>;
}

const FULL_DISK = /disk is full/;
/** Postgres stops when it has no room for its own log. */
const FULL_OR_DOWN = /disk is full|database cannot be reached/;
/** A sync that was asked for again while it ran, as is usual on a busy machine, is logged in the longer form. */
const FULL_DEVICE = /device.sync failed(, and will run again)?: .*(is full|free, and the sync needs)/;
const PATIENCE_MS = 180_000;

/** One of each fault that this installation can meet. */
export function faultsOf(home: Installation, traffic: Traffic, dice: Dice, isBrief: boolean): Fault[] {
  const { postgres, redis, disks } = home;
  const refusals = (): string[] => traffic.refusals.map(({ detail }) => detail);
  const logLines = (): string[] => home.members.flatMap(({ process }) => process.stderr.split('\n'));
  const kill = (role: Role): Fault => ({
    name: `kill ${role}`,
    strike: () => home.kill(dice.pick(home.living.filter((member) => member.role === role))),
  });
  const kills = [...new Set(home.living.map(({ role }) => role))].map(kill);
  // Starting a process takes most of a brief run's time, so there they all start together.
  const faults: Fault[] = isBrief
    ? [{ name: 'kill one of each', strike: () => Promise.all(kills.map((one) => one.strike())) }]
    : kills;

  if (postgres && redis) {
    faults.push(
      { name: 'restart Postgres', strike: () => postgres.stop(), mend: () => postgres.restart() },
      { name: 'crash Postgres', strike: () => postgres.stop('SIGQUIT'), mend: () => postgres.restart() },
      { name: 'restart Redis', strike: () => redis.stop('SIGKILL'), mend: () => redis.restart() },
      { name: 'empty Redis', strike: () => redis.flush() },
    );
  }
  if (postgres?.disk) {
    const mend = async (): Promise<unknown> => (await isServing(home)) || postgres.restart();
    const [folder = ''] = postgres.disk.folders;
    faults.push(fill("Postgres's disk", postgres.disk, folder, () => mention(FULL_OR_DOWN, refusals), mend));
  }
  if (disks) {
    faults.push(
      // Beside Postgres, the data folder holds only caches, so no edit is refused.
      fill('the data folder', disks, home.data, () =>
        postgres ? Promise.resolve() : mention(FULL_DISK, refusals),
      ),
      fill(
        'the device',
        disks,
        home.device,
        () => mention(FULL_DEVICE, logLines),
        () => home.call('POST', '/api/devices/car/sync', {}),
      ),
    );
  }
  return faults;
}

/** Waits until people have been told this once more. */
function mention(words: RegExp, messages: () => string[]): Promise<unknown> {
  const count = (): number => messages().filter((message) => words.test(message)).length;
  const earlier = count();
  return waitFor(() => count() > earlier, `a message with ${String(words)}`, PATIENCE_MS);
}

function fill(
  name: string,
  disks: SmallDisks,
  folder: string,
  isFelt: () => Promise<unknown>,
  afterwards?: () => Promise<unknown>,
): Fault {
  return {
    name: `fill ${name}`,
    strike: () => disks.fill(folder).then(isFelt),
    mend: () => disks.free(folder).then(afterwards),
  };
}

/** Waits until the database either answers or has given up. */
async function isServing(home: Installation): Promise<boolean> {
  const isDown = (): boolean => home.postgres?.isRunning() === false;
  await waitFor(
    async () => isDown() || (await home.call('GET', '/readyz').catch(() => null)),
    'Postgres to recover',
    PATIENCE_MS,
  );
  return !isDown();
}
