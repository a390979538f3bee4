import { setTimeout as sleep } from 'node:timers/promises';
import { messageOf } from '@ledgerline/domain';
import { Dice } from '@ledgerline/testing';
import {
  deviceSteps,
  differences,
  handovers,
  lostEdits,
  sheetSteps,
  watchForPartFiles,
} from './checks.fixture';
import { faultsOf, type Fault } from './faults.fixture';
import { Installation, type SetUp } from './installation.fixture';
import { Traffic } from './traffic.fixture';

/** A busy machine may take any time to catch up, so only a wait with no new sign of progress fails. */
const STUCK_MS = 120_000;

export interface SoakOptions {
  setUp: SetUp;
  seed: number;
  /** Each round has every kind of fault once, in an order of its own. */
  rounds: number;
  /** Keeps the faults brief and in a fixed order, and waits for everything to catch up only at the end. */
  isBrief?: boolean;
  tell?: (line: string) => void;
}

export interface SoakReport {
  /** Each promise that was broken. */
  broken: string[];
  /** How often each fault was followed by a check that passed. */
  survived: Record<string, number>;
  skipped: string[];
  figures: Record<string, number>;
  /** What refused requests were told, and how often. */
  refusals: Record<string, number>;
  /** The output of each process. */
  logs: string;
}

export function soak(options: SoakOptions): Promise<SoakReport> {
  return new Soak(options).run();
}

class Soak {
  private readonly home: Installation;
  private readonly traffic: Traffic;
  private readonly dice: Dice;
  private readonly partFiles: () => string[];
  private readonly survived: string[] = [];
  private readonly unchecked: string[] = [];
  private slowestCatchUpMs = 0;

  constructor(private readonly options: SoakOptions) {
    this.home = new Installation(options.setUp);
    this.traffic = new Traffic(this.home, options.seed);
    this.dice = new Dice(options.seed);
    this.partFiles = watchForPartFiles(this.home, this.traffic);
  }

  async run(): Promise<SoakReport> {
    const { home, traffic, dice } = this;
    const { rounds, isBrief = false } = this.options;
    try {
      await home.start();
      await traffic.furnish();
      await this.catchUp();
      const faults = faultsOf(home, traffic, dice, isBrief);
      const plan = Array.from({ length: rounds }, () => (isBrief ? faults : dice.shuffled(faults))).flat();
      for (const [at, fault] of plan.entries()) await this.endure(fault, at === plan.length - 1);
      return this.report([...(await lostEdits(home, traffic)), ...(await this.finish())]);
    } catch (error) {
      return this.report([messageOf(error)]);
    } finally {
      await traffic.stop();
      await home.close();
    }
  }

  private async endure(fault: Fault, isLast: boolean): Promise<void> {
    const { home, traffic, dice } = this;
    const { isBrief = false, tell } = this.options;
    const [calmMs, faultMs] = isBrief ? [400, 400] : [4000, dice.chance(0.15) ? 25_000 : 4000];
    const note = (name: string): void => {
      this.unchecked.push(name);
      tell?.(name);
    };
    if (this.unchecked.length === 0) traffic.start();
    await sleep(200 + dice.below(calmMs));
    note(fault.name);
    await fault.strike();
    await sleep(dice.below(faultMs));
    const workers = home.living.filter(({ url }) => url === undefined);
    for (const member of workers.filter(() => !isBrief && dice.chance(0.05))) {
      note('kill a worker during another fault');
      await home.kill(member);
    }
    insist(this.partFiles());

    // People stop before the fault ends, since any later edit would bring lost work along with its own.
    const isChecked = isLast || (!isBrief && dice.chance(0.6));
    if (isChecked) await traffic.stop();
    await fault.mend?.();
    await home.startMissing();
    if (isChecked) await this.catchUp();
  }

  private async catchUp(): Promise<void> {
    const started = Date.now();
    const look = (): Promise<string[]> =>
      differences(this.home, this.traffic).catch((error: unknown) => [messageOf(error)]);
    const firstSeen = new Map<string, number>();
    for (let left = await look(); left.length > 0; left = await look()) {
      const since = firstSeen.get(left.join()) ?? Date.now();
      firstSeen.set(left.join(), since);
      insist([...this.misconduct(), ...(Date.now() - since > STUCK_MS ? left : [])]);
      await sleep(400);
    }
    insist([...this.partFiles(), ...this.misconduct()]);
    const ms = Date.now() - started;
    if (this.unchecked.length > 0) this.slowestCatchUpMs = Math.max(this.slowestCatchUpMs, ms);
    this.survived.push(...this.unchecked.splice(0));
    this.options.tell?.(`  in step after ${(ms / 1000).toFixed(1)} s`);
  }

  /** What must never happen, however briefly. */
  private misconduct(): string[] {
    const { home, traffic } = this;
    const deaths = home.members.filter(({ process, wasKilled }) => !process.running && !wasKilled);
    const overlaps = [sheetSteps(home), deviceSteps(home)].flatMap(handovers).filter(({ opens }) => !opens);
    return [
      ...deaths.map(({ role, process }) => `A ${role} process died: ${process.stderr.slice(-1000)}`),
      ...overlaps.map(({ what }) => `Two processes synced at once, at ${what}.`),
      ...traffic.refusals
        .filter(({ status }) => status !== 503)
        .map(({ request, status, detail }) => `${request} gave ${status}: ${detail}`),
    ];
  }

  /** Every process must still be able to stop cleanly, and the library must match its log. */
  private async finish(): Promise<string[]> {
    const { home } = this;
    const stops = home.living.map(async (member) => {
      member.wasKilled = true;
      const code = await member.process.stop();
      return code === 0 ? [] : [`A ${member.role} process ended with ${code} on SIGTERM.`];
    });
    const unclean = (await Promise.all(stops)).flat();
    const { code, stdout, stderr } = await home.run(['verify']);
    return [...unclean, ...this.misconduct(), ...(code === 0 ? [] : [`verify failed: ${stdout}${stderr}`])];
  }

  private report(broken: string[]): SoakReport {
    const { home, traffic } = this;
    const { acknowledged, unanswered, typed, sorts, renames } = traffic.counts;
    const hasDisks = home.disks && home.postgres?.disk !== null;
    return {
      broken,
      survived: tally(this.survived),
      skipped: hasDisks
        ? []
        : ['Full disks were not tried: they need a mount namespace, and an installed Postgres.'],
      figures: {
        'edits acknowledged': acknowledged,
        'requests cut off': unanswered,
        'cells typed': typed,
        'tabs sorted': sorts,
        'files added': traffic.songs.size,
        'files renamed': renames,
        'Sheet handovers': handovers(sheetSteps(home)).length,
        'device handovers': handovers(deviceSteps(home)).length,
        'slowest catch-up, s': Math.ceil(this.slowestCatchUpMs / 1000),
      },
      refusals: tally(traffic.refusals.map(({ status, detail }) => `${status} ${detail}`)),
      logs: home.members
        .map(({ role, process }) => `== ${role} ${process.pid}\n${process.stderr}`)
        .join('\n'),
    };
  }
}

function insist(broken: readonly string[]): void {
  if (broken.length > 0) throw new Error([...new Set(broken)].slice(0, 10).join(' '));
}

function tally(names: readonly string[]): Record<string, number> {
  const counts: Record<string, number> = {};
  for (const name of names.toSorted()) counts[name] = (counts[name] ?? 0) + 1;
  return counts;
}
