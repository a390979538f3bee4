import { writeM3u, writePls } from '../playlist-files/line-formats';
import type { PlaylistFileItem } from '../playlist-files/playlist-file';
import type { DevicePlaylistStyle } from './description';

/** The text of a playlist at `path` on a device. Each item's location is its path under the device. */
export function writeDevicePlaylist(
  name: string,
  path: string,
  items: readonly PlaylistFileItem[],
  style: DevicePlaylistStyle,
): string {
  const separator = style === 'dos-m3u' ? '\\' : '/';
  const relative = items.map((item) => ({
    ...item,
    location: stepsBetween(path, item.location).join(separator),
  }));
  if (style === 'pls') return writePls(relative);
  return writeM3u(name, relative).replaceAll('\n', style === 'dos-m3u' ? '\r\n' : '\n');
}

function stepsBetween(playlist: string, file: string): string[] {
  const [from, to] = [playlist.split('/').slice(0, -1), file.split('/')];
  while (from.length > 0 && from[0] === to[0]) {
    from.shift();
    to.shift();
  }
  const steps = [...from.map(() => '..'), ...to];
  // A line that starts with # would be a comment.
  return steps[0]?.startsWith('#') ? ['.', ...steps] : steps;
}
