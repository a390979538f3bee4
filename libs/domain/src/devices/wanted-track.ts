import { editionMarksOf } from '../albums/namesakes';
import type { AudioEncoding } from '../encoding/audio-encoding';
import { derivedId } from '../ids';
import { PLAIN_FIELDS } from '../tracks/metadata';
import { metadataOf, type FileContent, type TrackState } from '../tracks/track';
import type { EncodingChoice } from '../transcoding/choose-encoding';
import { BITS_OF_SAMPLE_FORMAT, outputShapeOf } from '../transcoding/output-shape';
import type { DeviceLayout } from './description';
import { namesByDepth, namesByPattern } from './name-pattern';
import type { WantedTrack } from './plan';

/** Bits a second of typical stereo music at each whole step of a codec's quality scale, from 0. */
const BITRATES_BY_QUALITY: Partial<Record<AudioEncoding['codec'], readonly number[]>> = {
  mp3: [245, 225, 190, 175, 165, 130, 115, 100, 85, 65].map((rate) => rate * 1000),
  vorbis: [64, 80, 96, 112, 128, 160, 192, 224, 256, 320, 500].map((rate) => rate * 1000),
};
const USUAL_BITRATE = 128_000;
const LOSSLESS_RATIO = 0.6;

/** What a device should hold of a track whose file has been read. */
export function wantedTrackOf(
  track: TrackState,
  file: FileContent,
  choice: EncodingChoice,
  pattern: string | null,
  { audioFolder, folderDepth }: DeviceLayout,
  editionLabel?: string,
): WantedTrack {
  const metadata = metadataOf(track);
  const { title, artist, album, trackNumber, discNumber, durationMs } = metadata;
  const named = editionLabel
    ? { ...track, edits: { ...track.edits, album: `${album} (${editionLabel})` } }
    : track;
  const names = pattern === null ? namesByDepth(folderDepth, named) : namesByPattern(pattern, named);
  const isCopy = choice === 'copy';
  return {
    id: track.id,
    action: isCopy ? 'copy' : 'transcode',
    // The profile's name is left out, as the same settings make the same audio.
    content: derivedId(
      file.firstFingerprint ?? file.fingerprint,
      JSON.stringify(isCopy ? choice : { ...choice, name: '' }),
    ),
    // The size is all that the library knows of the file's other tags.
    tags: derivedId(JSON.stringify([metadata, file.size], withoutBlankPlainFields)),
    path: {
      folders: [...audioFolder, ...names.slice(0, -1)],
      stem: names.at(-1) ?? '',
      extension: isCopy
        ? file.span
          ? 'flac'
          : (/\.(\w{1,8})$/.exec(track.place.path)?.[1]?.toLowerCase() ?? 'audio')
        : choice.extension,
    },
    song: {
      title,
      artist,
      album,
      trackNumber,
      discNumber,
      durationMs,
      edition: editionMarksOf(track),
      shelf: { codec: file.audio.codec, label: editionLabel ?? '' },
    },
    estimatedBytes:
      isCopy || !durationMs ? file.size : Math.ceil((bitrateOf(file, choice) * durationMs) / 8000),
  };
}

/** A new field would otherwise change every digest, and have each copy tagged again. */
function withoutBlankPlainFields(key: string, value: unknown): unknown {
  return value === null && PLAIN_FIELDS.some((field) => field === key) ? undefined : value;
}

function bitrateOf({ audio }: FileContent, encoding: AudioEncoding): number {
  const { sampleRate, channels, sampleFormat, bitrate } = outputShapeOf(audio, encoding);
  if (sampleFormat !== null) {
    const ratio = encoding.codec === 'pcm' ? 1 : LOSSLESS_RATIO;
    return sampleRate * channels * BITS_OF_SAMPLE_FORMAT[sampleFormat] * ratio;
  }
  const stereo = BITRATES_BY_QUALITY[encoding.codec]?.[Math.round(encoding.quality ?? NaN)] ?? USUAL_BITRATE;
  return bitrate ?? (stereo * channels) / 2;
}
