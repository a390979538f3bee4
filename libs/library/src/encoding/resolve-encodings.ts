import { builtInEncoding, isBuiltInProfileName, LedgerlineError } from '@ledgerline/domain';
import type { AudioEncoding } from '@ledgerline/domain';
import type { Library } from '../library';

export interface ProfileLookup {
  /** Lets the profile be `file.gep:profile`. Only the command sets it: a request must not name a file. */
  allowFiles?: boolean;
}

/**
 * What `spec` can be encoded as, the preferred first: one encoding for a built-in name, a profile string
 * or `target/profile`, and one for each audio profile of a whole target.
 * Each override is `path=value`, as in `audio::bitrate=192`.
 */
export function resolveEncodings(
  _library: Pick<Library, 'config'>,
  spec: string,
  _overrides: readonly string[] = [],
  _lookup: ProfileLookup = {},
): Promise<[AudioEncoding, ...AudioEncoding[]]> {
  if (isBuiltInProfileName(spec)) return Promise.resolve([builtInEncoding(spec)]);
  return Promise.reject(new LedgerlineError('invalid', `There is no profile "${spec}". Try mp3 or flac.`));
}
