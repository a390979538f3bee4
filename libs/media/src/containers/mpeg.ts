import type { AudioProperties } from '@ledgerline/domain';
import type { AudioFile, Span } from '../reading/audio-file';
import { hasFields, type TagBlock } from '../reading/tag-block';
import { ID3V1_BYTES, readTrailingTags, spanBeforeTrailers } from '../tags/trailing-tags';
import type { Container } from './container';
import { findFrames, frameAt, frameRun, summaryOf, type MpegFrame, type StreamSummary } from './mpeg-frames';

const FIRST_FRAMES_BYTES = 2048;
const SAMPLE_BYTES = 32 * 1024;
const SAMPLE_PLACES = [0.1, 0.3, 0.5, 0.7, 0.9];
/** Variable streams spend the lowest rates on silence, so a steady low rate at the start proves nothing. */
const SILENCE_BITRATE = 32_000;

interface Rate {
  bitrate: number;
  vbr: boolean;
}

/** The encoder's byte count tells what follows the audio without a look at the tail. */
function needsTail(bytesAfterAudio: number | undefined, tags: readonly TagBlock[]): boolean {
  if (bytesAfterAudio === 0) return false;
  return (
    bytesAfterAudio !== ID3V1_BYTES ||
    !hasFields(tags, ['title', 'artist', 'album', 'year', 'genre', 'trackNumber'])
  );
}

/** For a stream with no summary: its steady rate, or the mean of samples from across the file. */
async function estimateBitrate(file: AudioFile, audio: Span): Promise<Rate> {
  const opening = frameRun(await file.readSpan(audio, SAMPLE_BYTES), 0);
  const isSteady = (frames: MpegFrame[]): boolean =>
    frames.every(({ bitrate }) => bitrate === frames[0]?.bitrate);
  const length = audio.end - audio.start;
  let frames = opening;
  if (length > SAMPLE_BYTES && !(isSteady(opening) && (opening[0]?.bitrate ?? 0) > SILENCE_BITRATE)) {
    const isSmall = length <= SAMPLE_BYTES * SAMPLE_PLACES.length * 2;
    const runs: MpegFrame[][] = [];
    for (const place of isSmall ? [0] : SAMPLE_PLACES) {
      const bytes = await file.read(
        audio.start + Math.floor(length * place),
        isSmall ? length : SAMPLE_BYTES,
      );
      runs.push(frameRun(bytes, findFrames(bytes)));
    }
    if (runs.some((run) => run.length > 0)) frames = runs.flat();
  }
  return {
    bitrate: frames.reduce((sum, frame) => sum + frame.bitrate, 0) / frames.length,
    vbr: !isSteady(frames),
  };
}

function propertiesOf(
  { version, layer, sampleRate, channels }: MpegFrame,
  { bitrate, vbr }: Rate,
): AudioProperties {
  const [container, codec] = layer ? ['mpeg', `mp${layer}`] : ['adts', 'aac'];
  return {
    container,
    codec,
    sampleRate,
    channels,
    lossless: false,
    mpegVersion: version,
    mpegLayer: layer,
    bitrate,
    vbr,
  };
}

/** Files that were joined end to end keep the summary of the first. */
function coversStream(summary: StreamSummary, audioBytes: number): boolean {
  return !summary.bytes || audioBytes < summary.bytes * 1.1 + SAMPLE_BYTES;
}

/** MP3, its older layers, and AAC in ADTS frames. */
export const mpeg: Container = {
  async read(file, start, leadingTags) {
    const head = await file.read(start, FIRST_FRAMES_BYTES);
    const frame = frameAt(head, 0);
    if (!frame) return null;
    const summary = summaryOf(head, frame);
    const bytesAfterAudio = summary?.bytes ? file.size - start - summary.bytes : undefined;
    const { tags: lesserTags, end } = needsTail(bytesAfterAudio, leadingTags)
      ? await readTrailingTags(file, start)
      : { tags: [], end: file.size - (bytesAfterAudio ?? 0) };

    if (summary?.frames && coversStream(summary, end - start)) {
      const samples = summary.frames * frame.samples;
      const { padding = 0 } = summary;
      const mean = (((summary.bytes || end - start) - frame.length) * 8 * frame.sampleRate) / samples;
      const bitrate = summary.vbr ? mean : (frameAt(head, frame.length) ?? frame).bitrate;
      const seconds = (samples > padding ? samples - padding : samples) / frame.sampleRate;
      return { audio: propertiesOf(frame, { bitrate, vbr: summary.vbr }), seconds, lesserTags };
    }
    const audio = { start: summary ? start + frame.length : start, end };
    const rate = await estimateBitrate(file, audio);
    return {
      audio: propertiesOf(frame, rate),
      seconds: ((end - audio.start) * 8) / rate.bitrate,
      lesserTags,
    };
  },

  async payload(file, start) {
    const head = await file.read(start, FIRST_FRAMES_BYTES);
    const frame = frameAt(head, 0);
    // Tools that copy the stream to retag it write a new summary.
    return spanBeforeTrailers(file, frame && summaryOf(head, frame) ? start + frame.length : start);
  },
};
