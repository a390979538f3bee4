import { Readable } from 'node:stream';
import { finished } from 'node:stream/promises';
import type { Library, SharedTrack } from '@ledgerline/library';
import { EncoderSlots } from './encoder-slots';
import { openStream, type AudioStream } from './open-stream';

/** For all visitors together, so that the household keeps the other encoders. */
const VISITORS_ENCODERS = 1;

const visitorsSlots = new WeakMap<Library, EncoderSlots>();

/**
 * Audio for a link's visitor: the file, or its one MP3. With no choice of rate or offset, each track is encoded
 * once and then cached. That is done to the end first, since a plain player needs a length and ranges.
 */
export async function openSharedStream(
  library: Library,
  { track, maker }: SharedTrack,
  wanted: 'mp3' | undefined,
  signal: AbortSignal,
): Promise<AudioStream> {
  // Asked for as it is, a part would be cut outside the visitors' turn.
  const format = wanted ?? (track.part ? 'flac' : 'raw');
  const open = (): Promise<AudioStream> => openStream(library, maker, track.id, { format }, signal);
  let audio = await open();
  if (!('listen' in audio)) return audio;

  const slots = visitorsSlots.get(library) ?? new EncoderSlots();
  visitorsSlots.set(library, slots);
  await slots.take(VISITORS_ENCODERS, signal);
  let keepsSlot = false;
  try {
    // It may have been made for another visitor meanwhile.
    audio = await open();
    if (!('listen' in audio)) return audio;
    await finished(Readable.from(await audio.listen(signal)).resume());
    audio = await open();
    // Without room in the cache it is encoded as it is sent, which takes the turn for as long.
    keepsSlot = 'listen' in audio && !signal.aborted;
    return audio;
  } finally {
    if (keepsSlot) signal.addEventListener('abort', () => slots.release(), { once: true });
    else slots.release();
  }
}
