import { LedgerlineError } from '@ledgerline/domain';
import type { AudioEncoding, EncodingChoice } from '@ledgerline/domain';
import type { Library } from '@ledgerline/library';
import { lackingEncoders, requireEncoders } from '@ledgerline/media';

/**
 * The candidates with those that this ffmpeg can make first, for `chooseEncoding`.
 * The others stay, as a source that fits one is copied.
 */
export async function encodableFirst(
  { config }: Pick<Library, 'config'>,
  candidates: readonly AudioEncoding[],
): Promise<AudioEncoding[]> {
  if (candidates.length < 2) return [...candidates];
  const lacking = await lackingEncoders(config.ffmpeg, candidates).catch(
    (error: unknown): AudioEncoding[] => {
      if (error instanceof LedgerlineError) return [];
      throw error;
    },
  );
  return [...candidates.filter((candidate) => !lacking.includes(candidate)), ...lacking];
}

/** To call before any work starts: names each encoder that the choices need and ffmpeg lacks. Copies need none. */
export function checkEncoders(
  { config }: Pick<Library, 'config'>,
  choices: readonly EncodingChoice[],
): Promise<void> {
  return requireEncoders(
    config.ffmpeg,
    [...new Set(choices)].filter((choice) => choice !== 'copy'),
  );
}
