import { constants, open, readdir, stat } from 'node:fs/promises';
import { posix } from 'node:path';
import { codeOf, derivedId, LedgerlineError, nameOf, notFound, unavailable } from '@ledgerline/domain';
import type { FilePlace, LocalSource, TrackState } from '@ledgerline/domain';
import {
  bufferedSource,
  describeFileError,
  diskPathOf,
  readableName,
  stampOf,
  withDiskFile,
} from '@ledgerline/media';
import type { ByteRange, StoredFile, TrackAudio, TrackFiles } from '../driver/source-driver';

const GONE = ['ENOENT', 'ENOTDIR', 'ELOOP'];

/** Paths are kept as Latin-1 here, which holds every byte of a name that is not UTF-8. */
function bytesOf(path: string): Buffer {
  return Buffer.from(path, 'latin1');
}

export function diskFiles(source: LocalSource, track: TrackState): TrackFiles {
  const audioPath = Buffer.from(diskPathOf(source.root, track.place)).toString('latin1');
  const unreadable = (what: string, error: unknown): LedgerlineError =>
    unavailable(
      `${what} in ${source.name} cannot be read: ${describeFileError(error)}. Check its disk and its permissions.`,
    );
  const unlessGone =
    (what: string) =>
    (error: unknown): null => {
      if (GONE.includes(codeOf(error) ?? '')) return null;
      throw unreadable(what, error);
    };

  async function fileAt(path: string, name: string): Promise<StoredFile | null> {
    const what = `The file ${JSON.stringify(name)}`;
    const stats = await stat(bytesOf(path)).catch(unlessGone(what));
    if (!stats?.isFile()) return null;
    return {
      name,
      version: `${path} ${stampOf(stats)}`,
      open: (use) =>
        withDiskFile(bytesOf(path), stats.size, (file) => use(bufferedSource(file, 'disk'))).catch(
          (error: unknown) => {
            throw error instanceof LedgerlineError ? error : unreadable(what, error);
          },
        ),
    };
  }

  return {
    track,
    isRemote: false,
    audio: () => fileAt(audioPath, nameOf(track.place.path)),
    async nearby(levelsUp, isWanted) {
      const folder = posix.join(audioPath, '../'.repeat(levelsUp + 1));
      const names = await readdir(bytesOf(folder), 'buffer').catch(unlessGone('A folder'));
      const wanted = (names ?? []).filter((name) => isWanted(readableName(name)));
      const files = await Promise.all(
        wanted.map((name) => fileAt(posix.join(folder, name.toString('latin1')), readableName(name))),
      );
      return files.filter((file) => file !== null);
    },
  };
}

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
    notFound(`The file ${name} is not there. Check that its disk is mounted, or scan again.`);
  const explain = (error: unknown): never => {
    if (codeOf(error) === 'ENOENT' || codeOf(error) === 'ENOTDIR') throw gone();
    throw unavailable(`The file ${name} cannot be read: ${describeFileError(error)}.`);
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
