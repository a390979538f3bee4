export type FailureKind =
  | 'invalid'
  | 'not-found'
  | 'conflict'
  | 'unauthenticated'
  | 'forbidden'
  | 'too-large'
  | 'too-many'
  | 'unavailable';

/**
 * A failure that a person can act on. Its message is one line that holds wherever it is shown: the cause, then any
 * next step. Its hint says what to type, and only the command and the log show it.
 */
export class LedgerlineError extends Error {
  override readonly name: string = 'LedgerlineError';

  constructor(
    readonly kind: FailureKind,
    message: string,
    readonly hint?: string,
  ) {
    super(message);
  }
}

type Failure = (message: string, hint?: string) => LedgerlineError;

export const invalid: Failure = (...words) => new LedgerlineError('invalid', ...words);
export const notFound: Failure = (...words) => new LedgerlineError('not-found', ...words);
export const conflict: Failure = (...words) => new LedgerlineError('conflict', ...words);
export const unauthenticated: Failure = (...words) => new LedgerlineError('unauthenticated', ...words);
export const forbidden: Failure = (...words) => new LedgerlineError('forbidden', ...words);
export const tooLarge: Failure = (...words) => new LedgerlineError('too-large', ...words);
export const unavailable: Failure = (...words) => new LedgerlineError('unavailable', ...words);

/** The database or a disk of the installation is away or full. The work that met it is not at fault. */
export class Outage extends LedgerlineError {
  constructor(message: string) {
    super('unavailable', message);
  }
}

/** An undo would only overwrite newer values, which it does if it is forced. */
export class ChangedSince extends LedgerlineError {
  constructor(message: string, hint: string) {
    super('conflict', message, hint);
  }
}

/** An error's words, where they are kept or reported instead of thrown. */
export interface Explanation {
  message: string;
  hint?: string;
}

/** The message of anything thrown, on one line. */
export function messageOf(error: unknown): string {
  const message = typeof error === 'object' && error !== null && 'message' in error ? error.message : error;
  return String(message)
    .replace(/\s*\n\s*/g, ' ')
    .trim();
}

/** The hint of an error, or of a report that has one. */
export function hintOf(error: unknown): string | undefined {
  if (typeof error !== 'object' || error === null || !('hint' in error)) return undefined;
  return typeof error.hint === 'string' ? error.hint : undefined;
}

export function explain(error: unknown): Explanation {
  return { message: messageOf(error), hint: hintOf(error) };
}

/** The line for a terminal or a log: the message, then the hint. */
export function messageWithHint(error: unknown): string {
  return [messageOf(error), hintOf(error)].filter(Boolean).join(' ');
}

/** The `code` that Node and the database drivers put on their errors. */
export function codeOf(error: unknown): string | null {
  if (typeof error !== 'object' || error === null || !('code' in error)) return null;
  return typeof error.code === 'string' ? error.code : null;
}
