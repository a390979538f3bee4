import { createHash } from 'node:crypto';
import type { ByteSource } from '@ledgerline/domain';
import { locateAudio } from '../containers/locate';
import { unlessDamaged, withAudioFile, type AudioFile, type Span } from '../reading/audio-file';
import { spanBeforeTrailers } from '../tags/trailing-tags';

// Fingerprints are stored for ever: a change to these numbers makes every stored one useless.
const WINDOWS = 4;
const WINDOW_BYTES = 8192;
const DIGEST_LENGTH = 32;

function lengthOf(spans: Span[]): number {
  return spans.reduce((sum, { start, end }) => sum + end - start, 0);
}

function withinFile(spans: Span[], size: number): Span[] {
  return spans
    .map(({ start, end }) => ({ start, end: Math.min(end, size) }))
    .filter(({ start, end }) => end > start);
}

/** The payload's length, and windows spread evenly from its start to its end; all of it when it is small. */
async function sample(file: AudioFile, spans: Span[]): Promise<Buffer[]> {
  const total = lengthOf(spans);
  const [count, length] = total <= WINDOWS * WINDOW_BYTES ? [1, total] : [WINDOWS, WINDOW_BYTES];
  const parts: Buffer[] = [Buffer.from(`${total}:`)];
  for (let window = 0; window < count; window++) {
    let offset = Math.floor(((total - length) * window) / (WINDOWS - 1));
    for (const { start, end } of spans) {
      const part = { start: start + Math.max(offset, 0), end: Math.min(end, start + offset + length) };
      if (part.end > part.start) parts.push(await file.readSpan(part));
      offset -= end - start;
    }
  }
  return parts;
}

async function samplePayload(file: AudioFile): Promise<Buffer[]> {
  const { container, start } = await locateAudio(file);
  const payload = (container && (await unlessDamaged(container.payload(file, start)))) ?? [];
  if (!Array.isArray(payload)) return [payload];
  let spans = withinFile(payload, file.size);
  if (spans.length === 0) spans = withinFile(await spanBeforeTrailers(file, start), file.size);
  // Files with no audio at all must not all look like one track.
  return sample(file, spans.length > 0 ? spans : [{ start: 0, end: file.size }]);
}

/** A digest of the audio alone, which stays the same when the file is retagged. Any bytes have one. */
export function audioFingerprint(source: ByteSource): Promise<string> {
  return withAudioFile(source, async (file) => {
    const hash = createHash('sha256');
    for (const part of await samplePayload(file)) hash.update(part);
    return hash.digest('hex').slice(0, DIGEST_LENGTH);
  });
}
