import { readlinkSync } from 'node:fs';
import { hostname } from 'node:os';
import { codeOf } from '@ledgerline/domain';

export const HOLD_MS = 60_000;
export const RENEW_MS = 10_000;

/** Which process holds a lease or a job, and until when unless it renews. */
export interface Hold {
  machine: string;
  pid: number;
  expiresAt: number;
}

export function newHold(): Hold {
  return { machine: thisMachine(), pid: process.pid, expiresAt: Date.now() + HOLD_MS };
}

export function isAbandoned({ machine, pid, expiresAt }: Hold): boolean {
  return expiresAt <= Date.now() || (machine === thisMachine() && !isRunning(pid));
}

/** Containers can share a host name and still not see each other's processes. */
function thisMachine(): string {
  try {
    return `${hostname()} ${readlinkSync('/proc/self/ns/pid')}`;
  } catch {
    return hostname();
  }
}

/** A holder that was killed on this machine need not be waited for. */
function isRunning(pid: number): boolean {
  try {
    return process.kill(pid, 0);
  } catch (error) {
    return codeOf(error) !== 'ESRCH';
  }
}
