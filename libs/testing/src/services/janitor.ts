import { spawn } from 'node:child_process';
import { chmodSync, mkdtempSync, realpathSync } from 'node:fs';
import type { Socket } from 'node:net';
import { tmpdir } from 'node:os';
import { join } from 'node:path';

/**
 * Reads the list of live processes until its input closes, which it does however this process ends.
 * Exit handlers would not do: Jest never calls them, and neither does SIGKILL.
 */
const SCRIPT = `
while read -r line; do pids=$line; done
for signal in INT INT KILL; do
  alive=
  for pid in $pids; do kill -s $signal $pid && alive="$alive $pid"; done
  pids=$alive
  [ -z "$pids" ] || sleep 1
done
chmod -R u+rwx "$1"
rm -rf "$1"`;

const livePids = new Set<number>();
let janitor: { root: string; input: Socket } | undefined;

function hire(): { root: string; input: Socket } {
  const root = realpathSync(mkdtempSync(join(tmpdir(), 'ledgerline-test-')));
  // Postgres may run as another user, who must reach its folder inside.
  chmodSync(root, 0o711);
  const child = spawn('/bin/sh', ['-c', SCRIPT, 'janitor', root], {
    detached: true,
    stdio: ['pipe', 'ignore', 'ignore'],
  });
  const input = child.stdin as Socket;
  child.unref();
  input.unref();
  return { root, input };
}

/** A new empty folder, removed when this process ends. */
export function tempFolder(): string {
  return mkdtempSync(join((janitor ??= hire()).root, 'folder-'));
}

/** Has the process ended when this one ends. Call the result once it has ended by itself. */
export function endAtExit(pid: number): () => void {
  const report = (): void => void (janitor ??= hire()).input.write(`${[...livePids].join(' ')}\n`);
  livePids.add(pid);
  report();
  return () => {
    livePids.delete(pid);
    report();
  };
}
