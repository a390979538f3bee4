import { stat } from 'node:fs/promises';
import {
  localSourcesOf,
  messageOf,
  sameData,
  type LocalSource,
  type Logger,
  type Settings,
} from '@ledgerline/domain';
import { readSettings, startLoop, type Library, type RunningApp } from '@ledgerline/library';
import { watchFolder, type FolderWatch } from '@ledgerline/media';
import { pause, type JobQueue } from '@ledgerline/queue';
import { loadSources } from '@ledgerline/store';
import { queueRoutineScan } from '../driver/scan-queue';

/** A scan waits for a pause in the changes, but not for ever, so that a long copy shows as it goes. */
const QUIET_MS = 1000;
const LONGEST_WAIT_MS = 15_000;
const WHOLE = '';

/** Follows one local source: by watching where that works, and otherwise by polling. */
export class LocalFollower {
  private watch: FolderWatch | null = null;
  /** Which folder is at the root, and how it is followed. A mount, an unmount or a setting changes it. */
  private situation: string | undefined;
  private renew = false;
  private warned = false;
  private polledAt = Date.now();
  private readonly changed = new Set<string>();
  private firstChangeAt = 0;
  private lastChangeAt = 0;

  constructor(
    readonly source: LocalSource,
    private readonly log: Logger,
  ) {}

  /** Keeps the watch alive, and gives the paths that should be scanned now. */
  async due(settings: Settings): Promise<string[]> {
    const mode = settings['local.watch'];
    const root = await stat(this.source.root).catch(() => null);
    const situation = `${mode} ${root?.dev} ${root?.ino} ${root?.birthtimeMs}`;
    const isFirstLook = this.situation === undefined;
    if (situation !== this.situation) {
      this.situation = situation;
      await this.restart(mode === 'auto' && root !== null);
      // Whatever happened before the watch began raised no event.
      return mode !== 'off' || isFirstLook ? this.takeWhole() : [];
    }
    const now = Date.now();
    if (!this.watch && mode !== 'off' && now - this.polledAt >= settings['local.pollSeconds'] * 1000) {
      await this.restart(mode === 'auto' && root !== null);
      return this.takeWhole();
    }
    const settled = now - this.lastChangeAt >= QUIET_MS || now - this.firstChangeAt >= LONGEST_WAIT_MS;
    if (this.changed.size === 0 || !settled) return [];
    if (this.renew) await this.restart(true);
    return this.take();
  }

  /** Remembers a path that needs a scan. */
  note(path: string): void {
    this.lastChangeAt = Date.now();
    if (this.changed.size === 0) this.firstChangeAt = this.lastChangeAt;
    this.changed.add(path);
  }

  async close(): Promise<void> {
    const watch = this.watch;
    this.watch = null;
    await watch?.close().catch(() => undefined);
  }

  private async restart(watching: boolean): Promise<void> {
    // Changes between the old watch and the new one are missed, so the whole source is scanned.
    if (this.renew) this.note(WHOLE);
    this.renew = false;
    await this.close();
    if (!watching) return;
    try {
      this.watch = await watchFolder(
        this.source,
        ({ path, isNewFolder }) => this.hear(path, isNewFolder),
        () => this.hear(WHOLE, true),
      );
    } catch (error) {
      if (!this.warned)
        this.log.warn({}, `${this.source.root} cannot be watched (${messageOf(error)}), so it is polled.`);
      this.warned = true;
    }
  }

  private hear(path: string, renew: boolean): void {
    this.renew ||= renew;
    this.note(path);
  }

  private takeWhole(): string[] {
    this.polledAt = Date.now();
    this.changed.clear();
    return [WHOLE];
  }

  private take(): string[] {
    const paths = [...this.changed];
    this.changed.clear();
    return paths;
  }
}

const TICK_MS = 500;

function isFollowedAlike(a: LocalSource, b: LocalSource): boolean {
  return a.id === b.id && a.root === b.root && sameData(a.ignore, b.ignore);
}

/** Asks for a scan of each local source at the start, and of whatever changes in one afterwards. */
export function followLocalSources(library: Library, queue: JobQueue): RunningApp {
  const { store, log } = library;
  const followers = new Map<string, LocalFollower>();

  const loop = startLoop(library, 'Watching the local folders', async (signal) => {
    const settings = await readSettings(store);
    const sources = localSourcesOf(await loadSources(store));
    for (const [sourceId, follower] of followers) {
      if (sources.some((source) => isFollowedAlike(source, follower.source))) continue;
      followers.delete(sourceId);
      await follower.close();
    }
    for (const source of sources) {
      const follower = followers.get(source.id) ?? new LocalFollower(source, log);
      followers.set(source.id, follower);
      const paths = await follower.due(settings);
      if (paths.length === 0) continue;
      await queueRoutineScan(library, queue, [{ sourceId: source.id, paths }]).catch((error: unknown) => {
        for (const path of paths) follower.note(path);
        throw error;
      });
    }
    await pause(TICK_MS, signal);
  });

  return {
    close: async () => {
      await loop.close();
      await Promise.all([...followers.values()].map((follower) => follower.close()));
    },
  };
}
