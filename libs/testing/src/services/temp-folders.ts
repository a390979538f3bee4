import { spawn } from 'node:child_process';
import { chmodSync, mkdtempSync, readdirSync, realpathSync, statSync } from 'node:fs';
import type { Socket } from 'node:net';
import { tmpdir } from 'node:os';
import { join } from 'node:path';

/**
 * The janitor ends the listed processes and removes the folders when its input closes, however this process ends.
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

function startJanitor(): { root: string; input: Socket } {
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
  return mkdtempSync(join((janitor ??= startJanitor()).root, 'folder-'));
}

/** Ends that process when this one ends. Call the returned function if it exits first. */
export function endAtExit(pid: number): () => void {
  const report = (): void => void (janitor ??= startJanitor()).input.write(`${[...livePids].join(' ')}\n`);
  livePids.add(pid);
  report();
  return () => {
    livePids.delete(pid);
    report();
  };
}

/** Every file under a folder that is not hidden, sorted. */
export function visibleFiles(folder: string): string[] {
  return pathsUnder(folder).filter((path) => !/(^|\/)\./.test(path) && statSync(join(folder, path)).isFile());
}

/** Changes with any write to a folder or to what it holds. */
export function folderStamp(folder: string): string[] {
  return ['', ...pathsUnder(folder)].map((path) => {
    const { ino, size, ctimeNs } = statSync(join(folder, path), { bigint: true });
    return `${path} ${ino} ${size} ${ctimeNs}`;
  });
}

function pathsUnder(folder: string): string[] {
  return readdirSync(folder, { recursive: true, encoding: 'utf8' }).sort();
}
