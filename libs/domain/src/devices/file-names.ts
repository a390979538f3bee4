import { childPath, folderOf } from '../sources/paths';

const LONGEST_NAME_BYTES = 255;
const UNPRINTABLE = /[\p{Cc}\p{Surrogate}\u2028\u2029]+/gu;
const DOS_DEVICE = /^(con|prn|aux|nul|com\d|lpt\d)(?= *(\.|$))/i;

/** Replaces each character that FAT and exFAT refuse in a name. */
export function fatCharacters(name: string): string {
  return name
    .replaceAll('/', '-')
    .replaceAll('"', "'")
    .replace(/[:|<>*?\\]/g, '_');
}

/**
 * A visible file or folder name that ends in `ending`, which is legal already. 255 bytes of UTF-8 are never
 * more than 255 units of UTF-16, so one length suits every file system.
 */
function legalName(text: string, ending: string, fat: boolean): string {
  const printable = text.normalize('NFC').replace(UNPRINTABLE, ' ').replaceAll('/', '-');
  const visible = printable.replace(/^[\s.]+/, '');
  const allowed = fat ? fatCharacters(visible).replace(DOS_DEVICE, '$1_') : visible;
  const letters = [...cutToBytes(allowed, LONGEST_NAME_BYTES - Buffer.byteLength(ending))];
  const badEnd = fat && ending === '' ? /[\s.]/ : /\s/;
  while (badEnd.test(letters.at(-1) ?? '')) letters.pop();
  return (letters.join('') || '_') + ending;
}

/** Equal for names or paths that a file system which ignores case would take for the same. */
export function nameKey(path: string): string {
  return path.normalize('NFC').toUpperCase().toLowerCase();
}

function cutToBytes(text: string, bytes: number): string {
  if (Buffer.byteLength(text) <= bytes) return text;
  return text.slice(0, new TextEncoder().encodeInto(text, new Uint8Array(bytes)).read);
}

/** Where a file would go if nothing were in its way. The names need not be legal. */
export interface WantedPath {
  folders: readonly string[];
  stem: string;
  extension: string;
}

/** Hands out legal paths that differ, by more than case, from each other and from all that a device holds. */
export class PathAllocator {
  /** The one spelling of each folder. */
  private readonly folders = new Map<string, string>();
  private readonly taken: Set<string>;
  /** The next number to try for each name, so that many files of one name stay cheap. */
  private readonly nextNumber = new Map<string, number>();

  /** `files` is everything on the device that is not a real folder, links included. */
  constructor(
    folders: Iterable<string>,
    files: Iterable<string>,
    private readonly fat: boolean,
  ) {
    for (const folder of folders) this.folders.set(nameKey(folder), folder);
    this.taken = new Set([...files].map(nameKey));
  }

  /** A file keeps its `current` path if that is one it could be given, so that numbers never shift. */
  allocate(wanted: WantedPath, current?: string): string {
    const folder = wanted.folders.reduce((parent, name) => this.subfolder(parent, name), '');
    const numbered = (number: number): string =>
      childPath(folder, legalName(wanted.stem, `${suffixOf(number)}.${wanted.extension}`, this.fat));
    if (current !== undefined) {
      const number = Number(/ \((\d{1,9})\)\.\w+$/.exec(current)?.[1] ?? 1);
      const own = [numbered(1), numbered(number)].find((path) => nameKey(path) === nameKey(current));
      if (own !== undefined) return childPath(folderOf(current), own.slice(own.lastIndexOf('/') + 1));
    }
    const first = nameKey(numbered(1));
    for (let number = this.nextNumber.get(first) ?? 1; ; number++) {
      const path = numbered(number);
      const key = nameKey(path);
      if (this.taken.has(key) || this.folders.has(key)) continue;
      this.taken.add(key);
      this.nextNumber.set(first, number + 1);
      return path;
    }
  }

  private subfolder(parent: string, name: string): string {
    for (let number = 1; ; number++) {
      const path = childPath(parent, legalName(name, suffixOf(number), this.fat));
      const key = nameKey(path);
      if (this.taken.has(key)) continue;
      if (!this.folders.has(key)) this.folders.set(key, path);
      return this.folders.get(key) ?? path;
    }
  }
}

function suffixOf(number: number): string {
  return number === 1 ? '' : ` (${number})`;
}
