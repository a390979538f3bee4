import { invalid } from '../errors';

/** Puts one folder in place of another at the start of a location. */
export interface FolderMap {
  from: string;
  to: string;
}

/** No path is this long, even with every byte escaped, so a longer location is not worth taking apart. */
export const LONGEST_LOCATION = 16_384;

const SCHEME = /^[a-z][a-z0-9+.-]+:\/\//i;
const FILE_SCHEME = /^file:(?:\/\/localhost(?=\/)|\/\/(?=\/|[a-z][:|]\/)|(?=\/))/i;

/** Bytes that are not UTF-8 are read as Windows-1252, as a scan shows such names. */
export function decodePercents(text: string): string {
  return text.replace(/(?:%[0-9a-f]{2})+/gi, (escapes) => {
    try {
      return decodeURIComponent(escapes);
    } catch {
      const bytes = Buffer.from(escapes.replaceAll('%', ''), 'hex');
      // Node 20 decodes this label as Latin-1 unless it is asked to stream.
      return new TextDecoder('windows-1252').decode(bytes, { stream: true });
    }
  });
}

export function isUrl(text: string): boolean {
  return SCHEME.test(text) || FILE_SCHEME.test(text);
}

/** Whether it starts from a root, a drive letter or a server, on whichever system it was written. */
export function isRooted(path: string): boolean {
  return /^(\/|[a-z]:\/)/i.test(path) || SCHEME.test(path);
}

/** The path of a `file:` URL, its escapes still in place. Other text stays as it is. */
export function withoutFileScheme(url: string): string {
  return FILE_SCHEME.test(url) ? url.replace(FILE_SCHEME, '').replace(/^\/?([a-z])[:|]\//i, '$1:/') : url;
}

/** A `file:` URL as a path. Another URL, such as a network share's, keeps its scheme and host. */
export function pathOfUrl(url: string): string {
  return decodePercents(withoutFileScheme(url));
}

/** Escapes what GLib does, since Rhythmbox compares locations as text. */
export function urlOfPath(path: string): string {
  const escaped = path.replace(/[^\w/!$&'()*+,:=@~.-]+/g, (run) =>
    Buffer.from(run).toString('hex').toUpperCase().replace(/../g, '%$&'),
  );
  if (SCHEME.test(path)) return escaped;
  if (!isRooted(path)) return escaped.replaceAll(':', '%3A');
  return `file://${path.startsWith('/') ? '' : '/'}${escaped}`;
}

/** Equal for names that differ only in case or in Unicode form. */
export function looseName(path: string): string {
  return path.normalize('NFC').toLowerCase();
}

/** Reads `OLD=NEW`. Either may be a path or a `file:` URL, and OLD may be from Windows or a network share. */
export function parseFolderMap(text: string): FolderMap {
  // Folders may have "=" in their names, so an "=" before an absolute path is preferred.
  const beforeRoot = text.search(/=(?:\/|file:)/);
  const at = beforeRoot < 0 ? text.indexOf('=') : beforeRoot;
  if (at < 1 || at === text.length - 1) {
    throw invalid(
      `${JSON.stringify(text)} is not a pair of folders. Write OLD=NEW, as in /home/me/Music=/srv/music.`,
    );
  }
  const asPath = (side: string): string => (isUrl(side) ? pathOfUrl(side) : side);
  return { from: asPath(text.slice(0, at)).replaceAll('\\', '/'), to: asPath(text.slice(at + 1)) };
}

/** Applies the map with the deepest folder that holds the path, if any does. */
export function mapFolders(path: string, maps: readonly FolderMap[]): string {
  if (maps.length === 0) return path;
  const steps = path.split('/');
  let [mapped, deepest] = [path, 0];
  for (const { from, to } of maps) {
    const folder = from.replace(/\/$/, '');
    const depth = folder.split('/').length;
    if (depth <= deepest || looseName(steps.slice(0, depth).join('/')) !== looseName(folder)) continue;
    [mapped, deepest] = [[to.replace(/\/$/, ''), ...steps.slice(depth)].join('/'), depth];
  }
  return mapped;
}

/** Finds things by a path in any case or Unicode form. The closest spelling wins, and a tie finds nothing. */
export class PathIndex<T> {
  private readonly firsts = new Map<string, T>();
  /** Kept apart because they are rare, and a list for every path would double the memory. */
  private readonly lookAlikes = new Map<string, T[]>();

  constructor(private readonly pathOf: (value: T) => string) {}

  /** Of several values at exactly one path, the first counts. */
  add(value: T): void {
    const path = this.pathOf(value);
    const key = looseName(path);
    const first = this.firsts.get(key);
    if (first === undefined) return void this.firsts.set(key, value);
    const others = this.lookAlikes.get(key) ?? [first];
    if (others.every((other) => this.pathOf(other) !== path)) this.lookAlikes.set(key, [...others, value]);
  }

  get(path: string): T | undefined {
    const key = looseName(path);
    const all = this.lookAlikes.get(key);
    if (!all) return this.firsts.get(key);
    const sameCase = all.filter((one) => this.pathOf(one).normalize() === path.normalize());
    return sameCase.length === 1 ? sameCase[0] : sameCase.find((one) => this.pathOf(one) === path);
  }
}
