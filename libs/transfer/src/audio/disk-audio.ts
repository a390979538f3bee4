import { constants, open, stat } from 'node:fs/promises';
import { codeOf, derivedId, LedgerlineError } from '@ledgerline/domain';
import type { FilePlace, LocalSource } from '@ledgerline/domain';
import { describeFileError, diskPathOf, stampOf } from '@ledgerline/media';
import type { ByteRange, TrackAudio } from './track-audio';

export async function readDiskRange(
  path: string | Buffer,
  range: ByteRange,
  signal: AbortSignal,
): Promise<AsyncIterable<Uint8Array>> {
  const file = await open(path, constants.O_RDONLY | constants.O_NONBLOCK);
  return file.createReadStream({ ...range, signal });
}

export async function diskAudio(source: LocalSource, place: FilePlace): Promise<TrackAudio> {
  const path = diskPathOf(source.root, place);
  const name = `${JSON.stringify(place.path)} in ${source.name}`;
  const gone = (): LedgerlineError =>
    new LedgerlineError(
      'not-found',
      `The file ${name} is not there. Check that its disk is mounted, or scan again.`,
    );
  const explain = (error: unknown): never => {
    if (codeOf(error) === 'ENOENT' || codeOf(error) === 'ENOTDIR') throw gone();
    throw new LedgerlineError('unavailable', `The file ${name} cannot be read: ${describeFileError(error)}.`);
  };
  const stats = await stat(path).catch(explain);
  if (!stats.isFile()) throw gone();
  return {
    size: stats.size,
    version: derivedId(source.id, place.rawPath ?? place.path, stampOf(stats)),
    modifiedAt: stats.mtime,
    path,
    read: (range, signal) => readDiskRange(path, range, signal).catch(explain),
  };
}
