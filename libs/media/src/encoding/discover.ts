import { extname } from 'node:path';
import { capsOf, parseCaps, readScalar, withCapsFields } from '@ledgerline/domain';
import type { Caps, DiscoveredStream, Discovery } from '@ledgerline/domain';
import { runFfprobe, type FfprobeReport } from '../ffmpeg/ffprobe';

type ReportedStream = FfprobeReport['streams'][number];

/** By the first of ffprobe's names. A format that is not here is one bare stream. */
const CONTAINERS: Readonly<Record<string, string>> = {
  aiff: 'audio/x-aiff',
  asf: 'video/x-ms-asf',
  au: 'audio/x-au',
  avi: 'video/x-msvideo',
  caf: 'audio/x-caf',
  flv: 'video/x-flv',
  mov: 'video/quicktime,variant=iso',
  mpeg: 'video/mpeg,mpegversion=2,systemstream=true',
  mpegts: 'video/mpegts',
  ogg: 'application/ogg',
  w64: 'audio/x-w64',
  wav: 'audio/x-wav',
};

/** The codecs whose media type is not `audio/x-NAME` or `video/x-NAME`. */
const CODECS: Readonly<Record<string, string>> = {
  aac: 'audio/mpeg,mpegversion=4',
  aac_latm: 'audio/mpeg,mpegversion=4',
  amr_nb: 'audio/AMR',
  amr_wb: 'audio/AMR-WB',
  ass: 'application/x-ass',
  bmp: 'image/bmp',
  dvvideo: 'video/x-dv',
  ffv1: 'video/x-ffv',
  flv1: 'video/x-flash-video',
  gif: 'image/gif',
  hevc: 'video/x-h265',
  mjpeg: 'image/jpeg',
  mov_text: 'text/x-raw',
  mp1: 'audio/mpeg,mpegversion=1,layer=1',
  mp2: 'audio/mpeg,mpegversion=1,layer=2',
  mp3: 'audio/mpeg,mpegversion=1,layer=3',
  mpeg1video: 'video/mpeg,mpegversion=1,systemstream=false',
  mpeg2video: 'video/mpeg,mpegversion=2,systemstream=false',
  mpeg4: 'video/mpeg,mpegversion=4,systemstream=false',
  musepack7: 'audio/x-musepack',
  musepack8: 'audio/x-musepack',
  pcm_alaw: 'audio/x-alaw',
  pcm_mulaw: 'audio/x-mulaw',
  png: 'image/png',
  subrip: 'application/x-subtitle',
  truehd: 'audio/x-true-hd',
  wmapro: 'audio/x-wma,wmaversion=3',
  wmav1: 'audio/x-wma,wmaversion=1',
  wmav2: 'audio/x-wma,wmaversion=2',
  wmv1: 'video/x-wmv,wmvversion=1',
  wmv2: 'video/x-wmv,wmvversion=2',
  wmv3: 'video/x-wmv,wmvversion=3',
};

const WITH_HEADER = ['aac', 'opus', 'h264', 'hevc', 'mpeg4'];

export interface DiscoveredFile extends Discovery {
  size: number | null;
  durationMs: number | null;
  bitrate: number | null;
}

/** What ffprobe finds in a file, in GStreamer's terms. `ffmpeg` is the value of LEDGERLINE_FFMPEG. */
export async function discoverFile(ffmpeg: string | null, path: string): Promise<DiscoveredFile> {
  const report = await runFfprobe(ffmpeg, path);
  const { size = null, duration, bit_rate: bitrate = null } = report.format;
  const streams = report.streams.map((stream): DiscoveredStream => ({
    type: typeOf(stream),
    format: formatOf(stream),
    bitrate: stream.bit_rate ?? null,
  }));
  const durationMs = duration === undefined ? null : Math.round(duration * 1000);
  return { container: containerOf(report, path), streams, size, durationMs, bitrate };
}

function containerOf({ format, streams }: FfprobeReport, path: string): Caps | null {
  const [name = ''] = format.format_name.split(',');
  if (name === 'mp3') return streams[0]?.codec_name === 'mp3' ? capsOf('application/x-id3') : null;
  if (name === 'mov' && format.tags['major_brand']?.trim() === 'qt')
    return parseCaps('video/quicktime,variant=apple');
  if (name !== 'matroska') return CONTAINERS[name] ? parseCaps(CONTAINERS[name]) : null;
  // ffprobe has one name for Matroska and WebM.
  const kind = streams.some((stream) => typeOf(stream) === 'video') ? 'video' : 'audio';
  return capsOf(`${kind}/${/^\.web[ma]$/i.test(extname(path)) ? 'webm' : 'x-matroska'}`);
}

function typeOf({ codec_type: type, disposition }: ReportedStream): DiscoveredStream['type'] {
  if (disposition.attached_pic) return 'cover';
  return type === 'audio' || type === 'video' || type === 'subtitle' ? type : 'other';
}

function formatOf(stream: ReportedStream): Caps {
  const { codec_name: codec = 'unknown', codec_type: type, profile } = stream;
  const sampleFormat = /^pcm_([suf]\d+(?:le|be)?)/.exec(codec)?.[1]?.toUpperCase();
  const family = /^(adpcm|dsd)_/.exec(codec)?.[1] ?? codec;
  const kind = type === 'audio' || type === 'video' ? type : 'application';
  const known = CODECS[codec];
  const base = known ? parseCaps(known) : capsOf(sampleFormat ? 'audio/x-raw' : `${kind}/x-${family}`);
  const header = WITH_HEADER.includes(codec) ? hexInDump(stream.extradata ?? '') : '';
  return withCapsFields(base, {
    format: sampleFormat,
    rate: stream.sample_rate || null,
    channels: stream.channels || null,
    width: stream.width || null,
    height: stream.height || null,
    framerate: typeOf(stream) === 'video' ? readScalar('fraction', stream.r_frame_rate ?? '') : null,
    profile: codec === 'aac' ? /^(?:lc|main|ssr|ltp)$/.exec(profile?.toLowerCase() ?? '')?.[0] : null,
    codec_data: header === '' ? null : readScalar('buffer', header),
  });
}

/** Each line is an offset, up to sixteen bytes in groups of two, and then the same as text. */
function hexInDump(dump: string): string {
  return dump
    .split('\n')
    .map((line) => line.slice(10, 50).replaceAll(' ', ''))
    .join('');
}
