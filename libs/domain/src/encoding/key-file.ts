import { invalid, tooLarge } from '../errors';

export const MAX_KEY_FILE_SIZE = 262_144;

/** Groups and their keys, in file order. Values are as written: read them with `keyText` or `keyList`. */
export type KeyFile = Map<string, KeyGroup>;
export type KeyGroup = Map<string, string>;

export interface KeyFileReading {
  /** The group of keys that come before any `[group]` line. Without it they are refused. */
  firstGroup?: string;
  /** Passes over a line that is neither a group nor a key, where otherwise the file is refused. */
  skipBadLines?: boolean;
}

const ESCAPES = new Map(Object.entries({ s: ' ', n: '\n', t: '\t', r: '\r', '\\': '\\' }));

/** Reads GLib's key files, and `key : value` too. Repeated groups are merged, and the last of a repeated key wins. */
export function parseKeyFile(text: string, reading: KeyFileReading = {}): KeyFile {
  if (text.length > MAX_KEY_FILE_SIZE)
    throw tooLarge('It is over 256 KiB, too much for a key file. Check the file.');
  const file: KeyFile = new Map();
  let groupName = reading.firstGroup;
  const groupOf = (name: string): KeyGroup => {
    const group = file.get(name) ?? new Map<string, string>();
    file.set(name, group);
    return group;
  };
  for (const [index, written] of text.split(/\r\n|\r|\n/).entries()) {
    const line = written.trim();
    if (line === '' || line.startsWith('#')) continue;
    const heading = /^\[(.+)\]$/s.exec(line)?.[1];
    if (heading !== undefined && isGroupName(heading)) {
      groupOf((groupName = heading));
      continue;
    }
    const entry = splitEntry(line);
    if (entry && groupName !== undefined) groupOf(groupName).set(...entry);
    else if (!reading.skipBadLines) {
      const fault = entry ? 'comes before any [group] line' : 'is neither a [group] nor key=value';
      throw invalid(`Line ${index + 1} ${fault}. Correct it, or start it with #.`);
    }
  }
  return file;
}

function splitEntry(line: string): [string, string] | null {
  // GStreamer's manual has a stray backslash before some keys.
  const withColon = /^\\?[\w-]+(?:\[[\w.@-]+\])?[ \t]*:(?!:)/.exec(line);
  const at = withColon ? withColon[0].length - 1 : line.indexOf('=');
  return at < 1 || line.startsWith('[')
    ? null
    : [line.slice(0, at).replace(/^\\/, '').trim(), line.slice(at + 1).trim()];
}

function isGroupName(name: string): boolean {
  return /^[^[\]\p{Cc}]+$/u.test(name);
}

/** A value without its escapes, or null when the key is absent. */
export function keyText(group: KeyGroup | undefined, key: string): string | null {
  const value = group?.get(key);
  return value === undefined ? null : unescapeValue(value);
}

/** The items of a list, trimmed, without empty ones. It splits at any of `separators` that is not escaped. */
export function keyList(group: KeyGroup | undefined, key: string, separators = ';'): string[] {
  const items: string[] = [];
  let item = '';
  for (const [piece] of `${group?.get(key) ?? ''} ${separators}`.matchAll(/\\?./gsu)) {
    if (separators.includes(piece)) {
      items.push(unescapeValue(item.trim()));
      item = '';
    } else item += piece.length === 2 && separators.includes(piece.charAt(1)) ? piece.charAt(1) : piece;
  }
  return items.filter((text) => text !== '');
}

function unescapeValue(value: string): string {
  return value.replace(/\\(.)/gs, (whole, letter: string) => ESCAPES.get(letter) ?? whole);
}

/** Text as a key's value, such that `keyText` gives it back. */
export function escapeKeyText(text: string): string {
  return text
    .replaceAll('\\', '\\\\')
    .replaceAll('\n', '\\n')
    .replaceAll('\r', '\\r')
    .replaceAll('\t', '\\t')
    .replace(/^ | $/g, '\\s');
}

export function formatKeyFile(file: KeyFile): string {
  return [...file]
    .map(([name, group]) => `[${name}]\n${[...group].map(([key, value]) => `${key}=${value}\n`).join('')}`)
    .join('\n');
}
