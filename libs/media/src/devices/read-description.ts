import { readdir } from 'node:fs/promises';
import { join } from 'node:path';
import { LedgerlineError, MAX_KEY_FILE_SIZE, parseIsAudioPlayer, parseMpi } from '@ledgerline/domain';
import type { DeviceDescription } from '@ledgerline/domain';
import { describeFileError } from '../files/describe-error';
import { decodeText } from '../text/decode-text';
import { readSmallFile } from './small-files';

/** In the order in which they count. */
const DESCRIPTION_NAMES = [/^\.audio_player\.mpi$/i, /^\.is_audio_player$/i, /^[^.].*\.mpi$/i];

/** What the files at the top of a device say of it, or null when it has none. */
export async function findDeviceDescription(root: string): Promise<DeviceDescription | null> {
  const names = (await readdir(root)).sort();
  const [name] = DESCRIPTION_NAMES.flatMap((pattern) => names.filter((one) => pattern.test(one)));
  return name === undefined ? null : readDeviceDescription(join(root, name));
}

export async function readDeviceDescription(file: string): Promise<DeviceDescription> {
  try {
    const text = decodeText(await readSmallFile(file, MAX_KEY_FILE_SIZE));
    return /\.mpi$/i.test(file) ? parseMpi(text) : parseIsAudioPlayer(text);
  } catch (error) {
    const cause = describeFileError(error).replace(/\.$/, '');
    throw new LedgerlineError('invalid', `The device description ${file} cannot be read: ${cause}.`);
  }
}
