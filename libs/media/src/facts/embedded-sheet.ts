import { LedgerlineError, parseCueSheet, type CueTrack } from '@ledgerline/domain';
import type { TagBlock } from '../reading/tag-block';

/** Rippers put a sheet into the tag byte for byte, in whatever code page it had. */
async function repaired(text: string): Promise<string> {
  const pieces = text.split(/(["\r\n])/);
  const foreign = pieces.filter((piece) => /[^\0-\x7f]/.test(piece));
  if (foreign.length === 0) return text;
  const repairs = (await import('../text/detect-code-page')).repairTexts(foreign);
  return pieces.map((piece) => repairs.get(piece)?.text ?? piece).join('');
}

/** The tracks of a CUESHEET tag, if it divides this one file. */
export async function cueTracksIn(blocks: readonly TagBlock[]): Promise<CueTrack[] | undefined> {
  const [text] = blocks.flatMap((block) => block.candidates('cueSheet').flat());
  if (text === undefined) return undefined;
  try {
    const [file, ...others] = parseCueSheet(await repaired(text)).files;
    return file && file.tracks.length > 1 && others.length === 0 ? file.tracks : undefined;
  } catch (error) {
    if (error instanceof LedgerlineError) return undefined;
    throw error;
  }
}
