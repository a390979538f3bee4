import { unique } from '../collections';
import type { BuiltInProfileName } from '../encoding/built-in-profiles';
import { keyList, keyText, parseKeyFile, type KeyGroup } from '../encoding/key-file';
import { writeM3u, writePls } from '../playlist-files/line-formats';
import type { PlaylistFileItem } from '../playlist-files/playlist-file';

/** What a player says of itself. A list or a path that it does not give is null. */
export interface DeviceDescription {
  accessProtocols: string[] | null;
  /** The media types that it plays. */
  outputFormats: string[] | null;
  /** The media types that it records. */
  inputFormats: string[] | null;
  playlistFormats: string[] | null;
  audioFolders: string[] | null;
  playlistPath: string | null;
  /** How many levels of folders it shows; -1 for any number. */
  folderDepth: number;
  requiresEject: boolean;
}

/** `dos-m3u` has backslashes and CRLF. */
export type DevicePlaylistStyle = 'm3u' | 'dos-m3u' | 'pls';

export interface DeviceLayout {
  audioFolder: string[];
  folderDepth: number;
  playlistFolder: string[];
  playlistStyle: DevicePlaylistStyle;
}

const MAX_FOLDER_DEPTH = 8;
const MEDIA_TYPES: readonly (readonly [BuiltInProfileName, ...string[]])[] = [
  ['mp3', 'audio/mpeg', 'audio/mp3'],
  ['vorbis', 'application/ogg', 'audio/ogg', 'audio/x-vorbis', 'audio/x-vorbis+ogg'],
  ['opus', 'audio/opus', 'audio/x-opus', 'audio/x-opus+ogg'],
  ['aac', 'audio/aac', 'audio/mp4', 'audio/m4a', 'audio/x-aac', 'audio/x-m4a'],
  ['flac', 'audio/flac', 'audio/x-flac'],
  ['alac', 'audio/alac', 'audio/x-alac'],
  ['wav', 'audio/wav', 'audio/x-wav'],
];

/** Reads a file of media-player-info. */
export function parseMpi(text: string): DeviceDescription {
  const file = parseKeyFile(text);
  const groups = new Map([...file].map(([name, group]) => [name.toLowerCase(), group]));
  const [media, storage] = [groups.get('media'), groups.get('storage')];
  const list = (group: KeyGroup | undefined, key: string): string[] | null =>
    group?.has(key) ? keyList(group, key) : null;
  return {
    accessProtocols: list(groups.get('device'), 'AccessProtocol'),
    outputFormats: list(media, 'OutputFormats'),
    inputFormats: list(media, 'InputFormats'),
    playlistFormats: list(groups.get('playlist'), 'Formats'),
    audioFolders: list(storage, 'AudioFolders'),
    playlistPath: keyText(storage, 'PlaylistPath'),
    folderDepth: depthOf(keyText(storage, 'FolderDepth')),
    requiresEject: /^(true|1)$/i.test(keyText(storage, 'RequiresEject') ?? ''),
  };
}

/** Reads an `.is_audio_player` file, which may be empty. Its items keep the spaces around them. */
export function parseIsAudioPlayer(text: string): DeviceDescription {
  const groups = parseKeyFile(text, { firstGroup: 'player', skipBadLines: true }).values();
  const keys = new Map([...groups].flatMap((group) => [...group]));
  const list = (key: string): string[] | null => keys.get(key)?.split(',').filter(Boolean) ?? null;
  return {
    accessProtocols: ['storage'],
    outputFormats: list('output_formats') ?? ['audio/mpeg'],
    inputFormats: list('input_formats'),
    playlistFormats: list('playlist_formats'),
    audioFolders: list('audio_folders'),
    playlistPath: keys.get('playlist_path') ?? null,
    folderDepth: depthOf(keyText(keys, 'folder_depth')),
    requiresEject: false,
  };
}

/** The built-in profiles that a device plays, in its own order. One that names no format is taken to play MP3. */
export function profilesPlayedBy(description: DeviceDescription | null): BuiltInProfileName[] {
  const types = typesOf(description?.outputFormats);
  return types.length === 0
    ? ['mp3']
    : unique(types.flatMap((type) => MEDIA_TYPES.find((names) => names.includes(type))?.[0] ?? []));
}

export function layoutOf(description: DeviceDescription | null): DeviceLayout {
  const audioFolder = foldersOf(description?.audioFolders?.[0] ?? '');
  const playlistPath = description?.playlistPath?.split(/[;,]/)[0]?.replace(/%File[^/\\]*$/i, '');
  const formats = typesOf(description?.playlistFormats);
  const readsM3u = formats.some((type) => type.endsWith('mpegurl'));
  return {
    audioFolder,
    folderDepth: description?.folderDepth ?? -1,
    playlistFolder: playlistPath === undefined ? audioFolder : foldersOf(playlistPath),
    playlistStyle: readsM3u ? 'dos-m3u' : formats.includes('audio/x-scpls') ? 'pls' : 'm3u',
  };
}

function typesOf(formats: readonly string[] | null | undefined): string[] {
  return (formats ?? []).map((type) => type.trim().toLowerCase()).filter(Boolean);
}

/** Always under the device, whatever the description says. */
function foldersOf(path: string): string[] {
  const names = path.split(/[/\\]/).map((name) => name.trim());
  return names.filter((name) => !/^\.*$/.test(name)).slice(0, MAX_FOLDER_DEPTH);
}

function depthOf(text: string | null): number {
  return /^\d{1,9}$/.test(text ?? '') ? Number(text) : -1;
}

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
