/** A path with one character for each byte, so that `node:path` can work on names that are not UTF-8. */
export type BytePath = string;

export function toBytePath(path: string | Buffer): BytePath {
  return Buffer.from(path).toString('latin1');
}

export function bytesOf(path: BytePath): Buffer {
  return Buffer.from(path, 'latin1');
}

export function percentEncode(path: BytePath): string {
  return path.replace(/[^\w./~-]/g, (byte) => `%${bytesOf(byte).toString('hex').toUpperCase()}`);
}

export function percentDecode(text: string): BytePath {
  return text.replace(/%([0-9A-F]{2})/g, (_, hex: string) => String.fromCharCode(parseInt(hex, 16)));
}
