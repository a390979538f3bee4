import { InvalidArgumentError } from 'commander';

export function parseCount(text: string): number {
  if (!/^[1-9]\d*$/.test(text)) throw new InvalidArgumentError('Give a whole number from 1.');
  return Number(text);
}

export function parseServerUrl(text: string): string {
  if (/^https?:\/\//i.test(text) && URL.canParse(text)) return text;
  throw new InvalidArgumentError('Write it as https://host or http://host:port.');
}

/** For an option that may be repeated. */
export function collect(one: string, earlier: string[] = []): string[] {
  return [...earlier, one];
}

export const DEFAULT_PORT = 4747;
