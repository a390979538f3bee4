import { capsOverlap, type Caps } from '../caps/caps';
import { parseCaps } from '../caps/parse-caps';
import { AUDIO_ENCODERS } from './audio-encoders';
import { integer, onOrOff, type CodecElement, type ProfileType } from './element';

const MP4_SETTINGS: Pick<CodecElement, 'type' | 'container' | 'properties' | 'settings'> = {
  type: 'container',
  container: 'mp4',
  properties: {
    faststart: { ...onOrOff(false), about: 'Puts the index first, so that playing starts sooner' },
  },
  settings: ({ faststart }) => ({ tuning: faststart ? { fastStart: true } : {} }),
};

const MUXERS: readonly CodecElement[] = [
  { name: 'oggmux', type: 'container', container: 'ogg', produces: 'application/ogg;audio/ogg;video/ogg' },
  { name: 'mp4mux', typeName: 'GstMP4Mux', produces: 'video/quicktime,variant=iso', ...MP4_SETTINGS },
  { name: 'qtmux', typeName: 'GstQTMux', produces: 'video/quicktime', ...MP4_SETTINGS },
  { name: 'wavenc', type: 'container', container: 'wav', produces: 'audio/x-wav;audio/x-rf64' },
  { name: 'aiffmux', type: 'container', container: 'aiff', produces: 'audio/x-aiff' },
  {
    name: 'matroskamux',
    type: 'container',
    container: 'matroska',
    produces: 'video/x-matroska;audio/x-matroska',
  },
  { name: 'webmmux', type: 'container', container: 'webm', produces: 'video/webm;audio/webm' },
  {
    name: 'id3v2mux',
    type: 'container',
    container: 'id3',
    produces: 'application/x-id3',
    settings: () => ({ tuning: { id3Version: 4 } }),
  },
  {
    name: 'id3mux',
    typeName: 'GstId3Mux',
    type: 'container',
    container: 'id3',
    produces: 'application/x-id3',
    properties: {
      'v2-version': { ...integer(3, 3, 4), about: 'ID3v2.3, which more players read, or ID3v2.4' },
      'write-v1': { ...onOrOff(false), about: 'Adds an ID3v1 tag, for the oldest players' },
      'write-v2': onOrOff(true),
    },
    settings: (values) => ({
      tuning: {
        id3Version: values['v2-version'] === 3 ? 3 : 4,
        ...(values['write-v1'] === true && { id3v1: true }),
      },
    }),
  },
];

/** Profiles may name these and their formats, though the encoder writes none of them. */
const OTHERS: Record<ProfileType, Record<string, string>> = {
  container: {
    '3gppmux': 'video/quicktime,variant=3gpp',
    ismlmux: 'video/quicktime,variant=iso-fragmented',
    avmux_mp4: 'video/quicktime,variant=iso',
    avmux_ipod: 'video/quicktime,variant=ipod',
    avmux_au: 'audio/x-au',
    asfmux: 'video/x-ms-asf',
    avimux: 'video/x-msvideo',
    flvmux: 'video/x-flv',
    mj2mux: 'video/mj2',
    mpegpsmux: 'video/mpeg,mpegversion=2,systemstream=true',
    mpegtsmux: 'video/mpegts,systemstream=true',
    mxfmux: 'application/mxf',
  },
  audio: {
    alawenc: 'audio/x-alaw',
    mulawenc: 'audio/x-mulaw',
    amrnbenc: 'audio/AMR',
    voamrwbenc: 'audio/AMR-WB',
    adpcmenc: 'audio/x-adpcm',
    gsmenc: 'audio/x-gsm',
    sbcenc: 'audio/x-sbc',
    avenc_dca: 'audio/x-dts',
    avenc_eac3: 'audio/x-eac3',
    avenc_g722: 'audio/G722',
    avenc_tta: 'audio/x-tta',
    avenc_wmav1: 'audio/x-wma,wmaversion=1',
    avenc_wmav2: 'audio/x-wma,wmaversion=2',
  },
  video: {
    x264enc: 'video/x-h264',
    openh264enc: 'video/x-h264',
    x265enc: 'video/x-h265',
    vp8enc: 'video/x-vp8',
    vp9enc: 'video/x-vp9',
    av1enc: 'video/x-av1',
    theoraenc: 'video/x-theora',
    jpegenc: 'image/jpeg',
    pngenc: 'image/png',
    avenc_dnxhd: 'video/x-dnxhd',
    avenc_dvvideo: 'video/x-dv',
    avenc_ffv1: 'video/x-ffv',
    avenc_flv: 'video/x-flash-video',
    avenc_h263: 'video/x-h263',
    avenc_huffyuv: 'video/x-huffyuv',
    avenc_mjpeg: 'image/jpeg',
    avenc_mpeg1video: 'video/mpeg,mpegversion=1,systemstream=false',
    avenc_mpeg2video: 'video/mpeg,mpegversion=2,systemstream=false',
    avenc_mpeg4: 'video/mpeg,mpegversion=4,systemstream=false;video/x-divx',
    avenc_prores: 'video/x-prores',
    avenc_wmv1: 'video/x-wmv,wmvversion=1',
    avenc_wmv2: 'video/x-wmv,wmvversion=2',
  },
};

function namedOnly(type: ProfileType): CodecElement[] {
  return Object.entries(OTHERS[type]).map(([name, produces]) => ({ name, type, produces }));
}

/** Muxers come first: a format that both a muxer and an encoder can write is a container. */
export const CODEC_ELEMENTS: readonly CodecElement[] = [
  ...MUXERS,
  ...namedOnly('container'),
  ...AUDIO_ENCODERS,
  ...namedOnly('audio'),
  ...namedOnly('video'),
];

export function elementNamed(name: string): CodecElement | undefined {
  return CODEC_ELEMENTS.find((element) => element.name === name);
}

export function elementsProducing(format: Caps): CodecElement[] {
  return CODEC_ELEMENTS.filter(
    ({ produces }) =>
      format.some(({ name }) => produces.includes(name)) && capsOverlap(parseCaps(produces), format),
  );
}

/** The one format that an element is known for, without the rates and channels that it offers. */
export function usualFormatOf(element: CodecElement): Caps {
  return parseCaps(element.produces)
    .slice(0, 1)
    .map(({ name, fields }) => ({
      name,
      fields: new Map([...fields].filter(([, { kind }]) => kind === 'scalar')),
    }));
}
