import { isUtf8 } from 'node:buffer';
import { createInterface } from 'node:readline';
import { invalid } from '@ledgerline/domain';
import { MAX_PASSWORD_LENGTH } from '@ledgerline/library';
import { oneLine } from './output';

/** Returns only if the person agrees: by `--yes`, or by typing yes at a terminal. */
export async function confirm(warning: string, agreed = false): Promise<void> {
  if (agreed) return;
  if (!process.stdin.isTTY) throw invalid(`${warning} Add --yes to go ahead.`);
  if (!(await isAnsweredYes(warning, 'go ahead')))
    throw invalid('Nothing was changed, as the answer was not yes.');
}

/** Asks at the terminal. */
export async function isAnsweredYes(warning: string, deed: string): Promise<boolean> {
  process.stderr.write(`${oneLine(warning)}\nType yes to ${deed}: `);
  const lines = createInterface({ input: process.stdin, terminal: false });
  const answer = await new Promise<string>((resolve) =>
    lines.once('line', resolve).once('close', () => resolve('')),
  );
  lines.close();
  return /^y(es)?$/i.test(answer.trim());
}

/** More than the longest password can take, so that endless input is refused as too long. */
const MOST_BYTES = MAX_PASSWORD_LENGTH * 8;

/** On a terminal it asks, without showing what is typed. From a pipe it drops just the final line ending. */
export async function readPassword(): Promise<string> {
  if (process.stdin.isTTY) return askUnseen();
  let bytes = Buffer.alloc(0);
  for await (const chunk of process.stdin) {
    bytes = Buffer.concat([bytes, chunk as Buffer]);
    if (bytes.length > MOST_BYTES) break;
  }
  return decode(bytes).replace(/\r?\n$/, '');
}

function decode(bytes: Buffer): string {
  if (bytes[0] === 0xff && bytes[1] === 0xfe) return new TextDecoder('utf-16le').decode(bytes);
  return isUtf8(bytes) ? new TextDecoder().decode(bytes) : bytes.toString('latin1');
}

function askUnseen(): Promise<string> {
  // With no output, a terminal interface echoes nothing.
  const terminal = createInterface({ input: process.stdin, terminal: true });
  process.stderr.write('Password: ');
  return new Promise<string>((resolve) => {
    terminal.once('line', resolve).once('close', () => resolve(''));
  }).finally(() => {
    terminal.close();
    process.stderr.write('\n');
  });
}

/** Aborts at the first SIGINT or SIGTERM, so the work can wind down. */
export function onStopSignal(reason?: Error): AbortSignal {
  const stop = new AbortController();
  let askedAt = 0;
  const onSignal = (): void => {
    // One Ctrl-C reaches us twice under npm, which passes it on. A later one means "now".
    if (askedAt > 0 && Date.now() - askedAt > 1000) process.exit(1);
    askedAt ||= Date.now();
    stop.abort(reason);
  };
  process.on('SIGINT', onSignal).on('SIGTERM', onSignal);
  return stop.signal;
}
