import { builtInEncoding, chooseEncoding, LedgerlineError, profilesPlayedBy } from '@ledgerline/domain';
import type { Device, DeviceDescription, EncodingChoice, SourceAudio } from '@ledgerline/domain';
import type { Library } from '@ledgerline/library';
import { resolveEncodings } from '../encoding/resolve-encodings';

/** How each source is to get onto a device: by its profile, or else by the formats that it says it plays. */
export async function encodingsFor(
  library: Library,
  { name, profile }: Device,
  description: DeviceDescription | null,
): Promise<(source: SourceAudio) => EncodingChoice> {
  if (profile !== null) {
    const candidates = await resolveEncodings(library, profile);
    return (source) => chooseEncoding(source, candidates);
  }
  const played = profilesPlayedBy(description).map(builtInEncoding);
  if (played.length === 0) {
    throw new LedgerlineError(
      'invalid',
      `"${name}" says that it plays no format that Ledgerline can make. Give it a profile.`,
      'For example, add --profile mp3.',
    );
  }
  const lossyFirst = played.toSorted((a, b) => Number(a.lossless) - Number(b.lossless));
  return (source) => chooseEncoding(source, lossyFirst, true);
}
