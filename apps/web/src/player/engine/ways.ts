import { urlOf } from '../../api/client';
import type { Track } from '../../api/generated/openapi';

/** A track's own file, or what the server makes of it in `format`. */
export interface Rendition {
  track: Track;
  format?: 'flac' | 'opus' | 'mp3';
}

/** `fed` goes through Media Source Extensions and can be joined to others. If not, the element fetches it. */
export interface Way extends Rendition {
  fed: boolean;
  /** The server fetches it from its host, in place of the browser. */
  relayed?: boolean;
}

type Sources = Partial<Record<'MediaSource' | 'ManagedMediaSource', typeof MediaSource>>;

/** An iPhone has only the managed kind. */
export const FeedSource = (window as Sources).MediaSource ?? (window as Sources).ManagedMediaSource;

/** Every browser on an iPhone is WebKit too. What it does differently cannot be asked of it. */
export const IS_WEBKIT = navigator.vendor.startsWith('Apple');

const DEMUXED_CONTAINERS = ['flac', 'mpeg', 'ogg', 'mp4', 'adts'];

const BUFFER_TYPES: Readonly<Record<string, string[]>> = {
  flac: ['audio/mp4; codecs="flac"'],
  // WebKit says that it takes bare frames, and then gives them wrong times and plays nothing.
  mp3: [...(IS_WEBKIT ? [] : ['audio/mpeg']), 'audio/mp4; codecs="mp3"'],
  opus: ['audio/mp4; codecs="opus"', 'audio/webm; codecs="opus"'],
  vorbis: ['audio/webm; codecs="vorbis"'],
};

/** How this browser takes a codec in pieces; null if it does not. */
export function bufferTypeOf(codec: string, aacProfile = 'mp4a.40.2'): string | null {
  const types = codec === 'aac' ? [`audio/mp4; codecs="${aacProfile}"`] : BUFFER_TYPES[codec];
  return types?.find((type) => FeedSource?.isTypeSupported(type)) ?? null;
}

/** A page on HTTPS is refused audio from an http address, and from one that leads to such. */
function needsRelay(address: string): 'always' | 'maybe' | 'never' {
  if (location.protocol !== 'https:') return 'never';
  return address.startsWith('http:') ? 'always' : 'maybe';
}

/** Where to try a station's streams, in turn. */
export function stationUrls({ id }: Track, streams: readonly string[]): string[] {
  return streams.flatMap((address, stream) => {
    const relayed = urlOf('/api/tracks/{id}/relay', { id, stream });
    return { always: [relayed], maybe: [address, relayed], never: [address] }[needsRelay(address)];
  });
}

export function streamUrl(
  { track, format, relayed }: Rendition & Pick<Way, 'relayed'>,
  seconds: number,
): string {
  if (relayed) return urlOf('/api/tracks/{id}/relay', { id: track.id });
  const offset = format && seconds > 0 ? seconds : undefined;
  return urlOf('/api/tracks/{id}/stream', { id: track.id, format, offset });
}

/** The best first. The file as it is comes before the last, so that it plays on a server without ffmpeg. */
export function waysToPlay(track: Track): Way[] {
  const plain: Way = { track, fed: false };
  if (track.type !== 'song') {
    const relayed = { ...plain, relayed: true };
    return { always: [relayed], maybe: [plain, relayed], never: [plain] }[needsRelay(track.location)];
  }
  const formats = track.lossless ? (['flac', 'opus'] as const) : (['opus', 'flac'] as const);
  const format = formats.find((codec) => bufferTypeOf(codec));
  const transcoded: Way = format ? { track, format, fed: true } : { track, format: 'mp3', fed: false };
  // One track of a CUE sheet has no file of its own, and a transcode begins sooner than a whole cut.
  if (track.part) return transcoded.fed ? [transcoded, plain] : [plain, transcoded];
  const isOggFlac = track.container === 'ogg' && track.codec === 'flac';
  if (DEMUXED_CONTAINERS.includes(track.container ?? '') && !isOggFlac && bufferTypeOf(track.codec ?? '')) {
    return [{ track, fed: true }, plain, transcoded];
  }
  // Every browser plays an MP3 by itself, which is worth a short gap to the server and the network.
  return transcoded.fed && track.codec !== 'mp3' ? [transcoded, plain] : [plain, transcoded];
}
