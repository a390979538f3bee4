import { messageOf, Outage } from '@ledgerline/domain';
import { describeFileError, UnreadableAudioError } from '@ledgerline/media';
import pLimit from 'p-limit';
import { SourceOffline, type FoundFile, type ReadFile, type SourceReader } from '../driver/source-reader';
import type { ProblemList } from './problem-list';

/** On a slow source, what has been read is committed this often, so tracks show as the scan goes. */
const COMMIT_EVERY_MS = 1000;
/** Batches start small and grow, so that the database has work from the start. */
const FIRST_BATCH = 256;

export interface Reading {
  reader: Pick<SourceReader, 'concurrency' | 'read'>;
  problems: ProblemList;
  signal: AbortSignal;
  batchSize: number;
  onFileDone: () => void;
  /** Called for one batch at a time. */
  commit: (files: readonly ReadFile[]) => Promise<void>;
}

/** Reads files outside any transaction. What was read is committed even when the scan is cut short. */
export async function readFiles(files: readonly FoundFile[], reading: Reading): Promise<void> {
  const { reader, problems, signal } = reading;
  const inTurn = pLimit(1);
  let batch: ReadFile[] = [];
  let [committedAt, committed] = [Date.now(), 0];
  const isFull = (): boolean => batch.length >= Math.min(reading.batchSize, FIRST_BATCH + committed / 4);
  let [previous, latest] = [Promise.resolve(), Promise.resolve()];
  const commit = (): Promise<void> => {
    const full = batch;
    committed += full.length;
    [batch, committedAt, previous] = [[], Date.now(), latest];
    return (latest = inTurn(async () => {
      await reading.commit(full);
      await problems.save();
    }));
  };

  const queue = files.values();
  const failures: unknown[] = [];
  const work = async (): Promise<void> => {
    for (const found of queue) {
      // Reading stays only a little ahead of a slower database, or the whole source would wait in memory.
      await previous;
      if (signal.aborted || failures.length > 0) return;
      const read = await readOne(found, reading);
      if (read) batch.push(read);
      reading.onFileDone();
      if (isFull() || Date.now() - committedAt >= COMMIT_EVERY_MS) await commit();
    }
  };
  await Promise.all(
    Array.from({ length: reader.concurrency }, () => work().catch((error: unknown) => failures.push(error))),
  );
  await commit();
  signal.throwIfAborted();
  if (failures.length > 0) throw failures[0];
}

async function readOne(found: FoundFile, { reader, problems, signal }: Reading): Promise<ReadFile | null> {
  const { place, stamp } = found.file;
  try {
    return { file: found.file, known: found.known, content: await reader.read(found.file) };
  } catch (error) {
    if (signal.aborted || error instanceof SourceOffline || error instanceof Outage) throw error;
    if (error instanceof UnreadableAudioError) problems.note(place, messageOf(error), stamp);
    else problems.note(place, describeFileError(error), null);
    return null;
  }
}
