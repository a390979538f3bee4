export type FailureKind =
  | 'invalid'
  | 'not-found'
  | 'conflict'
  | 'unauthenticated'
  | 'forbidden'
  | 'too-large'
  | 'too-many'
  | 'unavailable';

/** A failure that a person can act on. Its message is one line: the cause, then the next step. */
export class LedgerlineError extends Error {
  override readonly name: string = 'LedgerlineError';

  constructor(
    readonly kind: FailureKind,
    message: string,
  ) {
    super(message);
  }
}

/** The database or a disk of the installation is away or full. The work that met it is not at fault. */
export class Outage extends LedgerlineError {
  constructor(message: string) {
    super('unavailable', message);
  }
}

/** The message of anything thrown, on one line. */
export function messageOf(error: unknown): string {
  const message = typeof error === 'object' && error !== null && 'message' in error ? error.message : error;
  return String(message)
    .replace(/\s*\n\s*/g, ' ')
    .trim();
}

/** The `code` that Node and the database drivers put on their errors. */
export function codeOf(error: unknown): string | null {
  if (typeof error !== 'object' || error === null || !('code' in error)) return null;
  return typeof error.code === 'string' ? error.code : null;
}
