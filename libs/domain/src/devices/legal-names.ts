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
export function legalName(text: string, ending: string, fat: boolean): string {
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
