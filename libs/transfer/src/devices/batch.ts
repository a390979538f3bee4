import { LedgerlineError, messageOf, NOTHING_SYNCED, tooLarge } from '@ledgerline/domain';
import type { DeviceProblem, DeviceSyncCounts, DeviceTransfer } from '@ledgerline/domain';
import { Mirror } from '@ledgerline/media';
import pLimit from 'p-limit';
import { notConnected } from './find-device';
import { isOutOfRoom, type MadeFile } from './make-file';
import { COUNT_OF_ACTION, skippedIn } from './preview-sync';
import { changedPlaylists } from './select-tracks';
import type { Survey } from './survey-device';

const MOST_PROBLEMS = 100;

/** Carries out a plan on the device, and keeps the count. One file's failure is noted; the device's own is thrown. */
export class Batch {
  readonly counts: DeviceSyncCounts;
  readonly problems: DeviceProblem[];
  /** Transfers that were dealt with. */
  done = 0;
  /** Files that a later sync may well be able to write, as when their source is back. */
  unreachable = 0;
  private readonly mirror: Mirror;
  private readonly inTurn = pLimit(1);

  constructor(
    readonly survey: Survey,
    private readonly onProblem?: (problem: DeviceProblem) => void,
  ) {
    this.mirror = new Mirror(survey.folder, survey.own);
    this.counts = { ...NOTHING_SYNCED, skipped: skippedIn(survey) };
    this.problems = [];
    for (const problem of [...survey.warnings, ...survey.unfit]) this.note(problem);
  }

  /** Needs no room, so it works on a full device. */
  async remove(signal: AbortSignal): Promise<void> {
    for (const file of this.survey.plan.removals) {
      signal.throwIfAborted();
      const isTrack = file.kind === 'track';
      await this.attempt(isTrack ? file.id : null, file.path, isTrack ? 'removed' : null, () =>
        this.mirror.remove(file),
      );
    }
  }

  async rename(signal: AbortSignal): Promise<void> {
    for (const { file, path } of this.survey.plan.renames) {
      signal.throwIfAborted();
      await this.attempt(file.id, path, 'renamed', () => this.mirror.rename(file, path));
    }
  }

  async accept(
    { id, path, content, tags, cover, action, replaces }: DeviceTransfer,
    made: MadeFile,
  ): Promise<void> {
    await this.attempt(id, path, COUNT_OF_ACTION[action], async () => {
      if ('staged' in made) {
        if (made.warning !== null) this.note({ trackId: id, path, message: made.warning });
        return this.mirror.put(
          made.staged,
          { kind: 'track', id, path, size: made.size, content, tags, cover },
          replaces,
        );
      }
      if (made.cause === 'unreachable') this.unreachable++;
      throw Object.assign(new Error(made.failure), made.cause === 'full' && { code: 'ENOSPC' });
    });
    this.done++;
  }

  /** They list what the device holds now, so none names a track that failed or is still to come. */
  async writePlaylists(): Promise<void> {
    for (const { entry, text, replaces } of changedPlaylists(this.survey, this.mirror.paths())) {
      await this.attempt(null, entry.path, 'playlists', async () =>
        this.mirror.put(await this.survey.folder.stageText(text), entry, replaces),
      );
    }
  }

  async tidy(): Promise<void> {
    const { layout, isManifestStale } = this.survey;
    await this.mirror.tidy(layout.audioFolder.length, isManifestStale).catch((error: unknown) => {
      // If compacting fails, the uncompacted manifest is still correct.
      if (!isOutOfRoom(error)) throw error;
    });
  }

  private attempt(
    trackId: string | null,
    path: string,
    count: keyof DeviceSyncCounts | null,
    change: () => Promise<void>,
  ): Promise<void> {
    const { folder, device } = this.survey;
    return this.inTurn(async () => {
      try {
        await change();
        if (count) this.counts[count]++;
      } catch (error) {
        if (!(await folder.isConnected())) throw notConnected(device);
        this.counts.failed++;
        if (isOutOfRoom(error)) throw deviceIsFull(device.name);
        this.note({ trackId, path, message: messageOf(error) });
      }
    });
  }

  private note(problem: DeviceProblem): void {
    if (this.problems.length < MOST_PROBLEMS) this.problems.push(problem);
    this.onProblem?.(problem);
  }
}

export function deviceIsFull(name: string): LedgerlineError {
  return tooLarge(
    `"${name}" is full. The files on it are whole. Make room, select less or choose a smaller profile, and sync again.`,
  );
}
