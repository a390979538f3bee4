import { writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { EDITABLE_FIELDS, outputShapeOf, TRACK_FIELDS } from '@ledgerline/domain';
import type {
  AudioCodec,
  AudioEncoding,
  Metadata,
  OutputShape,
  SampleFormat,
  SourceAudio,
  TagNames,
} from '@ledgerline/domain';
import { pictureFileName, type Picture } from '../tag-writing/picture';
import { fileAddress } from './run-ffmpeg';

const CODECS: Readonly<Record<Exclude<AudioCodec, 'pcm'>, { encoder: string; ownMuxer: string }>> = {
  mp3: { encoder: 'libmp3lame', ownMuxer: 'mp3' },
  mp2: { encoder: 'libtwolame', ownMuxer: 'mp2' },
  aac: { encoder: 'aac', ownMuxer: 'adts' },
  ac3: { encoder: 'ac3', ownMuxer: 'ac3' },
  opus: { encoder: 'libopus', ownMuxer: 'ogg' },
  vorbis: { encoder: 'libvorbis', ownMuxer: 'ogg' },
  speex: { encoder: 'libspeex', ownMuxer: 'ogg' },
  flac: { encoder: 'flac', ownMuxer: 'flac' },
  alac: { encoder: 'alac', ownMuxer: 'ipod' },
  wavpack: { encoder: 'wavpack', ownMuxer: 'wv' },
};

const OPUS_VBR = { constant: 'off', constrained: 'constrained', average: 'on', variable: 'on' };
/** Many surround files declare side speakers, which libopus refuses and AAC writes in a way that few players read. */
const USUAL_LAYOUTS = 'aformat=channel_layouts=7.1|6.1|5.1|5.0|quad|3.0|stereo|mono';
/** ffmpeg's unit for `-global_quality`. `-q:a` would ignore a negative Vorbis quality. */
const QUALITY_UNIT = 118;

/** An option with its value, or nothing if it has none. */
function option(name: string, value: string | number | null | undefined | false): string[] {
  return value === null || value === undefined || value === false ? [] : [name, String(value)];
}

export function encoderOf({ codec, container, sampleFormat }: AudioEncoding): string {
  if (codec !== 'pcm') return CODECS[codec].encoder;
  if (sampleFormat === 'u8') return container === 'aiff' ? 'pcm_s8' : 'pcm_u8';
  return `pcm_${sampleFormat ?? 's16'}${container === 'aiff' ? 'be' : 'le'}`;
}

function muxerOf({ codec, container }: AudioEncoding): string {
  // An .m4a as Apple writes it, which is also the only way that older builds take ALAC.
  if (container === 'mp4' && (codec === 'aac' || codec === 'alac')) return 'ipod';
  if (container !== 'none' && container !== 'id3') return container;
  return codec === 'pcm' ? 'wav' : CODECS[codec].ownMuxer;
}

/** FLAC, ALAC and WavPack take 16 bits, or 24 held in 32. */
function depthArguments(codec: AudioCodec, format: SampleFormat | null): string[] {
  if (format === null || codec === 'pcm') return [];
  const isDeep = format !== 'u8' && format !== 's16';
  return [
    ...['-sample_fmt', `${isDeep ? 's32' : 's16'}${codec === 'flac' ? '' : 'p'}`],
    ...option('-bits_per_raw_sample', isDeep && 24),
  ];
}

function codecArguments(encoding: AudioEncoding, { bitrate }: OutputShape): string[] {
  const { codec, bitrateMode, quality, tuning } = encoding;
  const common = [...option('-b:a', bitrate), ...option('-compression_level', tuning.compressionLevel)];
  const level = bitrate === null ? quality : null;
  switch (codec) {
    case 'mp3':
      return [...common, ...option('-q:a', level), ...option('-abr', bitrateMode === 'average' && 1)];
    case 'vorbis':
      if (level !== null)
        return ['-flags:a', '+qscale', '-global_quality:a', String(Math.round(level * QUALITY_UNIT))];
      return [
        ...common,
        ...option('-minrate', bitrateMode === 'constant' ? bitrate : tuning.minBitrate),
        ...option('-maxrate', bitrateMode === 'constant' ? bitrate : tuning.maxBitrate),
      ];
    case 'opus':
      return [
        ...common,
        ...option('-vbr', bitrateMode && OPUS_VBR[bitrateMode]),
        ...option('-application', tuning.application),
        ...option('-frame_duration', tuning.frameMs),
        ...option('-cutoff', tuning.cutoffHz),
        ...option('-fec', tuning.errorCorrection && 1),
        ...option('-packet_loss', tuning.packetLossPercent),
      ];
    case 'speex':
      return [...common, ...option('-cbr_quality', level === null ? null : Math.round(level))];
    default:
      return common;
  }
}

function muxerArguments(encoding: AudioEncoding): string[] {
  const muxer = muxerOf(encoding);
  const { id3Version = 4, id3v1, fastStart } = encoding.tuning;
  return [
    ...option('-id3v2_version', muxer === 'mp3' && id3Version),
    ...option('-write_id3v1', muxer === 'mp3' && id3v1 && 1),
    ...option('-movflags', encoding.container === 'mp4' && fastStart && '+faststart'),
    ...option('-rf64', muxer === 'wav' && 'auto'),
    ...['-f', muxer],
  ];
}

/** The output options that make the first audio stream of a source into `encoding`. */
export function encodingArguments(
  source: SourceAudio,
  encoding: AudioEncoding,
  filters: readonly string[] = [],
): string[] {
  const shape = outputShapeOf(source, encoding);
  const needsUsualLayout = (encoding.codec === 'opus' || encoding.codec === 'aac') && shape.channels > 2;
  // What need not change is left alone, as a header can understate it: HE-AAC decodes to more than it says.
  const changes = (wanted: number, known: number | null | undefined, isRestricted: boolean): number | false =>
    (isRestricted || wanted !== (known ?? wanted)) && wanted;
  return [
    ...['-map', '0:a:0', '-c:a', encoderOf(encoding)],
    ...option('-af', [...filters, ...(needsUsualLayout ? [USUAL_LAYOUTS] : [])].join(',') || null),
    ...option('-ar', changes(shape.sampleRate, source.sampleRate, encoding.sampleRates !== null)),
    ...option('-ac', changes(shape.channels, source.channels, encoding.channels !== null)),
    ...depthArguments(encoding.codec, shape.sampleFormat),
    ...codecArguments(encoding, shape),
    ...muxerArguments(encoding),
  ];
}

/** What describes the source's own encoding, and would be untrue of the new file. */
const STALE_TAGS = [
  ...['major_brand', 'minor_version', 'compatible_brands', 'handler_name', 'vendor_id', 'language'],
  ...[
    'iTunSMPB',
    'iTunPGAP',
    'gapless_playback',
    'encoded_by',
    'duration',
    'R128_TRACK_GAIN',
    'R128_ALBUM_GAIN',
  ],
];

/** Carries over the source's tags, which Ogg keeps on the stream, with `changes` made. */
export function tagArguments(changes: Partial<Metadata>): string[] {
  const assignments = EDITABLE_FIELDS.filter((field) => changes[field] !== undefined).map((field) => {
    const { ffmpeg, vorbis }: TagNames = TRACK_FIELDS[field].tags;
    // Where 0 is no rating, 2 marks a clean version.
    const value = field === 'explicit' && changes[field] === false ? 2 : (changes[field] ?? '');
    return `${ffmpeg ?? vorbis.toLowerCase()}=${typeof value === 'boolean' ? Number(value) : value}`;
  });
  return [
    ...['-map_metadata', '0', '-map_metadata', '0:s:a:0'],
    ...[...STALE_TAGS.map((name) => `${name}=`), ...assignments].flatMap((tag) => ['-metadata', tag]),
  ];
}

/** Matroska holds a cover as an attached file, which is first written in `folder`. */
export async function attachmentArguments(cover: Picture | null, folder: string): Promise<string[]> {
  if (!cover) return [];
  const name = pictureFileName(cover);
  await writeFile(join(folder, name), cover.bytes);
  return [
    ...['-attach', fileAddress(join(folder, name))],
    ...['-metadata:s:t', `mimetype=${cover.mediaType}`, '-metadata:s:t', `filename=${name}`],
  ];
}
