import type { LeaseOptions, NewLink } from '@ledgerline/library';

const CONTROL_CHARACTERS = /[\p{Cc}\u2028\u2029]+/gu;

/** Keeps a tag or a file name from breaking a line or sending the terminal an escape sequence. */
export function oneLine(text: string): string {
  return text.replace(CONTROL_CHARACTERS, ' ');
}

/** A line for the person, on standard error, so that standard output stays fit for a pipe. */
export function tell(message: string): void {
  process.stderr.write(`${oneLine(message)}\n`);
}

/** Resolves once the text is handed on, so a long listing is not held in memory. */
export function print(text: string): Promise<void> {
  return new Promise((resolve) => process.stdout.write(text, () => resolve()));
}

export function printLines(lines: readonly string[]): Promise<void> {
  return print(lines.map((line) => `${oneLine(line)}\n`).join(''));
}

export function count(amount: number, noun: string): string {
  return `${amount.toLocaleString('en')} ${noun}${amount === 1 ? '' : 's'}`;
}

export function undoHint(batch: string | null): string {
  return batch === null ? 'Nothing changed.' : `To take it back: ledgerline undo ${batch}`;
}

export const AFTER_OTHER_WORK: LeaseOptions = {
  onWait: () => tell('Waiting for a scan or a sync to finish.'),
};

const EVERY_INTERFACE = ['0.0.0.0', '[::]'];

/** A link to open in a browser, which cannot go to the address that stands for every interface. */
export function linkUrl({ path }: Pick<NewLink, 'path'>, serverUrl: string): string {
  const url = new URL(path, serverUrl);
  if (EVERY_INTERFACE.includes(url.hostname)) url.hostname = 'localhost';
  return url.href;
}
