import { isUtf8 } from 'node:buffer';
import { createInterface } from 'node:readline';
import { MAX_PASSWORD_LENGTH } from '@ledgerline/library';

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
