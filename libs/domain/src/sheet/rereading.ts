/** Drive is reported to tell of a spreadsheet's edits after about 3 minutes, and after 10 at worst. */
export const DRIVE_LAG_MS = 10 * 60_000;

/** A large Sheet is read less often, so that the worker is mostly free. */
const REST_PER_READING = 10;

/** The latest sync, if it was made on no sign of a change and found none. */
export interface QuietReading {
  at: string;
  /** The last sign of life before it. */
  since: string;
  tookMs: number;
}

/** Any sync but a quiet reading is a sign of life: something changed on either side, or a person asked. */
export function lastSignOfLife(lastSyncAt: string, quiet: QuietReading | null): string {
  return quiet?.at === lastSyncAt ? quiet.since : lastSyncAt;
}

/** Until then, the Sheet is read although its version has not changed. */
export function rereadUntil(lastSyncAt: string, quiet: QuietReading | null): number {
  return Date.parse(lastSignOfLife(lastSyncAt, quiet)) + DRIVE_LAG_MS;
}

export function isRereadDue(
  lastSyncAt: string,
  quiet: QuietReading | null,
  { now, pollMs }: { now: number; pollMs: number },
): boolean {
  const restMs = Math.max(pollMs / 2, REST_PER_READING * (quiet?.tookMs ?? 0));
  return now < rereadUntil(lastSyncAt, quiet) && now - Date.parse(lastSyncAt) >= restMs;
}

/** How long an edit in the Sheet takes to reach the library of a running server. */
export function describeSheetDelay(isBeingRead: boolean, everySeconds: number): string {
  const soon = `within about ${everySeconds} second${everySeconds === 1 ? '' : 's'}`;
  return isBeingRead
    ? `The Sheet is in use, so its edits arrive ${soon}.`
    : `Google tells of edits late, so the first takes about 3 minutes to arrive, and up to 10. Those that follow arrive ${soon}.`;
}

export function rereadSeconds(pollSeconds: number, quiet: QuietReading | null): number {
  const restSeconds = (REST_PER_READING * (quiet?.tookMs ?? 0)) / 1000;
  return pollSeconds * Math.max(1, Math.ceil(restSeconds / pollSeconds));
}
