import { resolve } from 'node:path';

/** Formats that hold their own media. Playlists and scripts (hls, concat, dash) name other files or addresses. */
const SELF_CONTAINED_FORMATS = [
  ...['mp3', 'aac', 'loas', 'ac3', 'eac3', 'dts', 'truehd', 'flac', 'ogg', 'wav', 'w64', 'aiff', 'au', 'caf'],
  ...['ape', 'wv', 'mpc', 'mpc8', 'tta', 'tak', 'shn', 'dsf', 'iff', 'amr', 'asf', 'mov', 'matroska'],
  ...['avi', 'flv', 'mpeg', 'mpegts', 'h264', 'hevc', 'm4v'],
];

/** Options for ffmpeg and ffprobe under which an input can make them open nothing but itself. */
export function inputGuards(protocol: 'file' | 'pipe'): string[] {
  return ['-protocol_whitelist', protocol, '-format_whitelist', SELF_CONTAINED_FORMATS.join(',')];
}

/** Keeps a name such as `concat:a|b` or `-i` from being read as anything but a file. */
export function fileAddress(path: string): string {
  return `file:${resolve(path)}`;
}

/** The cause among the lines that ffmpeg or ffprobe printed, without paths or memory addresses. */
export function causeIn(lines: readonly string[]): string {
  if (
    lines.some((line) =>
      /not on whitelist|Invalid data found|matches no streams|Cannot determine format/.test(line),
    )
  ) {
    return 'it is damaged, or is not audio in a known format';
  }
  const [first = 'it stopped without a reason'] = lines
    .map((line) => line.replace(/^(\[[^\]]*\] *)+|(file|pipe):.*: /g, '').trim())
    .filter(Boolean);
  return first.replace(/\.$/, '');
}
