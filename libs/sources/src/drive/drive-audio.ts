import { derivedId, LedgerlineError, notFound, unavailable } from '@ledgerline/domain';
import type { DriveRef, TrackState } from '@ledgerline/domain';
import { isGoogleFault, type DriveClient } from '@ledgerline/google';
import { DiskCache, type Library } from '@ledgerline/library';
import type { ByteRange, TrackAudio } from '../driver/source-driver';
import { driveRefOf, driveStampOf } from './drive-walk';
import { KeptSpans } from './kept-spans';

type FileVersion = Pick<TrackAudio, 'size' | 'version'>;

function versionOf(driveId: string, size: number, stamp: string): FileVersion {
  return { size, version: derivedId(driveId, String(size), stamp) };
}

/** The version that the last scan saw of a Drive track that is present. */
export function scannedDriveVersion({ place, content, status }: TrackState): FileVersion | null {
  if (place.driveId === undefined || !content || status !== 'present') return null;
  return versionOf(place.driveId, content.size, content.fingerprint);
}

/** A track's file as Drive has it. */
class DriveOriginal {
  private readonly name: string;

  constructor(
    private readonly library: Library,
    private readonly ref: DriveRef,
    path: string,
    private readonly patienceMs?: number,
  ) {
    this.name = JSON.stringify(path);
  }

  async version(signal: AbortSignal): Promise<FileVersion> {
    const file = await this.ask(signal, (drive, limited) => drive.getFile(this.ref, limited));
    if (!file || file.trashed || file.size === undefined) throw this.gone();
    return versionOf(this.ref.id, file.size, driveStampOf(file));
  }

  async read(range: ByteRange, size: number, signal: AbortSignal): Promise<AsyncIterable<Uint8Array>> {
    const stream = await this.ask(signal, (drive, limited) => drive.openStream(this.ref, range, limited));
    if ((stream.fileSize ?? size) === size) return stream;
    stream.destroy();
    throw this.changed();
  }

  changed(): LedgerlineError {
    return unavailable(`The file ${this.name} has just changed on Drive. Try again.`);
  }

  private async ask<T>(
    signal: AbortSignal,
    call: (drive: DriveClient, signal: AbortSignal) => Promise<T>,
  ): Promise<T> {
    const { drive } = await this.library.google.connect();
    const patience = new AbortController();
    const timer = this.patienceMs && setTimeout(() => patience.abort(), this.patienceMs);
    try {
      return await call(drive, AbortSignal.any([signal, patience.signal]));
    } catch (error) {
      if (!patience.signal.aborted) this.explain(error);
      throw unavailable(
        `Google Drive is not delivering ${this.name}, which is not in the cache. Try again in a few minutes.`,
      );
    } finally {
      clearTimeout(timer);
    }
  }

  private gone(): LedgerlineError {
    return notFound(
      `The file ${this.name} is deleted, in Drive's trash or no longer shared. Restore it, or scan again.`,
    );
  }

  private explain(error: unknown): never {
    if (isGoogleFault(error, 'not-found')) throw this.gone();
    // Drive's refusal must not read as if the listener lacked a right.
    throw isGoogleFault(error, 'forbidden', 'bad-request') ? unavailable(error.message, error.hint) : error;
  }
}

/** Waits for the first chunk, so that a failure comes before an answer has begun. */
async function begun(chunks: AsyncGenerator<Uint8Array>): Promise<AsyncIterable<Uint8Array>> {
  const first = await chunks.next();
  return (async function* (): AsyncGenerator<Uint8Array> {
    try {
      if (!first.done) yield first.value;
      yield* chunks;
    } finally {
      await chunks.return(undefined);
    }
  })();
}

/**
 * What is cached of the scanned version is read without a request. Before any other byte is fetched,
 * Drive is asked for the file's version, so that a retagged file is neither cut short nor mixed with the old one.
 */
export async function driveAudio(
  library: Library,
  track: TrackState,
  signal: AbortSignal,
  patienceMs?: number,
): Promise<TrackAudio> {
  const original = new DriveOriginal(library, driveRefOf(track.place), track.place.path, patienceMs);
  const cache = DiskCache.of(library, 'drive');
  const scanned = scannedDriveVersion(track);
  const assumed = scanned && !(await KeptSpans.load(cache, scanned.version)).isEmpty ? scanned : null;
  const { size, version } = assumed ?? (await original.version(signal));
  let isConfirmed = assumed === null;

  const read: TrackAudio['read'] = async (range, readSignal) => {
    const kept = await KeptSpans.load(cache, version);
    const confirm = async (): Promise<void> => {
      isConfirmed ||= (await original.version(readSignal)).version === version;
      if (isConfirmed) return;
      await kept.forget();
      throw original.changed();
    };
    if (!kept.covers(range)) await confirm();
    return begun(
      kept.read(range, async (gap) => {
        await confirm();
        return original.read(gap, size, readSignal);
      }),
    );
  };
  return { size, version, modifiedAt: null, path: null, read };
}
