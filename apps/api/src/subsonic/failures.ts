import { LedgerlineError, messageOf, notFound, type FailureKind } from '@ledgerline/domain';

export const ERROR_CODES = {
  other: 0,
  missingParameter: 10,
  serverTooOld: 30,
  wrongPassword: 40,
  conflictingSignIn: 43,
  wrongApiKey: 44,
  forbidden: 50,
  notFound: 70,
} as const;

/** A failure that the protocol has a code of its own for. */
export class ProtocolError extends LedgerlineError {
  constructor(
    readonly reason: keyof typeof ERROR_CODES,
    message: string,
  ) {
    super('invalid', message);
  }
}

const CODE_OF_KIND: Partial<Record<FailureKind, number>> = {
  unauthenticated: ERROR_CODES.wrongPassword,
  forbidden: ERROR_CODES.forbidden,
  'not-found': ERROR_CODES.notFound,
};

export function describeFailure(error: unknown): { code: number; message: string } {
  if (!(error instanceof LedgerlineError)) {
    const message = "The server failed unexpectedly. The server's log has the cause.";
    return { code: ERROR_CODES.other, message };
  }
  const code = error instanceof ProtocolError ? ERROR_CODES[error.reason] : CODE_OF_KIND[error.kind];
  return { code: code ?? ERROR_CODES.other, message: messageOf(error) };
}

export function noSuch(noun: string, id: string): LedgerlineError {
  return notFound(`There is no ${noun} with the id ${JSON.stringify(id)}. Refresh the library in the app.`);
}

/** For trying an id as one kind of thing after another. */
export async function unlessNotFound<T>(pending: Promise<T>): Promise<T | undefined> {
  try {
    return await pending;
  } catch (error) {
    if (error instanceof LedgerlineError && error.kind === 'not-found') return undefined;
    throw error;
  }
}
