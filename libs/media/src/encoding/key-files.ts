import { mkdir, readdir, readFile, realpath, rename, rm, stat, writeFile } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import {
  codeOf,
  formatKeyFile,
  invalid,
  LedgerlineError,
  MAX_KEY_FILE_SIZE,
  newId,
  parseKeyFile,
  tooLarge,
  unavailable,
} from '@ledgerline/domain';
import type { KeyFile } from '@ledgerline/domain';
import { describeFileError } from '../files/disk-file';
import { decodeText } from '../text/decode-text';

const TOO_LARGE = 'It is over 256 KiB, too much for a key file';

/** What `interpret` makes of a key file, or null when there is none. A failure names the file. */
export async function readKeyFile<T>(path: string, interpret: (file: KeyFile) => T): Promise<T | null> {
  try {
    const stats = await stat(path);
    if (!stats.isFile()) throw invalid('It is not a file. Check the path.');
    if (stats.size > MAX_KEY_FILE_SIZE) throw tooLarge(`${TOO_LARGE}. Check the file.`);
    return interpret(parseKeyFile(decodeText(await readFile(path))));
  } catch (error) {
    if (codeOf(error) === 'ENOENT' || codeOf(error) === 'ENOTDIR') return null;
    if (error instanceof LedgerlineError)
      throw new LedgerlineError(error.kind, `${path}: ${error.message}`, error.hint);
    throw unavailable(`Cannot read ${path}: ${describeFileError(error)}. Check the file.`);
  }
}

/** A reader finds the old file or the new one, never a part. A link to the file stays a link. */
export async function writeKeyFile(path: string, file: KeyFile): Promise<void> {
  const text = formatKeyFile(file);
  if (Buffer.byteLength(text) > MAX_KEY_FILE_SIZE)
    throw tooLarge(`${path} was not written. ${TOO_LARGE}. Leave something out.`);
  const target = await realpath(path).catch(() => path);
  const partial = join(dirname(target), `.${newId()}.partial`);
  try {
    await mkdir(dirname(target), { recursive: true });
    await writeFile(partial, text, { flush: true });
    await rename(partial, target);
  } catch (error) {
    await rm(partial, { force: true }).catch(() => undefined);
    throw unavailable(`Cannot write ${path}: ${describeFileError(error)}. Check its folder.`);
  }
}

/** The `.gep` files in a folder, then those in its direct subfolders. A folder that cannot be read has none. */
export async function listTargetFiles(root: string): Promise<{ path: string; subfolder: string | null }[]> {
  const namesIn = async (folder: string): Promise<string[]> =>
    (await readdir(folder).catch((): string[] => [])).filter((name) => !name.startsWith('.')).sort();
  const isTarget = (name: string): boolean => /\.gep$/i.test(name);
  const names = await namesIn(root);
  const nested = names.map(async (subfolder) =>
    (await namesIn(join(root, subfolder)))
      .filter(isTarget)
      .map((name) => ({ path: join(root, subfolder, name), subfolder })),
  );
  return [
    ...names.filter(isTarget).map((name) => ({ path: join(root, name), subfolder: null })),
    ...(await Promise.all(nested)).flat(),
  ];
}
